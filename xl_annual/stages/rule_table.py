"""The negotiation table where an axis changes the year itself: a rule, a price, or the weeks of notice.

Each cell is a problem of its own, with its own proof. Plans pass between cells by being judged again, which
makes the table monotone. Bounds pass only along a limit on changes: easing a rule can take away an allowance
for what past weeks have broken, or for what a step cannot reach, and then the problems do not nest.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import inf

from xl_annual.audit import keeps_rules, staff_costs
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import msgid
from xl_annual.rules.together import without_limits
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.stages.axes import Lever, lever_of, set_to
from xl_annual.stages.deals import plan_under
from xl_annual.stages.outward import Pair, Solved, nearer, solve_outward, steps_between
from xl_annual.stages.plans import Attempt, Plan, allowed, judged
from xl_annual.stages.prices import Prices, least_cost, or_kept, with_shortfall_of
from xl_annual.stages.run import Run
from xl_annual.stages.solving import Solver
from xl_annual.stages.table import number

Order = dict[Pair, list[Pair]]  # for each cell, those of its row and column that are no tighter


@dataclass(frozen=True)
class Grid:
    levers: tuple[Lever, Lever]
    values: tuple[tuple[float, ...], ...]  # of the rows and of the columns; inf is a blank

    @classmethod
    def of(cls, problem: Problem, rows: Axis, columns: Axis) -> "Grid":
        values = tuple(tuple(dict.fromkeys(map(number, axis.values))) for axis in (rows, columns))
        return cls((lever_of(problem, rows), lever_of(problem, columns)), values)

    @property
    def pairs(self) -> list[Pair]:
        return list(product(self.values[0], self.values[1]))

    @property
    def of_general_limits(self) -> bool:
        return all(lever.is_general_limit for lever in self.levers)

    def as_set(self, problem: Problem) -> Pair:
        return number(self.levers[0].cell.now(problem)), number(self.levers[1].cell.now(problem))

    def problem_at(self, problem: Problem, pair: Pair) -> Problem:
        return set_to(problem, self.levers, [None if value == inf else value for value in pair])

    def year_at(self, year: Year, pair: Pair) -> Year:
        """It pays for demand from the same week as `year`, whoever is frozen."""
        own = year_of(self.problem_at(year.problem, pair), replanning=year.replanning)
        return replace(own, closed_weeks=year.closed_weeks)

    def first_paid(self, year: Year) -> int:
        """The `closed_weeks` on which all the cells and the year as set can be compared."""
        if not year.replanning or all(lever.spec.is_limit for lever in self.levers):
            return year.closed_weeks
        problems = (self.problem_at(year.problem, pair) for pair in self.pairs)
        years = (year_of(problem, replanning=True, present=year.attendance) for problem in problems)
        return min(year.closed_weeks, *(each.closed_weeks for each in years))

    def steps(self, problem: Problem) -> dict[Pair, tuple[int, int]]:
        """For each cell and axis, how many values lie on the way to it from the one that is set."""
        away = []
        for lever, values in zip(self.levers, self.values, strict=True):
            cases = (lever.set_to(problem, None if value == inf else value) for value in values)
            now, *ranks = (number(lever.looseness(case)) for case in (problem, *cases))
            counts = (steps_between(ranks, now, rank) for rank in ranks)
            away.append(dict(zip(values, counts, strict=True)))
        return {pair: (away[0][pair[0]], away[1][pair[1]]) for pair in self.pairs}

    def beside(self, pair: Pair) -> Iterator[tuple[int, Pair]]:
        """The other cells of its column and its row, each with the axis on which it differs."""
        yield from ((0, (value, pair[1])) for value in self.values[0] if value != pair[0])
        yield from ((1, (pair[0], value)) for value in self.values[1] if value != pair[1])


@dataclass(eq=False)
class _Case:
    year: Year  # with the shortfalls that its plan needs
    attempt: Attempt

    def take(self, plan: Plan) -> bool:
        """Adopts another cell's plan, if it keeps this cell's rules and costs less under them."""
        own = self.attempt.plan
        to_beat = inf if own is None else own.cost - own.hair
        if self.attempt.impossible or _price(self.year, plan) >= to_beat:
            return False
        if not keeps_rules(self.year, plan.hours):
            return False
        again = judged(self.year, plan.hours)
        if better := again.verdict.passed and again.cost < to_beat:
            self.attempt = replace(self.attempt, plan=again)
        return better


def priced_rule_cells(
    run: Run, prices: Prices, grid: Grid, deals: dict[Pair, Floats], progress: Callable[[float], None]
) -> tuple[dict[Pair, Attempt], Order, Prices]:
    """`deals` are the plans that an earlier negotiation showed for these very cells."""
    year, as_set = prices.year, grid.as_set(prices.year.problem)
    years = {pair: grid.year_at(year, pair) for pair in grid.pairs}
    ranks = {pair: [lever.looseness(years[pair].problem) for lever in grid.levers] for pair in years}
    limited = _Case(prices.limited_year, prices.limited)
    free = _Case(replace(year, problem=without_limits(year.problem)), prices.free)
    starts = [year.kept, *(a.plan.hours for a in (prices.limited, prices.free) if a.plan is not None)]
    links = {
        pair: (years[pair], [*starts, *([deals[pair]] if pair in deals else [])])
        for pair in years
        if pair != as_set
    }
    solved = _solve_cells(run, prices, grid, links, ranks, progress)
    run.note(msgid("filling the negotiation table"), *solved.values())
    cases = {
        pair: _Case(with_shortfall_of(years[pair], solved[pair]), solved[pair]) if pair in solved else limited
        for pair in years
    }
    _pass_plans(grid, cases, [limited, free] if year.replanning else [limited])
    _pass_bounds(grid, cases, ranks)
    prices = replace(prices, limited=limited.attempt, free=(free if year.replanning else limited).attempt)
    shown = {pair: _Case(case.year, _or_kept(case)) for pair, case in cases.items()}
    order = {
        pair: [
            other
            for k, other in grid.beside(pair)
            if _is_looser(shown[other], shown[pair], ranks[other][k], ranks[pair][k])
        ]
        for pair in shown
    }
    return {pair: case.attempt for pair, case in shown.items()}, order, prices


def figures_in(order: Order, cells: dict[Pair, Attempt]) -> dict[Pair, float]:
    """Each plan's cost. Even where a plan could not be passed on, no cell is cheaper than a looser one."""
    costs = {pair: cell.plan.total for pair, cell in cells.items() if cell.plan is not None}
    while True:
        raised = {at: max([cost, *(costs[o] for o in order[at] if o in costs)]) for at, cost in costs.items()}
        if raised == costs:
            return costs
        costs = raised


