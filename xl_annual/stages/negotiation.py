"""Prices the limits for a negotiation: the table, the trade-off curve, and what each rule costs."""

from collections.abc import Callable
from dataclasses import replace

from xl_annual.algebra.aim import Aim
from xl_annual.audit import audit
from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Cell, CurvePoint, NegotiationTable, Outcome
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import msgid, tr
from xl_annual.rules.together import without_limits
from xl_annual.stages.curve import trade_off
from xl_annual.stages.deals import kept_deals, known_plans, question
from xl_annual.stages.plans import Attempt, Plan, allowed, proven
from xl_annual.stages.prices import COST, Prices, or_kept, prices_of
from xl_annual.stages.rule_prices import rule_prices
from xl_annual.stages.run import Run, running
from xl_annual.stages.table import Pair, cell_year, figures_of, number, priced_cells


def negotiate(problem: Problem, control: Control | None = None, *, price_rules: bool = True) -> Outcome:
    named = year_of(problem, replanning=True)
    # Jobs may leave this machine, so they get a year in which people are numbers.
    year = year_of(replace(problem.anonymous(), deals=problem.deals), replanning=True)
    known, year = known_plans(year), replace(year, problem=problem.anonymous())
    with running(problem, control) as run:
        run.progress(tr("Finding the least cost, with and without the limits"), 0.02)
        prices = prices_of(run, 0.3, year, known)
        if prices.free.plan is None:
            raise run.failure(without_limits(problem), prices.free, replanning=True)

        known, table, cells = prices.known, None, dict[Pair, Attempt]()
        if problem.negotiation_rows and problem.negotiation_columns:
            axes = problem.negotiation_rows, problem.negotiation_columns
            progress = _phase(run, tr("Filling the negotiation table"), 0.1, 0.6)
            cells, prices = priced_cells(run, prices, *axes, progress)
            table = _table(run, named, *axes, cells)
        year, least = prices.limited_year, prices.limited
        prices = replace(prices, free=or_kept(year, known, prices.free), limited=or_kept(year, known, least))

        limited, points, rules = prices.limited.plan, dict[float, Attempt](), []
        if limited is not None and problem.trade_off_margins:
            progress = _phase(run, tr("Drawing the trade-off curve"), 0.6, 0.8)
            points = trade_off(run.solver.part(0.6), year, limited, known, progress)
            run.note(msgid("drawing the trade-off curve"), *points.values())
            if calm := points.get(0.0, Attempt(None)).plan:
                prices, cells, table = _giving_way(year, limited, calm, prices, cells, table)
        if limited is not None and price_rules:
            rules = rule_prices(run, year, least, _phase(run, tr("Pricing each rule"), 0.8, 1.0))
        answers = [(question(cell_year(named, *axes, at)), a.plan) for at, a in cells.items() if a.plan]
        answers += [(question(named, margin), a.plan) for margin, a in points.items() if a.plan]
        named = replace(named, terms=year.terms, problem=replace(problem, deals=kept_deals(named, answers)))
        return Outcome(
            command="negotiate",
            year=named,
            stages=tuple(prices.stages),
            keep=audit(named, named.kept),
            table=table,
            curve=tuple(_point(run, year, m, points[m]) for m in problem.trade_off_margins if points),
            rule_prices=tuple(rules),
            reasons=run.reasons(problem, replanning=True) if prices.limited.impossible else (),
            stopped=run.stopped,
            setbacks=tuple(run.setbacks),
            seconds=run.seconds,
        )


def _giving_way(
    year: Year,
    least: Plan,
    calm: Plan,
    prices: Prices,
    cells: dict[Pair, Attempt],
    table: NegotiationTable | None,
) -> tuple[Prices, dict[Pair, Attempt], NegotiationTable | None]:
    """A replan with no margin takes the curve's plan. If that is a trifle dearer, it is the price to show."""
    if calm.keeps(Aim("cost", least.cost)):
        return prices, cells, table

    def shown(case: Year, attempt: Attempt) -> Attempt:
        same = attempt.plan is not None and abs(attempt.plan.cost - least.cost) <= least.hair
        return replace(attempt, plan=calm) if same and allowed(case, calm) else attempt

    prices = replace(prices, free=shown(year, prices.free), limited=shown(year, prices.limited))
    if table is None:
        return prices, cells, table
    cells = {at: shown(cell_year(year, table.rows, table.columns, at), cell) for at, cell in cells.items()}
    costs = figures_of(cells)
    grid = tuple(
        tuple(
            replace(cell, cost=replace(cell.cost, value=costs[number(r), number(c)])) if cell.cost else cell
            for c, cell in zip(table.columns.values, row, strict=True)
        )
        for r, row in zip(table.rows.values, table.cells, strict=True)
    )
    return prices, cells, replace(table, cells=grid)


def _phase(run: Run, step: str, first: float, last: float) -> Callable[[float], None]:
    run.progress(step, first)
    return lambda done: run.progress(step, first + done * (last - first))


def _table(run: Run, year: Year, rows: Axis, columns: Axis, cells: dict[Pair, Attempt]) -> NegotiationTable:
    costs = figures_of(cells)

    def cell(pair: Pair) -> Cell:
        attempt = cells[pair]
        if attempt.plan is not None:
            return Cell("solved", proven(year, COST, costs[pair], attempt.bound))
        if not attempt.impossible:
            return Cell(run.unsolved(attempt))
        return Cell(
            "impossible", reasons=run.reasons(cell_year(year, rows, columns, pair).problem, replanning=True)
        )

    grid = tuple(tuple(cell((number(r), number(c))) for c in columns.values) for r in rows.values)
    return NegotiationTable(rows, columns, grid)


def _point(run: Run, year: Year, margin: float, attempt: Attempt) -> CurvePoint:
    if (plan := attempt.plan) is None:
        return CurvePoint(margin, run.unsolved(attempt))
    return CurvePoint(margin, "solved", plan.total, proven(year, Aim("change"), plan.change, attempt.bound))
