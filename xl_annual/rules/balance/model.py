"""The balance from week to week, within its corridor, and the hours that are carried ahead."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import Data, parameters
from xl_annual.algebra.weeks import if_away
from xl_annual.domain.arrays import SUM_TOLERANCE, snapped
from xl_annual.domain.settings import WEEK_HOURS
from xl_annual.domain.steps import by_row, sum_down, sum_up
from xl_annual.rules.balance.inputs import CARRY_COST
from xl_annual.rules.balance.terms import (
    Corridor,
    balance_of,
    carry_of,
    corridor_of,
    paid_from_the_balance,
    within_reach,
)
from xl_annual.rules.overtime.terms import paid_by_the_week


def running_balance(m: ConcreteModel, b: Any) -> None:
    """balance = the one before + hours + credits - the mean week - what leaves as overtime."""
    parameters(b, "has_corridor gained floor ceiling least_paid most_paid", m.weeks)
    b.balance = Var(m.weeks, bounds=lambda b, t: (b.floor[t], b.ceiling[t]))
    b.paid = Var(m.weeks, bounds=lambda b, t: (b.least_paid[t], b.most_paid[t]))

    holiday = if_away(m, b, "not_due")

    def rule(b: Any, t: int) -> object:
        worked = b.has_corridor[t] * (m.hours[t] - m.paid_weekly[t] + b.gained[t] + holiday(t))
        return b.balance[t] == (b.balance[t - 1] if t else 0) + worked - b.paid[t]

    b.runs_on = Constraint(m.weeks, rule=rule)
    m.paid_from_balance.expr += sum(b.paid.values())


def carry_ahead(m: ConcreteModel, b: Any) -> None:
    """Up to `MaxCarryAhead` of the year's hours are neither due nor overtime, at `CarryCost` each."""
    parameters(b, "most price")
    b.hours = Var(bounds=(0, b.most))
    m.carried_ahead.expr += b.hours
    m.cost.expr += b.price * b.hours


def parts(solve: Solve) -> Iterator[Part]:
    year = solve.year
    if (corridor := corridor_of(year)) is not None:
        yield Part(running_balance, _data(solve, corridor), (), "account")
    if (ahead := carry_of(year)[1]).any():
        yield Part(
            carry_ahead, {"most": ahead, "price": year.latest(CARRY_COST, 0.0) / solve.money}, (), "carry"
        )


def _data(solve: Solve, corridor: Corridor) -> Data:
    year, present, endless = solve.year, solve.year.attendance, WEEK_HOURS * solve.year.problem.weeks + 2000.0
    floor, ceiling = within_reach(year, corridor, solve.reach)
    floor, ceiling = np.where(year.closed, -np.inf, floor), np.where(year.closed, np.inf, ceiling)
    if (step := by_row(year.sum_step)) is not None and not year.unplaced:
        # Where all of the open weeks' hours stay in the account, they reach a bound only by whole steps.
        stays = ~(corridor.pays | paid_by_the_week(year, solve.weeks.high * ~year.closed).any(axis=1))[
            :, None
        ]
        base = balance_of(year, year.kept * year.closed)
        floor = np.where(stays, base + sum_up(floor - base, step), floor)
        ceiling = np.where(stays, base + sum_down(ceiling - base, step), ceiling)
    else:
        # What the audit would pass must not be proven impossible.
        kept = balance_of(year, year.kept)
        floor, ceiling = (
            np.minimum(floor, snapped(floor, kept, SUM_TOLERANCE)),
            np.maximum(ceiling, snapped(ceiling, kept, SUM_TOLERANCE)),
        )
    has = (np.isfinite(floor) | np.isfinite(ceiling)).any(axis=1, keepdims=True) | corridor.pays[:, None]
    settled = np.diff(paid_from_the_balance(year, year.kept), axis=1, prepend=0.0) * year.closed
    gained = present.credited - present.expected
    gained[:, 0] += year.terms.carried_over
    return {
        "has_corridor": np.broadcast_to(has, floor.shape),
        "gained": gained,
        "not_due": present.mean_week * present.share,
        "floor": np.maximum(floor, -endless) * has,
        "ceiling": np.minimum(ceiling, endless) * has,
        "least_paid": settled,
        "most_paid": np.where(np.isfinite(ceiling) & corridor.pays[:, None], endless, settled),
    }
