"""The contract's hours for the year, overtime, and hours that cannot be worked."""

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats, snapped
from xl_annual.domain.money import money_unit
from xl_annual.domain.year import Year
from xl_annual.model.aim import Aim
from xl_annual.model.stencil import Data, parameters
from xl_annual.model.weeks import Weeks, minimum_hours, step_down, step_up, sum_down


def annual_hours(m: ConcreteModel) -> None:
    """The year's hours = hours due + overtime - unworked, each within its cap.

    When the hours due are off the step, `due` is the step below, and the `gap` up to them is free.
    """
    parameters(m, "due most_gap most_overtime most_unworked overtime_cost unworked_cost")
    m.gap = Var(bounds=(0, m.most_gap))
    m.overtime = Var(bounds=(0, m.most_overtime))
    m.unworked = Var(bounds=(0, m.most_unworked))
    m.annual_hours = Constraint(expr=sum(m.hours.values()) == m.due + m.gap + m.overtime - m.unworked)
    m.cost = Expression(expr=m.overtime_cost * m.overtime + m.unworked_cost * m.unworked)
    m.hours_short = Expression(expr=m.unworked)


def even_overtime(m: ConcreteModel) -> None:
    """Hours over contract = the employee's share of them + over - under."""
    parameters(m, "has_share share most_over most_under")
    m.over = Var(bounds=(0, m.most_over))
    m.under = Var(bounds=(0, m.most_under))
    balance = m.gap + m.overtime - m.unworked
    m.overtime_share = Constraint(expr=m.has_share * (balance - m.share - m.over + m.under) == 0)
    m.off_share = Expression(expr=m.over + m.under)


def owed(year: Year) -> Floats:
    """The hours that each contract asks to be worked in the whole year."""
    return year.terms.hours_due - year.attendance.credited.sum(axis=1)


def data(year: Year, weeks: Weeks, aim: Aim) -> Data:
    settings, terms = year.problem.settings, year.terms
    step, contract = settings.hours_step, owed(year)
    settled = year.kept[:, : year.closed_weeks].sum(axis=1)
    due = settled + step_down(contract - settled, step)
    most = settled + sum_down(contract + terms.max_overtime - settled, step)
    most = np.maximum(most, settled + step_up(contract - settled, step))
    least = weeks.least.sum(axis=1)
    cap = contract + terms.max_overtime
    already_broken = (year.closed_weeks > 0) & (minimum_hours(year).sum(axis=1) <= cap + SUM_TOLERANCE)
    most = np.where(already_broken, np.maximum(most, least), most)
    for total in () if step else (weeks.high.sum(axis=1), least, year.kept.sum(axis=1)):
        # What the audit would pass must not be proven impossible.
        due, most = snapped(due, total, SUM_TOLERANCE), snapped(most, total, SUM_TOLERANCE)
    most, contract = np.maximum(most, due), contract if step else due
    unworked = terms.shortfall if settings.unworked_hour_cost is None else np.maximum(due, 0)
    total = contract if aim.balances is None else owed(year) + aim.balances
    over = np.maximum(settled + step_up(total - settled, step) - total, 0) * (aim.balances is not None)
    under = np.maximum(total - settled - step_down(total - settled, step), 0) * (aim.balances is not None)
    gap, unit = np.clip(contract - due, 0, most - due), money_unit(year.problem)
    return {
        "has_share": aim.balances is not None,
        "share": total - due,
        "most_over": np.inf if aim.goal == "uneven overtime" else over,
        "most_under": np.inf if aim.goal == "uneven overtime" else under,
        "due": due,
        "most_gap": gap,
        "most_overtime": most - due - gap,
        "most_unworked": unworked,
        "overtime_cost": terms.overtime_cost / unit,
        "unworked_cost": (settings.unworked_hour_cost or 0.0) / unit,
    }
