"""The textbook method: the published model, built anew for each solve and handed whole to HiGHS by Pyomo.

It is the oracle of the tests, with `gap=0`, and the baseline of the benchmarks, with the published 1%.
Every function takes `gap`, `time_limit` (seconds for each solve) and `threads`.
"""

import math
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import Any, TypedDict, Unpack

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from benchmarks.textbook_model import Textbook
from xl_annual.domain.arrays import Floats
from xl_annual.domain.outcome import StageName, Status
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import field_of
from xl_annual.domain.year import year_of
from xl_annual.rules.together import without_limits

PUBLISHED_GAP = 0.01
# The objectives cannot fall below 0, so "infeasible or unbounded" is a proof too.
_INFEASIBLE = (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded)


class Options(TypedDict, total=False):
    gap: float
    time_limit: float | None
    threads: int


@dataclass(frozen=True, eq=False)
class Solved:
    """Without a plan, `value` is infinite and `hours` is None. `seconds` includes building the model."""

    status: Status
    seconds: float
    value: float = math.inf
    bound: float = math.inf
    cost: float = math.inf
    hours: Floats | None = None
    choices: dict[str, dict[Any, float]] = field(default_factory=dict)  # what the regularity step keeps


def plan(problem: Problem, **options: Unpack[Options]) -> dict[StageName, Solved]:
    cheapest = least_cost(problem, **options)
    if cheapest.hours is None:
        return {"least cost": cheapest}
    return {"least cost": cheapest, "most regular": most_regular(problem, cheapest, **options)}


def replan(problem: Problem, **options: Unpack[Options]) -> dict[StageName, Solved]:
    """Stages 1 to 4, one solve each."""
    stages: dict[StageName, Solved] = {
        "free": least_cost(without_limits(problem), replanning=True, **options),
        "limited": least_cost(problem, replanning=True, **options),
    }
    if math.isfinite(cost := stages["limited"].value):
        stages["least change"] = least_change(problem, cost, **options)
        stages["cost margin"] = least_change(problem, (1 + problem.settings.cost_margin) * cost, **options)
    return stages


def table(problem: Problem, **options: Unpack[Options]) -> list[list[Solved]]:
    """Stage 2 for each cell of the negotiation table, each solved alone."""
    rows, columns = problem.negotiation_rows, problem.negotiation_columns
    if rows is None or columns is None:
        raise ValueError("A table needs NegotiationRows and NegotiationColumns.")

    def cell(row: float | None, column: float | None) -> Solved:
        limits = {field_of(rows.limit): row, field_of(columns.limit): column}
        return least_cost(problem.with_settings(**limits), replanning=True, **options)

    return [[cell(row, column) for column in columns.values] for row in rows.values]


def least_cost(
    problem: Problem,
    *,
    replanning: bool = False,
    max_change: float | None = None,
    shortfall: Floats | None = None,
    **options: Unpack[Options],
) -> Solved:
    """`shortfall` is the hours that each contract may miss. Without it, none may."""
    started, year = perf_counter(), year_of(problem, replanning=replanning)
    book = Textbook(year if shortfall is None else year.with_terms(shortfall=shortfall))
    if max_change is not None:
        book.require(_total_change(book) <= max_change)
    return cheapest_of(book, started, **options)


def cheapest_of(book: Textbook, started: float, **options: Unpack[Options]) -> Solved:
    solved = _solve(book, book.model.cost / book.rate, started, **options)
    return replace(solved, value=solved.value * book.rate, bound=solved.bound * book.rate)


def least_change(problem: Problem, budget: float, **options: Unpack[Options]) -> Solved:
    started, book = perf_counter(), Textbook(year_of(problem, replanning=True))
    book.require(book.model.cost <= _with_rounding(budget))
    return _solve(book, _total_change(book), started, **options)


def most_regular(problem: Problem, cheapest: Solved, **options: Unpack[Options]) -> Solved:
    """The published form, which keeps the overtime and the strong and weak weeks of `cheapest`."""
    started, book = perf_counter(), Textbook(year_of(problem, replanning=False))
    model, settings, present = book.model, problem.settings, book.year.attendance
    for name, values in cheapest.choices.items():
        for index, value in values.items():
            model.component(name)[index].fix(value, skip_validation=True)
    book.require(model.cost <= _with_rounding(cheapest.cost))
    model.deviation = pyo.VarList(bounds=(0, None))

    def distance(hours: Any, mean: Any) -> Any:
        above, below = model.deviation.add(), model.deviation.add()
        book.require(hours - mean == above - below)
        return above + below

    assert cheapest.hours is not None
    means = cheapest.hours.sum(axis=1) / np.maximum(present.share.sum(axis=1), 1e-9)
    model.mean_temps = pyo.Var([task.name for task in problem.tasks])
    for k, mean in model.mean_temps.items():
        book.require(problem.weeks * mean == sum(model.temps[t, k] for t in book.weeks))
    staff = sum(distance(model.x[i, t], means[i] * present.share[i, t]) for i, t in book.cells)
    temps = sum(distance(hours, model.mean_temps[k]) for (_, k), hours in model.temps.items())
    goal = settings.staff_regularity_weight * staff + settings.temp_regularity_weight * temps
    return _solve(book, goal, started, **options)


def _total_change(book: Textbook) -> Any:
    return sum(book.change(i, book.settings.change_measure) for i in book.staff)


def _with_rounding(cost: float) -> float:
    """A cost that one solve reached must not be refused by the next for its last digits."""
    return cost * (1 + 1e-9) + 1e-6


def _solve(
    book: Textbook,
    goal: Any,
    started: float,
    gap: float = PUBLISHED_GAP,
    time_limit: float | None = None,
    threads: int = 1,
) -> Solved:
    if book.contradicted:
        return Solved("impossible", perf_counter() - started)
    model = book.model
    model.goal = pyo.Objective(expr=goal)
    # HiGHS keeps its first thread count until it is reset, and the product runs it with one.
    if threads != 1:
        highspy.Highs.resetGlobalScheduler(True)
    try:
        result = Highs().solve(
            model,
            rel_gap=gap,
            time_limit=time_limit,
            threads=threads,
            # An exact answer must not gain from the slack that a big M gives a nearly whole binary.
            solver_options={} if gap else {"mip_feasibility_tolerance": 1e-8},
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
    finally:
        if threads != 1:
            highspy.Highs.resetGlobalScheduler(True)
    if result.termination_condition in _INFEASIBLE:
        return Solved("impossible", perf_counter() - started)
    bound = result.objective_bound if result.objective_bound is not None else 0.0
    if result.incumbent_objective is None:
        if result.termination_condition != TerminationCondition.maxTimeLimit:
            raise RuntimeError(f"HiGHS ended with {result.termination_condition.name}.")
        return Solved("out of time", perf_counter() - started, bound=bound)
    result.solution_loader.load_vars()
    hours = book.year.kept.copy()
    for i, t in book.cells:
        hours[i, t] = model.x[i, t].value
    choices = {
        name: {at: round(v.value) for at, v in model.component(name).items()} for name in ("strong", "weak")
    }
    choices["overtime"] = model.overtime.extract_values()
    seconds = perf_counter() - started
    return Solved("solved", seconds, result.incumbent_objective, bound, pyo.value(model.cost), hours, choices)
