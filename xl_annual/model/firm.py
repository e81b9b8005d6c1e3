"""The rules that tie employees together: tasks, demand and budgets."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Set, Var

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.stencil import Data, Stencil, parameters
from xl_annual.domain.money import money_unit, penalties_steer
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import Year
from xl_annual.model import whole_steps
from xl_annual.rules.cover import model as cover
from xl_annual.rules.cover.terms import Ways, spans_weeks

# Variables that stand for a sum over employees of one of their expressions, and are replaced by that sum.
TOTALS = {
    "staff_cost": "cost",
    "staff_change": "change",
    "staff_moved": "moved",
    "staff_uneven": "unevenness",
    "staff_off_share": "off_share",
    "staff_unworked": "hours_short",
    "staff_ragged": "raggedness",
}


@dataclass(frozen=True)
class Shape:
    open_weeks: int
    categories: int
    tasks: int
    skills: tuple[tuple[int, int], ...]  # category and task
    stepped: bool
    ways: Ways


def staff_totals(m: ConcreteModel) -> None:
    """The sums over employees, and the goals that are no more than one of them."""
    for total in TOTALS:
        m.add_component(total, Var())
    m.uneven_burdens = Expression(expr=m.staff_uneven)
    m.uneven_overtime = Expression(expr=m.staff_off_share)
    m.shortfall = Expression(expr=m.staff_unworked)
    m.hours_moved = Expression(expr=m.staff_moved)
    m.raggedness = Expression(expr=m.staff_ragged)


def cost_budget(m: ConcreteModel, ways: Ways) -> None:
    """The staff's own costs + those of covering demand + penalties <= the budget."""
    parameters(m, "penalty", m.skills)
    parameters(m, "max_cost")
    bought = cover.cost_of_cover(m, ways)
    m.cost = Expression(
        expr=m.staff_cost + bought + sum(m.penalty[s] * m.assigned[t, s] for t, s in m.assigned)
    )
    m.cost_budget = Constraint(expr=m.cost <= m.max_cost)


def change_budget(m: ConcreteModel) -> None:
    """Everyone's change together <= the budget."""
    parameters(m, "max_change")
    m.change = Expression(expr=m.staff_change)
    m.change_budget = Constraint(expr=m.change <= m.max_change)


def regularity(m: ConcreteModel) -> None:
    """Distance of staff from their mean weeks, and of temps from their task's mean.

    Distances above and below a mean are equal in sum, so twice those above is all of them.
    """
    parameters(m, "staff_weight temp_weight regular_temps")
    m.mean_temps = Var(m.tasks, bounds=(0, None))
    m.temps_over = Var(m.weeks, m.tasks, bounds=(0, None))
    m.temps_mean = Constraint(
        m.tasks,
        rule=lambda m, k: m.regular_temps * (sum(m.temps[:, k]) - len(m.weeks) * m.mean_temps[k]) == 0,
    )
    m.temps_over_mean = Constraint(
        m.weeks,
        m.tasks,
        rule=lambda m, t, k: m.regular_temps * (m.temps[t, k] - m.mean_temps[k] - m.temps_over[t, k]) <= 0,
    )
    m.irregularity = Expression(
        expr=m.staff_weight * m.staff_moved + 2 * m.temp_weight * sum(m.temps_over.values())
    )


@lru_cache(maxsize=8)
def stencil_of(shape: Shape) -> Stencil:
    m = ConcreteModel()
    m.weeks = Set(initialize=range(shape.open_weeks))
    m.tasks = Set(initialize=range(shape.tasks))
    m.skills = Set(initialize=range(len(shape.skills)))
    staff_totals(m)
    cover.cover_demand(m, shape.skills, shape.ways)
    cover.assign_all_hours(m, shape.skills, shape.categories)
    if shape.stepped:
        whole_steps.whole_steps(m, shape.skills, shape.ways)
    cost_budget(m, shape.ways)
    change_budget(m)
    regularity(m)
    m.unmet_demand = Expression(expr=sum(m.shortage.values()))
    return Stencil(m)


def regularity_unit(settings: Settings) -> float:
    return max(settings.staff_regularity_weight, settings.temp_regularity_weight) or 1.0


def firm_of(year: Year, aim: Aim) -> tuple[Stencil, Data]:
    problem, settings = year.problem, year.problem.settings
    tasks, demand = problem.tasks, problem.demand[year.closed_weeks :]
    names = [task.name for task in tasks]
    skills = [skill for skill in problem.skills if skill.category in problem.categories]
    pairs = tuple((problem.categories.index(skill.category), names.index(skill.task)) for skill in skills)
    unit, weight = money_unit(problem), regularity_unit(settings)
    work = cover.data(tasks, demand, unit)
    if aim.goal == "unmet demand":
        # Only demand that has no other way out is short.
        work["demand"] = work["most_shortage"] = work["demand"] * [t.shortage_cost is None for t in tasks]
    in_its_week = (work["demand"] * ~spans_weeks(tasks))[:, [k for _, k in pairs]]
    in_its_week *= whole_steps.on_the_step(year)[year.closed_weeks :, [j for j, _ in pairs]]
    efficiency, step = np.array([skill.efficiency for skill in skills]), settings.hours_step
    steering = settings.penalty_weight * penalties_steer(problem)
    shape = Shape(len(demand), len(problem.categories), len(tasks), pairs, bool(step), Ways.of(tasks))
    return stencil_of(shape), {
        **work,
        **(whole_steps.data(in_its_week, efficiency, step) if step else {}),
        "efficiency": efficiency,
        "penalty": [steering * skill.penalty / unit for skill in skills],
        "max_cost": aim.cost_budget / unit,
        "max_change": aim.change_budget,
        "staff_weight": settings.staff_regularity_weight / weight,
        "temp_weight": settings.temp_regularity_weight / weight,
        "regular_temps": aim.goal == "irregularity",
    }
