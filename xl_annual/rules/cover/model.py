"""Tasks and demand. These rules belong to the model of the firm, and to no one employee's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.stencil import parameters
from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Task
from xl_annual.rules.cover import terms
from xl_annual.rules.cover.terms import Ways

Skills = tuple[tuple[int, int], ...]  # category and task


def _sources(ways: Ways) -> list[str]:
    return ["temps", "shortage", *["subcontracted"] * ways.subcontracting]


def _priced(ways: Ways) -> list[str]:
    return [*_sources(ways), *["stock"] * ways.stock, *["backlog"] * ways.delay]


def not_from_staff(m: ConcreteModel, ways: Ways, t: int, k: int) -> Any:
    return sum(m.component(source)[t, k] for source in _sources(ways))


def cover_demand(m: ConcreteModel, skills: Skills, ways: Ways) -> None:
    """Staff hours times efficiency + outside hours + shortage >= demand + what the week leaves in hand.

    Stock and backlog are those at the week's end. Their bounds hold `Shelf life` and `Max delay`: the oldest
    goes first, so stock is fresh while the coming weeks can take it all, and likewise for backlog.
    """
    parameters(m, "demand " + " ".join(f"most_{name}" for name in _priced(ways)), m.weeks, m.tasks)
    parameters(m, "efficiency", m.skills)
    m.assigned = Var(m.weeks, m.skills, bounds=(0, None))
    for name in _priced(ways):
        most = m.component(f"most_{name}")
        m.add_component(name, Var(m.weeks, m.tasks, bounds=lambda m, t, k, *, most=most: (0, most[t, k])))

    def in_hand(t: int, k: int) -> Any:
        if t < 0:
            return 0
        return (m.stock[t, k] if ways.stock else 0) - (m.backlog[t, k] if ways.delay else 0)

    def rule(m: ConcreteModel, t: int, k: int) -> object:
        staff = sum(m.efficiency[s] * m.assigned[t, s] for s in m.skills if skills[s][1] == k)
        return staff + not_from_staff(m, ways, t, k) + in_hand(t - 1, k) - in_hand(t, k) >= m.demand[t, k]

    m.cover_demand = Constraint(m.weeks, m.tasks, rule=rule)


def cost_of_cover(m: ConcreteModel, ways: Ways) -> Any:
    parameters(m, " ".join(f"{name}_cost" for name in _priced(ways)), m.tasks)
    parameters(m, "opening_stock_cost")
    return m.opening_stock_cost + sum(
        m.component(f"{name}_cost")[k] * m.component(name)[t, k] for name in _priced(ways) for t, k in m.temps
    )


def assign_all_hours(m: ConcreteModel, skills: Skills, categories: int) -> None:
    """A category's hours in a week all go to tasks."""
    m.category_hours = Var(m.weeks, range(categories))

    def rule(m: ConcreteModel, t: int, j: int) -> object:
        return sum(m.assigned[t, s] for s in m.skills if skills[s][0] == j) == m.category_hours[t, j]

    m.assign_all_hours = Constraint(m.weeks, range(categories), rule=rule)


def data(tasks: Sequence[Task], demand: Floats, money: float) -> dict[str, Any]:
    """`demand` is open weeks by tasks. Every bound is finite, which a proof by prices needs."""
    each = [_of_task(task, demand[:, k]) for k, task in enumerate(tasks)]
    found = {name: np.column_stack([own[name] for own in each]) for name in each[0]}
    rates = {
        "temps_cost": [task.temp_cost for task in tasks],
        "shortage_cost": [task.shortage_cost for task in tasks],
        "subcontracted_cost": [task.subcontract_cost for task in tasks],
        "stock_cost": [task.stock_cost for task in tasks],
        "backlog_cost": [task.delay_cost for task in tasks],
    }
    costs = {name: np.array([(rate or 0.0) / money for rate in own]) for name, own in rates.items()}
    return found | costs | {"opening_stock_cost": (found["opening_left"] @ costs["stock_cost"]).sum()}


def _of_task(task: Task, demand: Floats) -> dict[str, Floats]:
    """Opening stock meets the earliest demand, so the model sees only the rest, and only new stock."""
    weeks = len(demand)
    due = np.r_[task.opening_backlog or 0.0, demand]  # from the week before the first
    left = np.maximum(terms.usable_stock(task, demand) - np.r_[0.0, due.cumsum()], 0.0)
    due = np.maximum(due + np.diff(left), 0.0)
    ahead, late = terms.weeks_ahead(task, weeks), terms.weeks_late(task, weeks + 1)
    coming = np.array([due[t + 2 : t + 2 + ahead].sum() for t in range(weeks)])
    stock = np.minimum(coming, np.maximum(terms.most_stock(task) - left[2:], 0.0))
    backlog = np.array([due[max(t + 2 - late, 0) : t + 2].sum() for t in range(weeks)])
    backlog[-1:] = 0.0
    own = due[1:] + due[0] * (np.arange(weeks) == 0)
    of_use = own + stock + np.r_[0.0, backlog][:weeks]
    return {
        "demand": own,
        "most_temps": np.minimum(of_use, terms.most_temps(task)),
        "most_subcontracted": np.minimum(of_use, terms.most_subcontracted(task)),
        "most_shortage": own * (task.shortage_cost is not None),
        "most_stock": stock,
        "most_backlog": backlog,
        "opening_left": left[2:],
    }
