"""Judges a plan from its hours alone. It shares no code with the model, whose faults it must catch."""

import numpy as np

from xl_annual.audit.balances import balances_of
from xl_annual.audit.coverage import cheapest_coverage
from xl_annual.audit.limits import changes_of, limit_breaches
from xl_annual.audit.weekly_rules import weekly_breaches
from xl_annual.audit.yearly_rules import yearly_breaches
from xl_annual.domain.arrays import Floats
from xl_annual.domain.verdict import Balances, Breach, Changes, Cost, Verdict
from xl_annual.domain.year import Year

__all__ = ["audit", "breaches", "keeps_rules"]


def audit(year: Year, hours: Floats, *, even_temps: bool = True) -> Verdict:
    """`hours` is staff by weeks for the whole year. NaN is no hours. Even temps change no cost."""
    hours = _checked(year, hours)
    balances, changes = balances_of(year, hours), changes_of(year, hours)
    covered = cheapest_coverage(year, hours, even_temps=even_temps)
    cost = Cost(
        overtime=float(balances.overtime @ year.terms.overtime_cost),
        temps=covered.temp_cost,
        shortage=covered.shortage_cost,
        unworked=float(balances.unworked.sum()) * (year.problem.settings.unworked_hour_cost or 0.0),
        penalty=covered.penalty,
    )
    found = (*_own_breaches(year, hours, balances, changes), *covered.breaches)
    return Verdict(found, cost, covered.coverage, balances, changes)


def breaches(year: Year, hours: Floats) -> tuple[Breach, ...]:
    """The breaches of each employee's own rules and limits. Leaves demand aside, and needs no solver."""
    hours = _checked(year, hours)
    return _own_breaches(year, hours, balances_of(year, hours), changes_of(year, hours))


def keeps_rules(year: Year, hours: Floats) -> bool:
    """Whether `breaches` would all be settled. Most plans that fail do so on a limit, so those come first."""
    hours = _checked(year, hours)
    if not all(breach.settled for breach in limit_breaches(year, hours, changes_of(year, hours))):
        return False
    return all(breach.settled for breach in _rule_breaches(year, hours, balances_of(year, hours)))


def _own_breaches(year: Year, hours: Floats, balances: Balances, changes: Changes) -> tuple[Breach, ...]:
    return (*_rule_breaches(year, hours, balances), *limit_breaches(year, hours, changes))


def _rule_breaches(year: Year, hours: Floats, balances: Balances) -> tuple[Breach, ...]:
    return (*weekly_breaches(year, hours), *yearly_breaches(year, hours, balances))


def _checked(year: Year, hours: Floats) -> Floats:
    hours = np.asarray(hours, dtype=float)
    if hours.shape != year.kept.shape or np.isinf(hours).any():
        raise ValueError("A plan needs finite hours for {} employees by {} weeks.".format(*year.kept.shape))
    return np.nan_to_num(hours)
