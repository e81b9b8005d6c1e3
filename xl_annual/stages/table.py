"""The negotiation table: the least cost under every pair of values of two limits.

A tighter cell's plan is valid in every looser cell, and a looser cell's bound holds in every tighter one.
Passing both along makes the table monotone without touching a number, and spares many solves.
"""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from xl_annual.domain.problem import Axis
from xl_annual.domain.year import Year
from xl_annual.solver.clock import Clock
from xl_annual.stages.plans import Attempt, Plan
from xl_annual.stages.prices import COST, allowed, under
from xl_annual.stages.solving import Solver

Pair = tuple[float, float]  # a row's value and a column's; inf is no limit


def number(value: float | None) -> float:
    return inf if value is None else value


def cell_year(year: Year, rows: Axis, columns: Axis, pair: Pair) -> Year:
    values = (None if value == inf else value for value in pair)
    return under(year, **dict(zip((rows.limit, columns.limit), values, strict=True)))


def solve_cells(
    solver: Solver,
    year: Year,
    rows: Axis,
    columns: Axis,
    known: list[Plan],
    progress: Callable[[float], None],
) -> dict[Pair, Attempt]:
    """`known` plans keep every rule, and perhaps some cells' limits."""
    down, across = (
        sorted({number(value) for value in axis.values}, reverse=True) for axis in (rows, columns)
    )
    # Cells that share their weekly ranges share most of their matrix, so they make the best chain.
    if rows.limit == "MaxWeeklyChange" or len(across) < min(len(down), 2):
        chains = [[(r, c) for c in across] for r in down]
    else:
        chains = [[(r, c) for r in down] for c in across]
    years = [[cell_year(year, rows, columns, pair) for pair in chain] for chain in chains]
    share = min(1.0, 2 * solver.workers.width / len(chains))
    jobs = [(chain, known, solver.clock, share * solver.clock.seconds_left) for chain in years]
    solved = solver.workers.run(_solve_chain, jobs, solver.clock, lambda done: progress(done / len(jobs)))
    solver.clock.stopped()  # notes a deadline that passed on another machine
    cells = {
        pair: attempt
        for chain, attempts in zip(chains, solved, strict=True)
        for pair, attempt in zip(chain, attempts or [Attempt(None)] * len(chain), strict=True)
    }
    return shared_out(cells)


def _solve_chain(years: list[Year], known: list[Plan], clock: Clock, seconds: float) -> list[Attempt]:
    """From the loosest cell to the tightest, each from the basis of the one before."""
    solver = Solver(clock.at_most(seconds))
    attempts, plans, bound = list[Attempt](), list(known), 0.0
    for done, year in enumerate(years):
        start = None
        if bound < inf:
            start = next((p for p in sorted(plans, key=lambda plan: plan.cost) if allowed(year, p)), None)
        # The looser cell's plan is as good as a new solve would be, if it keeps this cell's limits too.
        settled = start is not None and bool(attempts) and start is attempts[-1].plan
        if bound == inf or settled or solver.clock.stopped():
            attempts.append(Attempt(start, bound))
            continue
        attempt = solver.part(0.5 if done < len(years) - 1 else 1).best(year, COST, start)
        bound = max(bound, attempt.bound)
        attempts.append(replace(attempt, bound=bound))
        if attempt.plan is not None and attempt.plan is not start:
            plans.append(attempt.plan)
    return attempts


def shared_out(cells: dict[Pair, Attempt]) -> dict[Pair, Attempt]:
    def tighter(a: Pair, b: Pair) -> bool:
        return a[0] <= b[0] and a[1] <= b[1]

    shared = {}
    for pair, attempt in cells.items():
        plans = [other.plan for at, other in cells.items() if tighter(at, pair) and other.plan is not None]
        bound = max(other.bound for at, other in cells.items() if tighter(pair, at))
        shared[pair] = replace(
            attempt, plan=min(plans, key=lambda plan: plan.cost, default=None), bound=bound
        )
    return shared
