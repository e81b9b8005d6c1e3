"""The grids behind the heat map: each in plain labels for people, and under its name for programs."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from xl_annual.domain.outcome import Cell, NegotiationTable, Outcome, Proven
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.words import sentences
from xl_annual.languages import ENGLISH, msgid, speaking, tr
from xl_annual.report import figures
from xl_annual.report.labels import cell_label, cell_value
from xl_annual.report.words import cost_proof, money_in
from xl_annual.stages.axes import lever_of
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.layout import Value
from xl_annual.workbook.drawing.results.page import Page, finite

Shown = tuple[Value, str]  # with its mark

STATUSES = {
    "solved": msgid("solved"),
    "impossible": msgid("impossible"),
    "out of time": msgid("out of time"),
    "not found": msgid("not found"),
    "pending": msgid("pending…"),
}
_NO_BASE = {
    False: msgid("n/a: the cost with no limits is too small to be a base. Fill in WageBill for a share."),
    True: msgid("n/a: the cost as set is too small to be a base. Fill in WageBill for a share."),
}


class Side(NamedTuple):
    """An axis in words."""

    label: str
    values: list[str]
    now: str
    present: int | None  # where `now` is among the values


class _Grid(NamedTuple):
    name: str
    title: str
    show: Callable[[Proven], Shown]


def side_of(problem: Problem, axis: Axis) -> Side:
    lever = lever_of(problem, axis)
    now, blank = lever.cell.now(problem), lever.spec.default if lever.cell.column is None else None

    def held(value: float | None) -> object:
        return blank if value is None else round(value, 9)

    return Side(
        cell_label(problem, lever.cell),
        [cell_value(problem, lever.cell, value) for value in axis.values],
        cell_value(problem, lever.cell, now),
        next((at for at, value in enumerate(axis.values) if held(value) == held(now)), None),
    )


def add_labelled(page: Page, title: str, down: Side, across: Side, cells: list[list[Shown]]) -> None:
    """The two headings of the present deal are marked, where it is on the grid."""
    is_on = down.present is not None and across.present is not None

    def headings(side: Side) -> list[str]:
        return [
            f"{marks.PRESENT} {v}" if is_on and at == side.present else v for at, v in enumerate(side.values)
        ]

    page.skip()
    page.heading(title, 1 + len(across.values))
    page.add([f"{across.label} →", *headings(across)], marks.HEADER)
    page.add([f"{down.label} ↓", *[None] * len(across.values)], marks.HEADER)
    for heading, row in zip(headings(down), cells, strict=True):
        page.add([heading, *(finite(value) for value, _ in row)], marks.KEY + "".join(m for _, m in row))


def unpriced(cell: Cell) -> Shown:
    return tr(STATUSES[cell.status]), marks.FAULT if cell.status == "impossible" else marks.MUTED


def signs_of(price: figures.Price | None) -> tuple[bool, bool]:
    return (bool(price.affordable), bool(price.within_gap)) if price else (False, False)


def add_reference(page: Page, outcome: Outcome) -> None:
    """The proof of what prices are measured from. The summary on show may be that of another run."""
    if free := figures.reference(outcome):
        problem = outcome.year.problem
        cost = tr("Prices are measured from {cost}.", cost=money_in(problem.settings)(free.goal.value))
        page.note(sentences(cost, cost_proof(problem, free.goal)))


def add_readable_grids(page: Page, outcome: Outcome, table: NegotiationTable) -> None:
    """All but the one that the heat map shows."""
    down, across = (side_of(outcome.year.problem, axis) for axis in (table.rows, table.columns))
    costs, shares, _, prices, each = layout.DEAL_GRIDS
    left_out = (prices,) if figures.reference(outcome) else (costs, shares, prices, each)
    for grid in _grids(outcome, table):
        if grid.name not in left_out:
            add_labelled(page, grid.title, down, across, cells := _cells(table, grid))
            if grid.name == shares and any(value == tr("n/a") for row in cells for value, _ in row):
                page.note(tr(_NO_BASE[table.of_rules]))


def add_named_grids(page: Page, outcome: Outcome, table: NegotiationTable) -> None:
    """Programs read these, so their words are English in every workbook."""
    corner = layout.CORNER_SEPARATOR.join((table.rows.limit, table.columns.limit))
    down, across = (
        [names.NO_LIMIT if value is None else value for value in axis.values]
        for axis in (table.rows, table.columns)
    )
    for grid in _grids(outcome, table):
        with speaking(ENGLISH):
            cells = _cells(table, grid)
        page.skip()
        page.heading(grid.title, 1 + len(across))
        top = page.next_row
        page.add([corner, *across], marks.HEADER)
        for heading, row in zip(down, cells, strict=True):
            page.add([heading, *(finite(value) for value, _ in row)], marks.KEY + "".join(m for _, m in row))
        if grid.name:
            page.name(grid.name, top, 1 + len(across))


def _cells(table: NegotiationTable, grid: _Grid) -> list[list[Shown]]:
    return [[grid.show(cell.cost) if cell.cost else unpriced(cell) for cell in row] for row in table.cells]


def _grids(outcome: Outcome, table: NegotiationTable) -> Iterator[_Grid]:
    def priced(cost: Proven, part: str) -> Shown:
        price = figures.cell_price(outcome, cost)
        value = cost.value if part == "cost" else getattr(price, part, None)
        if value is None:
            return tr("n/a"), marks.MUTED
        return value, (marks.SHARES if part == "share" else marks.COSTS)[signs_of(price)]

    settings = outcome.year.problem.settings
    costs, shares, bounds, prices, each = layout.DEAL_GRIDS
    amount_title, each_title, cost_title = titles(settings.currency, table.of_rules)
    if settings.wage_bill:
        share_title = tr("Price as a share of the wage bill")
    elif table.of_rules:
        share_title = tr("Price as a share of the cost as set")
    else:
        share_title = tr("Price as a share of the cost with no limits")
    yield _Grid(prices, amount_title, lambda cost: priced(cost, "amount"))
    yield _Grid(each, each_title, lambda cost: priced(cost, "each"))
    yield _Grid(shares, share_title, lambda cost: priced(cost, "share"))
    yield _Grid(costs, cost_title, lambda cost: priced(cost, "cost"))
    yield _Grid(bounds, tr("Bound: no plan costs less"), lambda cost: (cost.bound, marks.NUMBER))
    yield _Grid("", tr("Gap: the most that the cost could still fall"), lambda cost: (cost.gap, marks.GAP))


def titles(currency: str | None, of_rules: bool) -> tuple[str, str, str]:
    if not currency:
        return (
            tr("Price") if of_rules else tr("Price of the limits"),
            tr("Price for each employee"),
            tr("Whole cost"),
        )
    return (
        tr("Price, in {currency}", currency=currency)
        if of_rules
        else tr("Price of the limits, in {currency}", currency=currency),
        tr("Price for each employee, in {currency}", currency=currency),
        tr("Whole cost, in {currency}", currency=currency),
    )
