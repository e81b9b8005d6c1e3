"""Judges a plan from its hours alone. It imports no model, whose faults it must catch."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.verdict import Breach, Cost, Verdict
from xl_annual.domain.year import Year
from xl_annual.rules import FAMILIES
from xl_annual.rules.changes.audit import changes_of
from xl_annual.rules.contract.audit import balances_of
from xl_annual.rules.cover.audit import cheapest_coverage
from xl_annual.rules.together import reach_of

__all__ = ["audit", "breaches", "keeps_rules", "staff_costs"]


def audit(year: Year, hours: Floats, *, even_temps: bool = True) -> Verdict:
    """`hours` is staff by weeks for the whole year. NaN is no hours. Even temps change no cost."""
    hours = _checked(year, hours)
    balances, charges = balances_of(year, hours), _charges(year, hours)
    covered = cheapest_coverage(year, hours, even_temps=even_temps)
    cost = Cost(
        overtime=float(balances.overtime_cost.sum()),
        temps=covered.temp_cost,
        shortage=covered.shortage_cost,
        unworked=float(balances.unworked_cost.sum()),
        penalty=covered.penalty,
        charges={heading: float(each.sum()) for heading, each in charges.items()} | covered.charges,
    )
    found = (*breaches(year, hours), *covered.breaches)
    own = sum(charges.values(), balances.overtime_cost + balances.unworked_cost)
    return Verdict(found, cost, covered.coverage, balances, changes_of(year, hours), own)


def breaches(year: Year, hours: Floats) -> tuple[Breach, ...]:
    """The breaches of each employee's own rules and limits. Leaves demand aside, and needs no solver."""
    hours = _checked(year, hours)
    return (*_of_rules(year, hours), *_of_limits(year, hours))


def keeps_rules(year: Year, hours: Floats) -> bool:
    """Whether `breaches` would all be settled. Most plans that fail do so on a limit, so those come first."""
    hours = _checked(year, hours)
    return all(breach.settled for judge in (_of_limits, _of_rules) for breach in judge(year, hours))


def staff_costs(year: Year, hours: Floats) -> Floats:
    """`Verdict.staff_costs`, with no look at demand."""
    balances = balances_of(year, hours)
    return sum(_charges(year, hours).values(), balances.overtime_cost + balances.unworked_cost)


def _of_rules(year: Year, hours: Floats) -> Iterator[Breach]:
    return (breach for family in FAMILIES for breach in family.breaches(year, hours, reach_of(year)))


def _of_limits(year: Year, hours: Floats) -> Iterator[Breach]:
    return (breach for family in FAMILIES if year.replanning for breach in family.limit_breaches(year, hours))


def _charges(year: Year, hours: Floats) -> dict[str, Floats]:
    return dict(charge for family in FAMILIES for charge in family.charges(year, hours))


def _checked(year: Year, hours: Floats) -> Floats:
    hours = np.asarray(hours, dtype=float)
    if hours.shape != year.kept.shape or np.isinf(hours).any():
        raise ValueError("A plan needs finite hours for {} employees by {} weeks.".format(*year.kept.shape))
    return np.nan_to_num(hours)
