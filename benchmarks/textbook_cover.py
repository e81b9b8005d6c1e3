"""Demand in the textbook model. Stock and late work are a transport, from the week made to the week due."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyomo.environ as pyo

from benchmarks.textbook_person import Person
from xl_annual.domain.problem import Task
from xl_annual.domain.year import Year


def cover_demand(year: Year, model: Any, people: Sequence[Person], require: Callable[[Any], None]) -> Any:
    """Gives the cost."""
    problem, weeks = year.problem, range(year.closed_weeks, year.problem.weeks)
    tasks = {task.name: task for task in problem.tasks}
    skills = {(s.category, s.task): s for s in problem.skills if s.category in problem.categories}
    model.y = pyo.Var(weeks, list(skills), bounds=(0, None))
    model.temps = pyo.Var(
        weeks,
        list(tasks),
        bounds=lambda _, t, k: (0, 0 if tasks[k].temp_cost is None else tasks[k].max_temp_hours),
    )
    model.short = pyo.Var(
        weeks, list(tasks), bounds=lambda _, t, k: (0, 0 if tasks[k].shortage_cost is None else None)
    )
    cost = (
        sum((tasks[k].temp_cost or 0) * hours for (_, k), hours in model.temps.items())
        + sum((tasks[k].shortage_cost or 0) * hours for (_, k), hours in model.short.items())
        + problem.settings.penalty_weight * sum(skills[j, k].penalty * y for (_, j, k), y in model.y.items())
    )
    made: dict[str, dict[int, Any]] = defaultdict(dict)
    for t in weeks:
        for n, j in enumerate(problem.categories):
            hours = sum(people[i].hours[t] for i in np.flatnonzero(year.terms.category[:, t] == n).tolist())
            require(sum(model.y[t, j, k] for k in tasks if (j, k) in skills) == hours)
        for (k, task), demand in zip(tasks.items(), problem.demand[t], strict=True):
            staff = sum(s.efficiency * model.y[t, j, k] for (j, own), s in skills.items() if own == k)
            made[k][t] = staff + model.temps[t, k]
            if task.subcontract_cost is not None:
                bought = model.amounts.add()
                bought.setub(task.max_subcontract_hours)
                made[k][t] += bought
                cost += task.subcontract_cost * bought
            if task.stock_cost is None and task.delay_cost is None:
                require(made[k][t] + model.short[t, k] >= demand)
    for task, demand in zip(problem.tasks, problem.demand.T, strict=True):
        if weeks and (task.stock_cost is not None or task.delay_cost is not None):
            cost += _transport(task, made[task.name], {t: demand[t] for t in weeks}, model, require)
    return cost


def _transport(
    task: Task, made: dict[int, Any], demand: dict[int, float], model: Any, require: Callable[[Any], None]
) -> Any:
    """Opening stock was made, and opening backlog was due, in the week before the first."""
    first = min(demand)
    ahead = 0 if task.stock_cost is None else np.inf if task.shelf_life is None else task.shelf_life
    late = 0 if task.delay_cost is None else np.inf if task.max_delay is None else task.max_delay
    due = {first - 1: task.opening_backlog or 0.0} | demand
    opening, left = {}, task.opening_stock or 0.0
    for u in due:
        opening[u] = min(left, due[u]) if u - (first - 1) <= ahead else 0.0
        left -= opening[u]
    sent = {
        (t, u): model.amounts.add()
        for t in made
        for u in due
        if -ahead <= t - u <= late or (t, u) == (first, first - 1)
    }
    for t in made:
        require(sum(sent[t, u] for u in due if (t, u) in sent) <= made[t])
    dropped = model.amounts.add()
    require(dropped <= model.short[first, task.name])
    for u in due:
        short = dropped if u < first else model.short[u, task.name] - (dropped if u == first else 0)
        require(sum(sent[t, u] for t in made if (t, u) in sent) + short >= due[u] - opening[u])
    cost: Any = 0
    for week in made:
        old = sum(hours for u, hours in opening.items() if u > week)
        held = old + sum(hours for (t, u), hours in sent.items() if t <= week < u)
        waiting = sum(hours for (t, u), hours in sent.items() if u <= week < t)
        if task.max_stock is not None:
            require(held <= max(task.max_stock, old))
        cost += (task.stock_cost or 0) * held + (task.delay_cost or 0) * waiting
    return cost
