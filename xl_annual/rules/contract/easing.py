"""How a contract's hours stand in a plan's way, from below and from above, and what eases them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.words import figure, n_hours, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.balance.inputs import CARRY_AHEAD, CARRY_BEHIND
from xl_annual.rules.balance.terms import carry_of
from xl_annual.rules.contract.inputs import CAP, SHARE, is_priced
from xl_annual.rules.contract.terms import (
    counted_in_closed_weeks,
    hours_owed,
    in_closed_weeks,
    overtime_rule,
    room_around,
)
from xl_annual.rules.easing import (
    CONTRACT,
    MAXIMUM,
    MINIMUM,
    OVERTIME,
    QUARTER,
    Dial,
    Proof,
    Rank,
    Rule,
    Sums,
)
from xl_annual.rules.reach import Reach
from xl_annual.rules.stating import cell_for, main_contract, term

LET_GO = msgid("Or set UnworkedHourCost, so that the hours that do not fit may go unworked.")


def rules(year: Year) -> Iterator[Rule]:
    yield Rule(
        OVERTIME,
        lambda year, i: tr("at most {hours} hours of overtime", hours=figure(year.terms.max_overtime[i])),
        _more_overtime,
        Rank.CONTRACT,
        lambda year, i: (CONTRACT, overtime_rule(year, i), *_carried(year, i, CARRY_AHEAD)),
        lambda year: year.with_terms(
            max_overtime=np.full(len(year.kept), float(WEEK_HOURS * year.problem.weeks))
        ),
    )
    if year.terms.must_work.any():
        yield Rule(
            CONTRACT,
            still_owes,
            _fewer_hours,
            Rank.CONTRACT,
            lambda year, i: (CONTRACT, *_carried(year, i, CARRY_BEHIND)),
            without=lambda year: year.with_terms(unworked_cost=np.nan_to_num(year.terms.unworked_cost)),
        )


def _annual_hours(year: Year, i: int) -> Edit:
    k = main_contract(year, i)
    return Edit("Staff", float(year.attendance.annual[i, k]), year.problem.staff[i].name, CONTRACT, k)


def _carried(year: Year, i: int, name: str) -> list[str]:
    """A carry only widens the contract, so it is named with that, and never turned off on its own."""
    return [name] if carry_of(year)[name == CARRY_AHEAD][i] else []


def _more_carry(year: Year, i: int, name: str) -> Iterator[Dial]:
    if _carried(year, i, name):
        yield Dial(cell_for(year, i, name, -1), WEEK_HOURS * year.problem.weeks, QUARTER, harmless=True)


def _fewer_hours(year: Year, i: int) -> Iterator[Dial]:
    yield Dial(_annual_hours(year, i), 0, QUARTER, off=(OVERTIME,))
    yield from _more_carry(year, i, CARRY_BEHIND)


def _more_overtime(year: Year, i: int) -> Iterator[Dial]:
    endless = WEEK_HOURS * year.problem.weeks
    yield Dial(_annual_hours(year, i), endless, QUARTER, off=(CONTRACT,))
    if is_priced(year.problem) and overtime_rule(year, i) == SHARE:
        yield Dial(cell_for(year, i, SHARE, -1), 1, 0.001, harmless=True)
    elif is_priced(year.problem):
        yield Dial(cell_for(year, i, CAP), endless, QUARTER, harmless=True)
    yield from _more_carry(year, i, CARRY_AHEAD)


def still_owes(year: Year, i: int) -> str:
    """The contract, with what has been taken off it and what may be carried forward."""
    annual, carried = year.terms.annual_hours[i], year.terms.carried_over[i]
    left = (hours_owed(year) - counted_in_closed_weeks(year, year.kept))[i]
    if abs(annual - left) < SUM_TOLERANCE:
        words = msgid("{name} has a contract for {annual} hours.")
    elif carried:
        words = msgid("{name} has {left} to work of a contract for {annual}, with {carried} carried over.")
    elif left < 0:
        words, left = msgid("{name} is already {left} over a contract for {annual}."), -left
    else:
        words = msgid("{name} has {left} left to work of a contract for {annual}.")
    name = year.problem.staff[i].name
    behind, ahead = (hours[i] for hours in carry_of(year))
    return sentences(
        tr(words, name=name, left=n_hours(left), annual=figure(annual), carried=figure(carried)),
        tr("The year may end {hours} ahead.", hours=n_hours(ahead)) if ahead else "",
        tr("The year may end {hours} behind.", hours=n_hours(behind)) if behind else "",
    )


def sums_of(year: Year, reach: Reach) -> Sums:
    terms, step, share, is_open = (
        year.terms,
        year.step,
        year.attendance.share,
        year.is_open,
    )
    bottom, top = terms.min_weekly_hours * share, terms.max_weekly_hours * share
    owed = hours_owed(year) - counted_in_closed_weeks(year, year.kept)
    fewest, cap = room_around(year, owed)
    # The cap is on all overtime, that of the closed weeks included.
    allowed = hours_owed(year) - in_closed_weeks(year, year.kept) + cap + carry_of(year)[1]
    at_first = hours_owed(year) + room_around(year, hours_owed(year))[1] + carry_of(year)[1]
    keepable = (bottom.sum(axis=1) <= at_first + SUM_TOLERANCE) & year.closed.any(axis=1)
    return Sums(
        year,
        bottom,
        top,
        step_up(bottom, step) * is_open,
        step_down(top, step) * is_open,
        needed=np.where(terms.must_work, fewest - terms.shortfall, -np.inf),
        allowed=np.where(keepable, np.maximum(allowed, (reach.least * is_open).sum(axis=1)), allowed),
        owes=partial(still_owes, year),
        may_do=lambda i: tr("They may do {hours} of overtime.", hours=n_hours(terms.max_overtime[i])),
    )


def proofs(sums: Sums) -> Iterator[Proof]:
    year, most, least = sums.year, sums.high.sum(axis=1), sums.low.sum(axis=1)
    none_left = ~year.is_open.any(axis=1) & (sums.needed > SUM_TOLERANCE)
    yield Proof(
        (CONTRACT,),
        none_left,
        year.is_open,
        lambda i: sentences(sums.owes(i), tr("But no working week is left to plan.")),
    )

    def at_most(i: int) -> str:
        return trn(
            "But {weeks} of at most {hours} gives {total}.",
            "But {weeks} of at most {hours} give {total}.",
            year.is_open[i].sum(),
            weeks=_working_weeks(year, i),
            hours=term(year, year.terms.max_weekly_hours, i),
            total=figure(most[i]),
        )

    def at_least(i: int) -> str:
        return trn(
            "But {weeks} of at least {hours} gives {total}.",
            "But {weeks} of at least {hours} give {total}.",
            year.is_open[i].sum(),
            weeks=_working_weeks(year, i),
            hours=term(year, year.terms.min_weekly_hours, i),
            total=figure(least[i]),
        )

    yield sums.too_few((MAXIMUM,), most, at_most)
    yield sums.too_many((MINIMUM,), least, at_least)


def _working_weeks(year: Year, i: int) -> str:
    count, parts = year.is_open[i].sum(), (year.is_open[i] & (year.attendance.share[i] < 1)).sum()
    if year.closed[i].any():
        weeks = trn("{count} open working week", "{count} open working weeks", count)
    else:
        weeks = trn("{count} working week", "{count} working weeks", count)
    return tr("{weeks} ({parts} of them only in part)", weeks=weeks, parts=parts) if parts else weeks
