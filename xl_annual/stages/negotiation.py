"""Prices the limits for a negotiation: the table, the trade-off curve, and what each rule costs."""

from collections.abc import Callable
from dataclasses import replace

from xl_annual.domain.audit import audit
from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Cell, NegotiationTable, Outcome
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.settings import LIMITS, field_of
from xl_annual.domain.year import Year, year_of
from xl_annual.stages.curve import trade_off
from xl_annual.stages.plans import Attempt, Plan, best_of, proven
from xl_annual.stages.prices import COST, Prices, prices_of
from xl_annual.stages.rule_prices import rule_prices
from xl_annual.stages.run import Run, running
from xl_annual.stages.table import Pair, cell_year, number, shared_out, solve_cells


def negotiate(problem: Problem, control: Control | None = None, *, price_rules: bool = True) -> Outcome:
    named = year_of(problem, replanning=True)
    # Jobs may leave this machine, so they get a year in which people are numbers.
    year = year_of(problem.anonymous(), replanning=True)
    with running(problem, control) as run:
        run.progress("Finding the least cost, with and without the limits", 0.02)
        prices = prices_of(run.solver.part(0.3), year)
        if prices.free.plan is None and not prices.free.impossible:
            prices = prices_of(run.solver, year)
        if prices.free.plan is None:
            raise run.failure(problem.without_limits(), replanning=True, impossible=prices.free.impossible)

        table = None
        if problem.negotiation_rows and problem.negotiation_columns:
            axes = problem.negotiation_rows, problem.negotiation_columns
            cells, prices = _cells(run, prices, *axes)
            table = _table(run, named, *axes, cells)

        limited, curve, rules = prices.limited.plan, [], []
        if limited is not None and problem.trade_off_margins:
            progress = _phase(run, "Drawing the trade-off curve", 0.6, 0.8)
            curve = trade_off(run.solver.part(0.6), year, limited, progress)
        if limited is not None and price_rules:
            rules = rule_prices(run.solver, year, prices.limited, _phase(run, "Pricing each rule", 0.8, 1.0))
        return Outcome(
            command="negotiate",
            year=named,
            stages=tuple(prices.stages),
            keep=audit(named, named.kept),
            table=table,
            curve=tuple(curve),
            rule_prices=tuple(rules),
            reasons=run.reasons(problem, replanning=True) if prices.limited.impossible else (),
            stopped=run.stopped,
            seconds=run.seconds,
        )


def _phase(run: Run, step: str, first: float, last: float) -> Callable[[float], None]:
    run.progress(step, first)
    return lambda done: run.progress(step, first + done * (last - first))


def _cells(run: Run, prices: Prices, rows: Axis, columns: Axis) -> tuple[dict[Pair, Attempt], Prices]:
    """The table and stages 1 and 2 are one family of problems, so they share plans and bounds too."""
    year, free = prices.year, prices.free
    kept = Plan(year.kept, prices.keep) if prices.keep.passed else None
    known = [plan for plan in (free.plan, prices.limited.plan, kept) if plan is not None]
    progress = _phase(run, "Filling the negotiation table", 0.1, 0.6)
    cells = solve_cells(run.solver.part(0.6), year, rows, columns, known, progress)

    settings = year.problem.settings
    as_set = (
        number(getattr(settings, field_of(rows.limit))),
        number(getattr(settings, field_of(columns.limit))),
    )
    own = cells.get(as_set, prices.limited)
    cells[as_set] = replace(
        prices.limited,
        plan=best_of(year, COST, prices.limited.plan, own.plan),
        bound=max(own.bound, prices.limited.bound),
    )
    cells = shared_out(
        {pair: replace(cell, bound=max(cell.bound, free.bound)) for pair, cell in cells.items()}
    )
    plans = [cell.plan for cell in cells.values() if cell.plan is not None]
    free = replace(free, plan=min([*known, *plans], key=lambda plan: plan.cost))
    unlimited = (number(None), number(None))
    others = (
        getattr(settings, field_of(limit)) for limit in LIMITS if limit not in (rows.limit, columns.limit)
    )
    if unlimited in cells and all(value is None for value in others):
        free = cells[unlimited] = replace(free, bound=cells[unlimited].bound)
    return cells, replace(prices, free=free, limited=cells[as_set])


def _table(run: Run, year: Year, rows: Axis, columns: Axis, cells: dict[Pair, Attempt]) -> NegotiationTable:
    def cell(pair: Pair) -> Cell:
        attempt = cells[pair]
        if attempt.plan is not None:
            return Cell("solved", proven(attempt.plan.cost, attempt.bound))
        if not attempt.impossible:
            return Cell("out of time")
        return Cell(
            "impossible", reasons=run.reasons(cell_year(year, rows, columns, pair).problem, replanning=True)
        )

    grid = tuple(tuple(cell((number(r), number(c))) for c in columns.values) for r in rows.values)
    return NegotiationTable(rows, columns, grid)
