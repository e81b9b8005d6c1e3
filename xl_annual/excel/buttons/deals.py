"""Use selected cell: from a negotiation result into the inputs."""

from collections.abc import Sequence

from xl_annual.domain.declaration import Input
from xl_annual.domain.errors import XlAnnualError
from xl_annual.domain.reasons import Edit
from xl_annual.excel.background.filling import is_unfinished
from xl_annual.excel.live.amendment import Amendment
from xl_annual.excel.live.connection import Book, say
from xl_annual.excel.live.source import LiveSource, area_of
from xl_annual.languages import msgid, number, percentage, tr
from xl_annual.report.labels import rule_label
from xl_annual.stages.axes import OF_ROW, levers
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.names import SETTINGS
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.source import Area

_SELECT = msgid(
    "Select one cell in the negotiation table, or one row of the trade-off curve, and click again."
)


def use_selected_cell(book: Book) -> None:
    source = LiveSource(book)
    edits = _selected(source)
    amendment, lines = Amendment(source), []
    for edit in edits:
        (area, spec), value = _target(source, edit.name), edit.value
        in_days = source.holds_times(area)
        before = source.stored_values(area)[0][0]
        amendment.write(
            area.sheet, area.top, area.left, [[value / 24 if value is not None and in_days else value]]
        )
        before = 24 * before if isinstance(before, float) and in_days else before
        lines.append(
            tr(
                "{setting} ({cell}): {value}. It was {before}.",
                setting=_label(edit.name),
                cell=area.place,
                value=_shown(spec, value),
                before=_shown(spec, before),
            )
        )
    lines += amendment.carry_out()
    if source.has_previous_plan():
        lines += ["", tr("Click Replan to get the plan for this deal.")]
    else:
        lines += ["", tr("Click Plan to get the plan for this deal.")]
    say(book.app, "\n".join(lines))


def _selected(source: LiveSource) -> tuple[Edit, ...]:
    try:
        selection = source.book.app.selection
    except AttributeError:  # a chart or a shape has no address
        selection = None
    if selection is None:
        raise XlAnnualError(tr(_SELECT))
    at = area_of(selection, selection.sheet.name)
    if at.sheet == source.directory.title(layout.TABLE) and is_unfinished(source):
        raise XlAnnualError(
            tr("This table is not finished. Wait for the run to end, or click Negotiation table again.")
        )
    edits = _on_heat_map(source, at)
    for name in (*layout.DEAL_GRIDS, layout.CURVE_TABLE):
        grid = source.area(name)
        if grid is None or not grid.overlaps(at) or at.bottom > at.top:
            continue
        rows = source.values(grid)
        if name != layout.CURVE_TABLE and at.left == at.right:
            edits = layout.deal_at(rows, at.top - grid.top, at.left - grid.left)
        elif name == layout.CURVE_TABLE and isinstance(margin := rows[at.top - grid.top][0], float):
            # A margin in money would hold instead, if it were the larger.
            in_money = [Edit("CostMarginAmount", None)] * _is_set(source, "CostMarginAmount")
            edits = (Edit("CostMargin", margin), *in_money)
    if not edits:
        raise XlAnnualError(tr(_SELECT))
    return edits


def _on_heat_map(source: LiveSource, at: Area) -> tuple[Edit, ...]:
    """Its headings are words, so the deal is read from the same place in the grid that it shows."""
    heat = source.area(layout.HEAT_MAP)
    if heat is None or not heat.overlaps(at) or (at.top, at.left) != (at.bottom, at.right):
        return ()
    shown = source.values(heat)
    for grid in filter(None, map(source.area, layout.DEAL_GRIDS)):
        rows = source.values(grid)
        if _figures(shown) == _figures([row[1:] for row in rows[1:]]):
            return layout.deal_at(rows, at.top - heat.top + 1, at.left - heat.left + 1)
    raise XlAnnualError(
        tr("The negotiation table has been edited since it was computed. Click Negotiation table again.")
    )


def _figures(rows: Sequence[Sequence[object]]) -> list[list[float | None]]:
    return [[cell if isinstance(cell, float) else None for cell in row] for row in rows]


def _is_set(source: LiveSource, name: str) -> bool:
    area = source.area(name)
    return area is not None and source.values(area)[0][0] is not None


def _target(source: LiveSource, name: str) -> tuple[Area, Input]:
    area, spec = (_cell_of(source, name), SETTINGS[name]) if name in SETTINGS else _cell_of_row(source, name)
    if source.is_protected(area):
        raise XlAnnualError(
            tr("The sheet {sheet} is protected. Unprotect it, and click again.", sheet=area.sheet)
        )
    return Area(area.sheet, area.top, area.left, area.top, area.left), spec


def _cell_of_row(source: LiveSource, name: str) -> tuple[Area, Input]:
    """The row is looked for by its name, wherever it is now."""
    basis = Basis(source.directory)
    lever = dict(levers(basis.calendar.settings.rule_rows)).get(name)
    if lever is None:
        raise XlAnnualError(
            tr("No row of the rules has the cell {name} any more. Click Negotiation table again.", name=name)
        )
    record = basis.rule_tables[lever.cell.name][int(lever.cell.row or 0) - 1]
    if (column := record.places.columns.get(lever.spec.name)) is None:
        raise XlAnnualError(
            tr(
                "{table} has no column headed {column}. Add it, and click again.",
                table=lever.cell.name,
                column=lever.spec.name,
            )
        )
    return Area(record.places.sheet, record.row, column, record.row, column), lever.spec


def _cell_of(source: LiveSource, name: str) -> Area:
    area = source.area(name)
    if area is None:
        raise XlAnnualError(
            tr("This workbook has no cell named {name}. Give a cell that name, and click again.", name=name)
        )
    return area


def _label(name: str) -> str:
    row, _, column = name.rpartition(OF_ROW)
    return tr("{row}: {rule}", row=row, rule=rule_label(column)) if row else rule_label(column)


def _shown(spec: Input, value: object) -> str:
    if not isinstance(value, float | int):
        return tr("blank") if value is None else str(value)
    return percentage(value) if spec.kind == "share" else number(value)