Link = tuple[Year, list[Floats]]  # a cell, and hours to start from
Ranks = dict[Pair, list[float | None]]


def _solve_cells(
    run: Run,
    prices: Prices,
    grid: Grid,
    links: dict[Pair, Link],
    ranks: Ranks,
    progress: Callable[[float], None],
) -> dict[Pair, Attempt]:
    steps = grid.steps(prices.year.problem)
    as_set = Solved(prices.limited, dict(run.solver.bases))
    done = {pair: as_set for pair in grid.pairs if pair not in links}
    # The cell with no limits, if there is one, is stage 1.
    unlimited = without_limits(prices.year.problem).settings
    free = (pair for pair, (year, _) in links.items() if year.problem.settings == unlimited)
    done |= dict.fromkeys(free if prices.year.replanning else (), replace(as_set, attempt=prices.free))

    def arguments(pair: Pair) -> tuple[object, ...]:
        # The nearest along a limit comes first: it shares most of the matrix.
        inward = sorted(
            nearer(steps, pair),
            key=lambda each: (not grid.levers[each[0]].spec.is_limit, -steps[each[1]][each[0]]),
        )
        limits = [(k, at) for k, at in inward if grid.levers[k].spec.is_limit]
        looser = [done[at].attempt for k, at in limits if number(ranks[at][k]) >= number(ranks[pair][k])]
        nearest = [done[at] for at in dict(reversed(inward)).values()]
        year, starts = links[pair]
        hours = [*starts, *(each.attempt.plan.hours for each in nearest if each.attempt.plan)]
        bases = (done[inward[0][1]] if inward else as_set).bases
        return year, hours, looser, bases

    solve_outward(run, steps, done, _solve_cell, arguments, progress)
    return {pair: done[pair].attempt for pair in links}


