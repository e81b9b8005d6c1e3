"""Each employee's account of hours for the year."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import DECIMALS, SUM_TOLERANCE, Floats
from xl_annual.domain.verdict import Balances, Breach
from xl_annual.domain.words import apart, n_hours, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.balance.inputs import CARRY_COST
from xl_annual.rules.balance.terms import carry_of, paid_from_the_balance
from xl_annual.rules.contract.terms import (
    counted_in_closed_weeks,
    hours_owed,
    least_overtime,
    overtime_rule,
    paid_on_the_way,
    room_around,
)
from xl_annual.rules.easing import CONTRACT
from xl_annual.rules.family import Tally
from xl_annual.rules.overtime.audit import cheaper_than, overtime_cost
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
    closed = counted_in_closed_weeks(year, hours)
    owed, planned = hours_owed(year) - closed, hours.sum(axis=1) - closed
    (least, cap), paid, (behind, ahead) = (
        room_around(year, owed),
        paid_on_the_way(year, hours),
        carry_of(year),
    )
    closing = planned - paid - owed
    # Of the hours ahead, those are paid that cannot be carried, and those that cost less paid than carried.
    cheap = cheaper_than(year, year.latest(CARRY_COST, 0.0)) - paid_from_the_balance(year, hours)[:, -1]
    at_the_end = _excess(np.maximum(closing - ahead, np.minimum(np.minimum(cheap, cap - paid), closing)))
    overtime, unworked = paid + at_the_end, _excess(least - (planned - paid))
    return Balances(
        worked=hours[:, : year.past_weeks].sum(axis=1),
        remaining=hours[:, year.past_weeks :].sum(axis=1),
        credited=year.attendance.credited.sum(axis=1),
        overtime=overtime,
        unworked=unworked,
        carried=np.clip(closing - at_the_end, -behind, ahead).round(DECIMALS) + 0.0,
        overtime_cost=overtime_cost(year, hours, overtime),
        unworked_cost=unworked * np.nan_to_num(year.terms.unworked_cost),
    )


def charges(year: Year, hours: Floats) -> Iterator[tuple[str, Floats]]:
    if year.has(CARRY_COST):
        yield msgid("Carry"), np.maximum(balances_of(year, hours).carried, 0.0) * year.latest(CARRY_COST, 0.0)


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    if np.any(carry_of(year)):
        yield Tally(msgid("Carried forward"), balances_of(year, hours).carried)


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    balances = balances_of(year, hours)
    yield from _hours_short(year, hours, balances)
    yield from _overtime(year, hours, balances, reach)


def _hours_short(year: Year, hours: Floats, balances: Balances) -> Iterator[Breach]:
    terms, paid = year.terms, paid_on_the_way(year, hours)
    for i in np.flatnonzero(terms.must_work & (balances.unworked > SUM_TOLERANCE)):
        name, words = (
            year.problem.staff[i].name,
            _SHORT[bool(balances.credited[i]), bool(terms.carried_over[i])],
        )
        total, due = apart(hours[i].sum() - paid[i] + balances.credited[i], terms.hours_due[i])
        message = tr(words, name=name, total=total, due=due)
        if paid[i]:
            message = sentences(
                message, tr("That leaves out {hours} paid as overtime on the way.", hours=n_hours(paid[i]))
            )
        if settled := bool(balances.unworked[i] <= terms.shortfall[i] + SUM_TOLERANCE):
            missing = tr("The {hours} missing can no longer be worked.", hours=n_hours(balances.unworked[i]))
            message = sentences(message, missing)
        yield Breach(CONTRACT, name, (), message, settled, float(balances.unworked[i]) * settled)


def _overtime(year: Year, hours: Floats, balances: Balances, reach: Reach) -> Iterator[Breach]:
    cap = room_around(year, hours_owed(year) - counted_in_closed_weeks(year, hours))[1]
    # What is paid on the way cannot pass the cap for the sake of a step or a list.
    paid = paid_on_the_way(year, hours)
    beyond = np.maximum(
        np.where(balances.overtime > cap + SUM_TOLERANCE, balances.overtime, 0.0),
        np.where(paid > year.terms.max_overtime + SUM_TOLERANCE, paid, 0.0),
    )
    over = np.flatnonzero(beyond).tolist()
    if not over:
        return
    ever, still = (least_overtime(year, least) for least in (reach.bottom, reach.least))
    keepable = year.closed.any(axis=1) & (ever <= year.terms.max_overtime + SUM_TOLERANCE)
    settled = keepable & (beyond <= still + SUM_TOLERANCE)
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
