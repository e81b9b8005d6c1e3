"""Each employee's account of hours for the year."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.verdict import Balances, Breach
from xl_annual.domain.words import apart, n_hours, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.contract.terms import hours_owed, in_closed_weeks, overtime_rule, totals_around
from xl_annual.rules.easing import CONTRACT
from xl_annual.rules.reach import Reach

# By whether there are credits, and whether hours were carried over.
_SHORT = {
    (False, False): msgid("{name} has {total} hours in the year, short of the {due} contracted."),
    (True, False): msgid(
        "{name} has {total} hours in the year, credits included, short of the {due} contracted."
    ),
    (False, True): msgid(
        "{name} has {total} hours in the year, short of the {due} due after the hours carried over."
    ),
    (True, True): msgid(
        "{name} has {total} hours in the year, credits included, "
        "short of the {due} due after the hours carried over."
    ),
}


def balances_of(year: Year, hours: Floats) -> Balances:
    closed = in_closed_weeks(year, hours)
    owed, planned = hours_owed(year) - closed, hours.sum(axis=1) - closed
    overtime = _excess(planned - owed)
    unworked = _excess(totals_around(year, owed)[0] - planned)  # the odd part of a step is let go
    return Balances(
        worked=hours[:, : year.past_weeks].sum(axis=1),
        remaining=hours[:, year.past_weeks :].sum(axis=1),
        credited=year.attendance.credited.sum(axis=1),
        overtime=overtime,
        unworked=unworked,
        overtime_cost=overtime * year.terms.overtime_cost,
        unworked_cost=unworked * np.nan_to_num(year.terms.unworked_cost),
    )


def most_overtime(year: Year, owed: Floats) -> Floats:
    """Reaching the next step is allowed even where overtime is not."""
    return np.maximum(year.terms.max_overtime, totals_around(year, owed)[1] - owed)


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    balances = balances_of(year, hours)
    yield from _hours_short(year, hours, balances)
    yield from _overtime(year, hours, balances, reach)


def _hours_short(year: Year, hours: Floats, balances: Balances) -> Iterator[Breach]:
    terms = year.terms
    for i in np.flatnonzero(terms.must_work & (balances.unworked > SUM_TOLERANCE)):
        name, words = (
            year.problem.staff[i].name,
            _SHORT[bool(balances.credited[i]), bool(terms.carried_over[i])],
        )
        total, due = apart(hours[i].sum() + balances.credited[i], terms.hours_due[i])
        message = tr(words, name=name, total=total, due=due)
        if settled := bool(balances.unworked[i] <= terms.shortfall[i] + SUM_TOLERANCE):
            missing = tr("The {hours} missing can no longer be worked.", hours=n_hours(balances.unworked[i]))
            message = sentences(message, missing)
        yield Breach(CONTRACT, name, (), message, settled, float(balances.unworked[i]) * settled)


def _overtime(year: Year, hours: Floats, balances: Balances, reach: Reach) -> Iterator[Breach]:
    cap = most_overtime(year, hours_owed(year) - in_closed_weeks(year, hours))
    over = np.flatnonzero(balances.overtime > cap + SUM_TOLERANCE).tolist()
    if not over:
        return
    ever, still = (balances_of(year, least).overtime for least in (reach.bottom, reach.least))
    keepable = year.closed.any(axis=1) & (ever <= year.terms.max_overtime + SUM_TOLERANCE)
    settled = keepable & (balances.overtime <= still + SUM_TOLERANCE)
    for i in over:
        name, (overtime, most) = (
            year.problem.staff[i].name,
            apart(balances.overtime[i], year.terms.max_overtime[i]),
        )
        message = tr(
            "{name} has {hours} hours of overtime, above the {most} allowed.",
            name=name,
            hours=overtime,
            most=most,
        )
        yield Breach(overtime_rule(year, i), name, (), message, bool(settled[i]))


def _excess(hours: Floats) -> Floats:
    return np.where(hours > SUM_TOLERANCE, hours, 0.0)
