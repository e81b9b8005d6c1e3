"""The negotiation table: the least cost under every pair of values of two limits.

A tighter cell's plan is valid in every looser cell, and a looser cell's bound holds in every tighter one.
Passing both along makes the table monotone, and spares many solves.
"""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.problem import Axis
from xl_annual.domain.year import Year
from xl_annual.languages import msgid
from xl_annual.rules.together import LIMITS
from xl_annual.solver.clock import Clock
from xl_annual.stages.plans import Attempt, Plan, best_of
from xl_annual.stages.prices import COST, Prices, cheapest, cheapest_allowed, or_kept, under, within_limits
from xl_annual.stages.run import Run
from xl_annual.stages.solving import Solver

Pair = tuple[float, float]  # a row's value and a column's; inf is no limit


def number(value: float | None) -> float:
    return inf if value is None else value


def cell_year(year: Year, rows: Axis, columns: Axis, pair: Pair) -> Year:
    values = (None if value == inf else value for value in pair)
    return under(year, **dict(zip((rows.limit, columns.limit), values, strict=True)))


def priced_cells(
    run: Run, prices: Prices, rows: Axis, columns: Axis, progress: Callable[[float], None]
) -> tuple[dict[Pair, Attempt], Prices]:
    """The table and stages 1 and 2 are one family of problems, so they share plans and bounds too."""
    year, free, settings = prices.year, prices.free, prices.year.problem.settings
    known = [*prices.known, *(a.plan for a in (free, prices.limited) if a.plan is not None)]
    as_set = (
        number(settings[rows.limit]),
        number(settings[columns.limit]),
    )
    unlimited, solved = (number(None), number(None)), {as_set: prices.limited}
    others = (settings[limit] for limit in LIMITS if limit not in (rows.limit, columns.limit))
    if only_these := all(value is None for value in others):
        solved = {unlimited: free} | solved
    cells = _solve_cells(run.solver.part(0.6), year, rows, columns, known, solved, progress)
    run.note(msgid("filling the negotiation table"), *cells.values())

    alike = {at: cell for at, cell in cells.items() if cell.shortfall <= free.shortfall}
    cells = _shared_out(
        cells | {at: replace(cell, bound=max(cell.bound, free.bound)) for at, cell in alike.items()}
    )
    free = replace(free, plan=best_of(year, COST, free.plan, *(cell.plan for cell in alike.values())))
    prices = replace(prices, free=cells[unlimited] if only_these else free, limited=cells[as_set])
    lenient = year.with_terms(shortfall=year.terms.hours_due.clip(0))
    shown = {
        at: or_kept(
            cell_year(lenient if cell.shortfall > free.shortfall else year, rows, columns, at), known, cell
        )
        for at, cell in cells.items()
    }
    return shown, prices


def _solve_cells(
    solver: Solver,
    year: Year,
    rows: Axis,
    columns: Axis,
    known: list[Plan],
    solved: dict[Pair, Attempt],
    progress: Callable[[float], None],
) -> dict[Pair, Attempt]:
    """`known` plans may keep some cells' limits. `solved` pairs need no solve, nor be in the table."""
    down, across = (
        sorted({number(value) for value in axis.values}, reverse=True) for axis in (rows, columns)
    )
    # Cells that share their weekly ranges share most of their matrix, so they make the best chain.
    if rows.limit == "MaxWeeklyChange" or len(across) < min(len(down), 2):
        chains = [[(r, c) for c in across] for r in down]
    else:
        chains = [[(r, c) for r in down] for c in across]
    links = [[(cell_year(year, rows, columns, pair), solved.get(pair)) for pair in chain] for chain in chains]
    share = min(1.0, 2 * solver.workers.width / len(chains))
    jobs = [(chain, known, solver.clock, share * solver.clock.seconds_left) for chain in links]
    answers = solver.workers.run(_solve_chain, jobs, solver.clock, lambda done: progress(done / len(jobs)))
    solver.clock.stopped()  # notes a deadline that passed on another machine
    cells = {
        pair: attempt
        for chain, attempts in zip(chains, answers, strict=True)
        for pair, attempt in zip(chain, attempts or [Attempt(None)] * len(chain), strict=True)
    }
    return _shared_out(cells | solved)


def _solve_chain(
    links: list[tuple[Year, Attempt | None]], known: list[Plan], clock: Clock, seconds: float
) -> list[Attempt]:
    """From the loosest cell to the tightest, each from the basis of the one before."""
    solver = Solver(clock.at_most(seconds), one_of_many=True)
    attempts, plans, looser = list[Attempt](), list(known), Attempt(None)
    for done, (year, attempt) in enumerate(links):
        if attempt is None and looser.impossible:
            attempt = Attempt(None, inf)
        elif attempt is None:
            start = cheapest_allowed(year, plans)
            # The looser cell's plan is as good as a new solve would be, if it keeps this cell's limits too.
            if (start is not None and start is looser.plan) or solver.clock.stopped():
                attempt = Attempt(start, shortfall=year.terms.shortfall.sum())
            else:
                attempt = within_limits(
                    solver.part(0.5 if done < len(links) - 1 else 1), year, plans, cheapest
                )
        attempts.append(looser := attempt)
        if attempt.plan is not None and attempt.plan not in plans:
            plans.append(attempt.plan)
    return attempts


def _shared_out(cells: dict[Pair, Attempt]) -> dict[Pair, Attempt]:
    """A cell whose limits leave more hours unworked is another problem: it shares only a lack of plans."""
    shared = {}
    for pair, attempt in cells.items():
        alike = {
            at: other for at, other in cells.items() if other.shortfall <= attempt.shortfall + SUM_TOLERANCE
        }
        plans = [other.plan for at, other in alike.items() if _tighter(at, pair) and other.plan is not None]
        bound = max(
            other.bound
            for at, other in cells.items()
            if _tighter(pair, at)
            and (other.impossible or other.shortfall >= attempt.shortfall - SUM_TOLERANCE)
        )
        shared[pair] = replace(
            attempt, plan=min(plans, key=lambda plan: plan.cost, default=None), bound=bound
        )
    return shared


def figures_of(cells: dict[Pair, Attempt]) -> dict[Pair, float]:
    """Each plan's cost. Even where a plan could not be passed on, no cell is cheaper than a looser one."""
    costs = {pair: cell.plan.total for pair, cell in cells.items() if cell.plan is not None}
    return {pair: max(cost for at, cost in costs.items() if _tighter(pair, at)) for pair in costs}


def _tighter(one: Pair, other: Pair) -> bool:
    return one[0] <= other[0] and one[1] <= other[1]