def _solve_cell(
    year: Year,
    starts: list[Floats],
    looser: list[Attempt],
    bases: dict[str, Basis | None],
    clock: Clock,
    seconds: float,
) -> Solved:
    """Under a looser limit, a lack of plans or a plan that keeps this limit too spares the solve."""
    solver = Solver(clock.at_most(seconds), bases=dict(bases), one_of_many=True)
    attempt = next((each for each in looser if each.impossible or allowed(year, each.plan)), None)
    if attempt is None and solver.clock.stopped():
        attempt = Attempt(None)
    elif attempt is None:
        distinct = {hours.tobytes(): hours for hours in starts}.values()
        attempt = least_cost(solver, year, [plan for hours in distinct if (plan := plan_under(year, hours))])
    return Solved(attempt, solver.bases)


def _pass_plans(grid: Grid, cases: dict[Pair, _Case], references: Sequence[_Case]) -> None:
    """Both ways along each row and column, so a blank gets its due wherever it lies on the axis."""
    offers = {
        case: [*(cases[at] for _, at in grid.beside(pair)), *references] for pair, case in cases.items()
    }
    offers |= {case: [*cases.values(), *references] for case in references}
    tried: set[tuple[_Case, Plan]] = set()
    moved = True
    while moved:
        moved = False
        for case, others in offers.items():
            for plan in [other.attempt.plan for other in others if other is not case]:
                if plan is not None and (case, plan) not in tried:
                    tried.add((case, plan))
                    moved |= case.take(plan)


def _pass_bounds(grid: Grid, cases: dict[Pair, _Case], ranks: Ranks) -> None:
    """A cell whose limits leave more hours unworked is another problem."""
    for pair, case in cases.items():
        for k, at in grid.beside(pair):
            own, other = case.attempt, cases[at].attempt
            if not grid.levers[k].spec.is_limit or number(ranks[at][k]) < number(ranks[pair][k]):
                continue
            alike = own.plan is not None and other.shortfall >= own.shortfall - SUM_TOLERANCE
            if (own.plan is None) if other.impossible else alike:
                case.attempt = replace(own, bound=max(own.bound, other.bound))


def _or_kept(case: _Case) -> Attempt:
    kept = plan_under(case.year, case.year.kept) if case.year.replanning else None
    return or_kept(case.year, [kept] if kept else [], case.attempt)


def _is_looser(one: _Case, other: _Case, rank: float | None, other_rank: float | None) -> bool:
    """A blank that no declaration places is placed by what it makes of its neighbour's plan."""
    if rank is not None and other_rank is not None:
        return rank >= other_rank
    mine, theirs = one.attempt.plan, other.attempt.plan
    return bool(mine and theirs and _suits(one.year, theirs) and not _suits(other.year, mine))


def _suits(year: Year, plan: Plan) -> bool:
    """Whether it is valid there too, shortfalls aside, and no dearer."""
    lenient = year.with_terms(shortfall=year.terms.hours_due.clip(0))
    return _price(year, plan) <= plan.cost + plan.hair and keeps_rules(lenient, plan.hours)


def _price(year: Year, plan: Plan) -> float:
    """Covering demand with the same hours costs the same in every cell, so it needs no solve."""
    return float(plan.cost - plan.verdict.staff_costs.sum() + staff_costs(year, plan.hours).sum())
