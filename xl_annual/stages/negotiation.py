"""Prices an agreement for a negotiation: the table, the trade-off curve, and what each rule costs.

With no previous plan, it is the year's first plan that is priced.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from xl_annual.algebra.aim import Aim
from xl_annual.audit import audit
from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Cell, CurvePoint, NegotiationTable, Outcome, Proven
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.reasons import Reason
from xl_annual.domain.words import week_list
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import language, msgid, speaking, tr
from xl_annual.rules.cover.terms import Ways
from xl_annual.rules.together import cell_name, without_limits
from xl_annual.stages.axes import frozen_for_all
from xl_annual.stages.curve import trade_off
from xl_annual.stages.deals import agreed, kept_deals, known_plans, question
from xl_annual.stages.holidays import with_holidays
from xl_annual.stages.memory import Memory
from xl_annual.stages.outward import Pair
from xl_annual.stages.plans import Attempt, Plan, allowed, proven
from xl_annual.stages.prices import COST, Prices, or_kept, prices_of
from xl_annual.stages.rule_prices import rule_prices
from xl_annual.stages.rule_table import Grid, figures_in, priced_rule_cells
from xl_annual.stages.run import Run, running
from xl_annual.stages.table import cell_year, figures_of, number, priced_cells

Cells = dict[Pair, Attempt]


@dataclass(frozen=True)
class _Filled:
    """A table with the plans behind it."""

    table: NegotiationTable
    cells: Cells
    year_at: Callable[[Year, Pair], Year]
    figures: Callable[[Cells], dict[Pair, float]]
    as_set: list[Pair]  # the cells that are under the rules as set, whatever their limits


def negotiate(
    problem: Problem,
    control: Control | None = None,
    *,
    price_rules: bool = True,
    memory: Memory | None = None,
) -> Outcome:
    """A table leaves what it has learnt in `memory`, in place of what was there."""
    rows, columns = problem.negotiation_rows, problem.negotiation_columns
    grid = Grid.of(problem, rows, columns) if rows and columns else None
    of_rules = grid is not None and not grid.of_general_limits
    with running(problem, control) as run:
        replanning = problem.previous_plan is not None
        problem = with_holidays(run, problem, replanning=replanning, wishes=replanning).problem
        named, year, known = _years(problem, grid)
        if year.replanning:
            run.progress(tr("Finding the least cost, with and without the limits"), 0.02)
        else:
            run.progress(tr("Finding the least cost"), 0.02)
        prices = prices_of(run, 0.3, year, known)
        # Where the rules as set allow no plan, a table of other rules may show the way out.
        if prices.free.plan is None and not (of_rules and prices.free.impossible):
            raise run.failure(without_limits(problem), prices.free, replanning=year.replanning)

        known, filled, bases = prices.known, None, dict(run.solver.bases)
        if grid and rows and columns:
            if control and control.filling:
                run = replace(run, found=_teller(named, prices, grid, rows, columns, control.filling))
            filled, prices = _fill(run, named, prices, grid, rows, columns)
        year, least = prices.limited_year, prices.limited
        prices = replace(prices, free=or_kept(year, known, prices.free), limited=or_kept(year, known, least))

        limited, points, rules = prices.limited.plan, dict[float, Attempt](), []
        if limited is not None and problem.trade_off_margins and year.replanning:
            progress = _phase(run, tr("Drawing the trade-off curve"), 0.6, 0.8)
            points = trade_off(run.solver.part(0.6), year, limited, known, progress)
            run.note(msgid("drawing the trade-off curve"), *points.values())
            if calm := points.get(0.0, Attempt(None)).plan:
                prices, filled = _giving_way(year, limited, calm, prices, filled)
        if limited is not None and price_rules:
            rules = rule_prices(run, year, least, _phase(run, tr("Pricing each rule"), 0.8, 1.0))
        cases = [(filled.year_at(named, at), a) for at, a in filled.cells.items() if a.plan] if filled else []
        answers = [(question(case), attempt.plan) for case, attempt in cases if attempt.plan]
        if memory and filled:
            memory.forget()
            memory.bases.update(bases)
            memory.learn(named, question(named), prices.limited, is_final=not run.stopped)
            for (case, attempt), (code, _) in zip(cases, answers, strict=True):
                memory.learn(case, code, attempt, is_final=not run.stopped)
        answers += [(question(named, margin), a.plan) for margin, a in points.items() if a.plan]
        deals = kept_deals(named, answers, in_full=of_rules)
        reasons = _reasons(run, named) if prices.limited.impossible else ()
        named = replace(named, terms=year.terms, problem=replace(problem, deals=deals))
        return Outcome(
            command="negotiate",
            year=named,
            stages=tuple(prices.stages),
            keep=audit(named, named.kept) if year.replanning else None,
            table=filled.table if filled else None,
            curve=tuple(_point(run, year, m, points[m]) for m in problem.trade_off_margins if points),
            rule_prices=tuple(replace(price, rule=cell_name(problem, price.edits[0])) for price in rules),
            reasons=reasons,
            stopped=run.stopped,
            setbacks=tuple(run.setbacks),
            seconds=run.seconds,
        )


def _years(problem: Problem, grid: Grid | None) -> tuple[Year, Year, tuple[Plan, ...]]:
    """Jobs may leave this machine, so they get the second year, in which people and rows are numbers."""
    replanning = problem.previous_plan is not None
    if grid and not replanning and any(lever.needs_previous_plan for lever in grid.levers):
        raise ValueError("An axis of limits on changes, or of FrozenWeeks, needs PreviousPlan.")
    named = year_of(problem, replanning=replanning)
    named = replace(named, closed_weeks=grid.first_paid(named)) if grid else named
    bare = replace(problem.anonymous(), negotiation_rows=None, negotiation_columns=None)
    bare = bare if replanning else without_limits(bare)
    year = year_of(replace(bare, deals=problem.deals), replanning=replanning)
    year = replace(year, closed_weeks=named.closed_weeks)
    return named, replace(year, problem=bare), known_plans(year)


def _fill(
    run: Run, named: Year, prices: Prices, grid: Grid, rows: Axis, columns: Axis
) -> tuple[_Filled, Prices]:
    progress = _phase(run, tr("Filling the negotiation table"), 0.1, 0.6)
    figures: Callable[[Cells], dict[Pair, float]]

    def year_at(year: Year, pair: Pair) -> Year:
        return cell_year(year, rows, columns, pair) if grid.of_general_limits else grid.year_at(year, pair)

    if grid.of_general_limits:
        cells, prices = priced_cells(run, prices, rows, columns, progress)
        figures, as_set = figures_of, list(cells)
    else:
        earlier = {at: agreed(year_at(named, at)) for at in grid.pairs if named.problem.deals}
        deals = {at: plan.hours for at, plan in earlier.items() if plan}
        cells, order, prices = priced_rule_cells(run, prices, grid, deals, progress)
        figures, as_set = partial(figures_in, order), [grid.as_set(named.problem)]
    costs = figures(cells)

    def cell(pair: Pair) -> Cell:
        attempt = cells[pair]
        if attempt.plan is not None:
            return Cell("solved", proven(named, COST, costs[pair], attempt.bound))
        if not attempt.impossible:
            return Cell(run.unsolved(attempt))
        return Cell("impossible", reasons=_reasons(run, year_at(named, pair)))

    return _Filled(_table(grid, rows, columns, cell), cells, year_at, figures, as_set), prices


def _table(grid: Grid, rows: Axis, columns: Axis, cell: Callable[[Pair], Cell]) -> NegotiationTable:
    shown = tuple(tuple(cell((number(r), number(c))) for c in columns.values) for r in rows.values)
    return NegotiationTable(rows, columns, shown, not all(lever.spec.is_limit for lever in grid.levers))


def _teller(
    named: Year, prices: Prices, grid: Grid, rows: Axis, columns: Axis, tell: Callable[[Outcome], None]
) -> Callable[[Pair, Attempt], None]:
    """Tells of the table with every cell pending, and returns what tells of it again with each new cell."""
    free = or_kept(prices.limited_year, prices.known, prices.free)
    begun = Outcome(command="negotiate", year=named, stages=tuple(replace(prices, free=free).stages))
    cells, turn, spoken = dict.fromkeys(grid.pairs, Cell("pending")), threading.Lock(), language()

    def show() -> None:
        with speaking(spoken):
            tell(replace(begun, table=_table(grid, rows, columns, cells.__getitem__)))

    def found(pair: Pair, attempt: Attempt) -> None:
        if attempt.plan is not None:
            cell = Cell("solved", Proven(attempt.plan.total, min(attempt.bound, attempt.plan.total)))
        else:
            cell = Cell("impossible" if attempt.impossible else "pending")
        with turn:
            if cells.get(pair, cell) != cell:
                cells[pair] = cell
                show()

    show()
    return found


def _reasons(run: Run, year: Year) -> tuple[Reason, ...]:
    """A replan overlooks demand in frozen weeks, so it could not say why a table that counts them fails."""
    frozen = range(year.closed_weeks + 1, frozen_for_all(year) + 1)
    breaches = audit(year, year.kept, even_temps=False).breaches if frozen else ()
    short = sorted({week for b in breaches if b.rule == "Demand" for week in b.weeks if week in frozen})
    if short and not Ways.of(year.problem.tasks).delay:
        message = tr(
            "The frozen hours cannot cover demand in {weeks}.", weeks=week_list(short, year.problem.settings)
        )
    else:
        reasons = run.reasons(year.problem, replanning=year.replanning)
        if reasons or not (frozen and Ways.of(year.problem.tasks).link_weeks) or run.stopped:
            return reasons
        short = list(frozen)
        message = tr(
            "The frozen hours of {weeks} leave too little stock, or too much backlog, for demand to be met.",
            weeks=week_list(short, year.problem.settings),
        )
    remedy = tr("Freeze fewer weeks, or allow more temps, or give the task a Shortage cost.")
    return (Reason((), tuple(short), ("FrozenWeeks", "Demand"), message, remedy, ()),)


def _giving_way(
    year: Year, least: Plan, calm: Plan, prices: Prices, filled: _Filled | None
) -> tuple[Prices, _Filled | None]:
    """A replan with no margin takes the curve's plan. If that is a trifle dearer, it is the price to show."""
    if calm.keeps(Aim("cost", least.cost)):
        return prices, filled

    def shown(case: Year, attempt: Attempt) -> Attempt:
        same = attempt.plan is not None and abs(attempt.plan.cost - least.cost) <= least.hair
        return replace(attempt, plan=calm) if same and allowed(case, calm) else attempt

    prices = replace(prices, free=shown(year, prices.free), limited=shown(year, prices.limited))
    if filled is None:
        return prices, None
    cells = {
        at: shown(filled.year_at(year, at), cell) if at in filled.as_set else cell
        for at, cell in filled.cells.items()
    }
    table, costs = filled.table, filled.figures(cells)
    grid = tuple(
        tuple(
            replace(cell, cost=replace(cell.cost, value=costs[number(r), number(c)])) if cell.cost else cell
            for c, cell in zip(table.columns.values, row, strict=True)
        )
        for r, row in zip(table.rows.values, table.cells, strict=True)
    )
    return prices, replace(filled, cells=cells, table=replace(table, cells=grid))


def _phase(run: Run, step: str, first: float, last: float) -> Callable[[float], None]:
    run.progress(step, first)
    return lambda done: run.progress(step, first + done * (last - first))


def _point(run: Run, year: Year, margin: float, attempt: Attempt) -> CurvePoint:
    if (plan := attempt.plan) is None:
        return CurvePoint(margin, run.unsolved(attempt))
    return CurvePoint(margin, "solved", plan.total, proven(year, Aim("change"), plan.change, attempt.bound))
