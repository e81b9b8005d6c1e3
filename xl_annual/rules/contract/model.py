"""The contract's hours for the year, overtime, and hours that cannot be worked."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import Data, parameters
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats, snapped
from xl_annual.domain.steps import sum_down
from xl_annual.rules.allowed_hours.terms import totals_of
from xl_annual.rules.balance.terms import carry_of
from xl_annual.rules.contract.terms import (
    counted_in_closed_weeks,
    hours_owed,
    in_closed_weeks,
    least_overtime,
    paid_on_the_way,
    room_around,
    totals_around,
    within_a_team_step,
)


def annual_hours(m: ConcreteModel) -> None:
    """The year's hours = hours due + carried ahead + overtime - unworked, each within its cap.

    `due` is the fewest hours that leave none unworked, and the `gap` from there to the contract's is free.
    Other families add to what is carried ahead, and to the overtime that is paid before the year's end.
    """
    parameters(m, "due most_gap most_overtime most_unworked most_hours overtime_cost unworked_cost")
    m.gap = Var(bounds=(0, m.most_gap))
    m.overtime = Var(bounds=(0, m.most_overtime))
    m.unworked = Var(bounds=(0, m.most_unworked))
    m.carried_ahead = Expression(expr=0)
    m.paid_from_balance = Expression(expr=0)
    m.paid_weekly = Expression(m.weeks, initialize=0)
    m.over_due = Expression(expr=m.gap + m.carried_ahead + m.overtime - m.unworked)
    m.annual_hours = Constraint(expr=m.due + m.over_due - sum(m.hours.values()) == 0)
    m.paid_is_overtime = Constraint(expr=sum(m.paid_weekly.values()) + m.paid_from_balance <= m.overtime)
    m.can_be_made = Constraint(expr=m.due + m.over_due <= m.most_hours)
    m.cost.expr += m.overtime_cost * m.overtime + m.unworked_cost * m.unworked
    m.hours_short = Expression(expr=m.unworked)


def on_the_way(m: ConcreteModel, b: Any) -> None:
    """Only the year's end may pass the cap for a step or a list, so what is paid before it is within it."""
    parameters(b, "most")
    b.capped = Constraint(expr=sum(m.paid_weekly.values()) + m.paid_from_balance <= b.most)


def even_overtime(m: ConcreteModel) -> None:
    """Hours over contract = the employee's share of them + over - under."""
    parameters(m, "has_share share most_over most_under")
    m.over = Var(bounds=(0, m.most_over))
    m.under = Var(bounds=(0, m.most_under))
    m.overtime_share = Constraint(expr=m.has_share * (m.over_due - m.share - m.over + m.under) == 0)
    m.off_share = Expression(expr=m.over + m.under)


def parts(solve: Solve) -> Iterator[Part]:
    data = _data(solve)
    yield Part(annual_hours, data)
    yield Part(even_overtime, _shares(solve, data))
    year, paid = solve.year, paid_on_the_way(solve.year, np.maximum(solve.weeks.high, solve.reach.least))
    cap = _within_reach(solve, year.terms.max_overtime)
    if (binds := np.minimum(paid, data["most_overtime"]) > cap + SUM_TOLERANCE).any():
        cap = np.maximum(cap, snapped(cap, paid_on_the_way(year, year.kept), SUM_TOLERANCE))
        yield Part(on_the_way, {"most": np.where(binds, cap, np.inf)}, (), "paid_on_the_way")


def _within_reach(solve: Solve, cap: Floats) -> Floats:
    """A cap on overtime, or the least there can be where closed weeks have put it out of reach."""
    year, reach = solve.year, solve.reach
    ever, still = (least_overtime(year, hours) for hours in (reach.bottom, reach.least))
    keepable = year.closed.any(axis=1) & (ever <= year.terms.max_overtime + SUM_TOLERANCE)
    return np.where(keepable, np.maximum(cap, still), cap)


def _data(solve: Solve) -> Data:
    year, terms, step = solve.year, solve.year.terms, solve.year.sum_step
    stepped = step is not None
    contract, settled = hours_owed(year), in_closed_weeks(year, year.kept)
    ahead, reach, counted = carry_of(year)[1], solve.reach, counted_in_closed_weeks(year, year.kept)
    fewest, cap = room_around(year, contract - counted)
    cap, kept = _within_reach(solve, cap), least_overtime(year, year.kept)
    # Where all overtime is settled at the year's end, the total alone decides it, and moves by whole steps.
    plain = (paid_on_the_way(year, np.maximum(solve.weeks.high, reach.least)) == 0) & (ahead == 0)
    most = settled + totals_around(year, sum_down(contract + cap + ahead - settled, step))[0]
    most = most if stepped or totals_of(year) else contract + cap + ahead
    due, first = counted + fewest, settled + totals_around(year, fewest)[1]
    due = np.where(plain & terms.must_work & (terms.shortfall == 0) & (first <= contract), first, due)
    for total in (
        () if stepped else (solve.weeks.high.sum(axis=1), reach.least.sum(axis=1), year.kept.sum(axis=1))
    ):
        # What the audit would pass must not be proven impossible.
        due, most = snapped(due, total, SUM_TOLERANCE), snapped(most, total, SUM_TOLERANCE)
    most, cap = np.maximum(most, due), np.maximum(cap, snapped(cap, kept, SUM_TOLERANCE))
    gap = np.clip(contract - due, 0, most - due) * (stepped | (contract - due > 2 * SUM_TOLERANCE))
    return {
        "due": due,
        "most_gap": gap,
        "most_overtime": np.where(plain, most - due - gap, cap),
        "most_hours": np.where(plain, np.inf, most),
        "most_unworked": np.where(terms.must_work, terms.shortfall, np.maximum(due, 0)),
        "overtime_cost": terms.overtime_cost / solve.money,
        "unworked_cost": np.nan_to_num(terms.unworked_cost) / solve.money,
    }


def _shares(solve: Solve, contract: Data) -> Data:
    year, aim = solve.year, solve.aim
    if aim.balances is None:
        return {"has_share": False, "share": 0.0, "most_over": 0.0, "most_under": 0.0}
    total, settled = hours_owed(year) + aim.balances, in_closed_weeks(year, year.kept)
    nearest = within_a_team_step(year, total - settled, totals_around(year, total - settled))
    below, above = (settled + near for near in nearest)
    is_free = aim.goal == "uneven overtime"
    return {
        "has_share": True,
        "share": total - np.asarray(contract["due"]),
        "most_over": np.inf if is_free else np.maximum(above - total, 0),
        "most_under": np.inf if is_free else np.maximum(total - below, 0),
    }
