"""The negotiation table: the least cost under every pair of values of two limits.

A tighter cell's plan is valid in every looser cell, and a looser cell's bound holds in every tighter one.
Passing both along makes the table monotone, and spares many solves.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from math import inf
from operator import mul

from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.problem import Axis
from xl_annual.domain.year import Year
from xl_annual.languages import msgid
from xl_annual.rules.together import LIMITS
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.stages.outward import Pair, Solved, nearer, solve_outward, steps_between
from xl_annual.stages.plans import Attempt, Plan, best_of
from xl_annual.stages.prices import COST, Prices, cheapest, cheapest_allowed, or_kept, under, within_limits
from xl_annual.stages.run import Run
from xl_annual.stages.solving import Solver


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
    unlimited, solved = (inf, inf), {as_set: Solved(prices.limited, dict(run.solver.bases))}
    others = (settings[limit] for limit in LIMITS if limit not in (rows.limit, columns.limit))
    if only_these := all(value is None for value in others):
        solved = {unlimited: Solved(free)} | solved
    cells = _solve_cells(run, year, rows, columns, known, solved, progress)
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
    run: Run,
    year: Year,
    rows: Axis,
    columns: Axis,
    known: list[Plan],
    done: dict[Pair, Solved],
    progress: Callable[[float], None],
) -> dict[Pair, Attempt]:
    """`known` plans may keep some cells' limits. `done` pairs need no solve, nor be in the table."""
    axes, settings = (rows, columns), year.problem.settings
    values = [list(dict.fromkeys(map(number, axis.values))) for axis in axes]
    as_set = number(settings[rows.limit]), number(settings[columns.limit])

    def steps(start: Pair, end: Pair) -> list[int]:
        return list(map(steps_between, values, start, end))

    def unlike(pair: Pair, other: Pair) -> tuple[bool, float]:
        """A blank takes rows out of the matrix, and another weekly range changes most of it."""
        weights = (2.5 if axis.limit == "MaxWeeklyChange" else 1.0 for axis in axes)
        shape = any((one == inf) != (two == inf) for one, two in zip(pair, other, strict=True))
        return shape, sum(map(mul, weights, steps(other, pair)))

    def arguments(pair: Pair) -> tuple[object, ...]:
        before = [*(at for _, at in nearer(away, pair)), *given]
        found = {at: done[at].attempt for at in before}
        looser, tighter = ([a for at, a in found.items() if _tighter(*(pair, at)[::way])] for way in (1, -1))
        plans = dict.fromkeys([*known, *(each.plan for each in (*tighter, *looser) if each.plan)])
        nearest = min((at for at in before if done[at].bases), key=partial(unlike, pair), default=as_set)
        return cell_year(year, rows, columns, pair), list(plans), looser, tighter, done[nearest].bases

    away, given = {pair: steps(as_set, pair) for pair in product(values[0], values[1])}, list(done)
    solve_outward(run, away, done, _solve_cell, arguments, progress)
    return _shared_out({pair: done[pair].attempt for pair in (*away, *given)})


def _solve_cell(
    year: Year,
    plans: list[Plan],
    looser: list[Attempt],
    tighter: list[Attempt],
    bases: dict[str, Basis | None],
    clock: Clock,
    seconds: float,
) -> Solved:
    if any(each.impossible for each in looser):
        return Solved(Attempt(None, inf))
    solver = Solver(clock.at_most(seconds), bases=dict(bases), one_of_many=True)
    start, shortfall = cheapest_allowed(year, plans), year.terms.shortfall.sum()
    bound = max((each.bound for each in looser if each.shortfall >= shortfall), default=0.0)
    # A looser cell's plan is as good as a new solve would be, if it keeps this cell's limits too.
    if solver.clock.stopped() or (start and any(each.plan is start for each in looser)):
        return Solved(Attempt(start, bound, shortfall=shortfall))
    # And so is a tighter cell's, if it is proven by a bound that holds here too.
    same = [each for each in tighter if start and each.plan is start and each.shortfall <= shortfall]
    attempt = within_limits(solver.easing(year, same), year, [start] if start else plans, cheapest)
    return Solved(attempt, solver.bases)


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
