"""The contract's hours for the year, overtime, and hours that cannot be worked."""

from collections.abc import Iterator

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import Data, parameters
from xl_annual.domain.arrays import SUM_TOLERANCE, snapped
from xl_annual.domain.steps import sum_down
from xl_annual.rules.contract.terms import hours_owed, in_closed_weeks, totals_around


def annual_hours(m: ConcreteModel) -> None:
    """The year's hours = hours due + overtime - unworked, each within its cap.

    When the hours due are off the step, `due` is the step below, and the `gap` up to them is free.
    """
    parameters(m, "due most_gap most_overtime most_unworked overtime_cost unworked_cost")
    m.gap = Var(bounds=(0, m.most_gap))
    m.overtime = Var(bounds=(0, m.most_overtime))
    m.unworked = Var(bounds=(0, m.most_unworked))
    m.annual_hours = Constraint(expr=sum(m.hours.values()) == m.due + m.gap + m.overtime - m.unworked)
    m.cost.expr += m.overtime_cost * m.overtime + m.unworked_cost * m.unworked
    m.hours_short = Expression(expr=m.unworked)


def even_overtime(m: ConcreteModel) -> None:
    """Hours over contract = the employee's share of them + over - under."""
    parameters(m, "has_share share most_over most_under")
    m.over = Var(bounds=(0, m.most_over))
    m.under = Var(bounds=(0, m.most_under))
    balance = m.gap + m.overtime - m.unworked
    m.overtime_share = Constraint(expr=m.has_share * (balance - m.share - m.over + m.under) == 0)
    m.off_share = Expression(expr=m.over + m.under)


def parts(solve: Solve) -> Iterator[Part]:
    data = _data(solve)
    yield Part(annual_hours, data)
    yield Part(even_overtime, _shares(solve, data))


def _data(solve: Solve) -> Data:
    year, terms, step = solve.year, solve.year.terms, solve.step
    contract, settled = hours_owed(year), in_closed_weeks(year, year.kept)
    due, next_step = (settled + total for total in totals_around(year, contract - settled))
    cap, least = contract + terms.max_overtime, solve.reach.least.sum(axis=1)
    most = np.maximum(settled + sum_down(cap - settled, step), next_step)
    already_broken = year.closed.any(axis=1) & (solve.reach.bottom.sum(axis=1) <= cap + SUM_TOLERANCE)
    most = np.where(already_broken, np.maximum(most, least), most)
    for total in () if step else (solve.weeks.high.sum(axis=1), least, year.kept.sum(axis=1)):
        # What the audit would pass must not be proven impossible.
        due, most = snapped(due, total, SUM_TOLERANCE), snapped(most, total, SUM_TOLERANCE)
    most = np.maximum(most, due)
    gap = np.clip(contract - due, 0, most - due) if step else np.zeros(len(due))
    return {
        "due": due,
        "most_gap": gap,
        "most_overtime": most - due - gap,
        "most_unworked": np.where(terms.must_work, terms.shortfall, np.maximum(due, 0)),
        "overtime_cost": terms.overtime_cost / solve.money,
        "unworked_cost": np.nan_to_num(terms.unworked_cost) / solve.money,
    }


def _shares(solve: Solve, contract: Data) -> Data:
    year, aim = solve.year, solve.aim
    if aim.balances is None:
        return {"has_share": False, "share": 0.0, "most_over": 0.0, "most_under": 0.0}
    total, settled = hours_owed(year) + aim.balances, in_closed_weeks(year, year.kept)
    below, above = (settled + near for near in totals_around(year, total - settled))
    is_free = aim.goal == "uneven overtime"
    return {
        "has_share": True,
        "share": total - np.asarray(contract["due"]),
        "most_over": np.inf if is_free else np.maximum(above - total, 0),
        "most_under": np.inf if is_free else np.maximum(total - below, 0),
    }
