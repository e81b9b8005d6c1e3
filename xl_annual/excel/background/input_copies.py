"""Lets results say when their inputs have changed, with no macro.

A hidden sheet holds a copy of the inputs as a run read them, and formulas that compare the two.
"""

from collections.abc import Container
from dataclasses import dataclass, replace

from xlsxwriter.utility import quote_sheetname, xl_cell_to_rowcol

from xl_annual.excel.background import run_folder
from xl_annual.excel.jobs import Kind, button_of
from xl_annual.excel.live import cells
from xl_annual.excel.live.cells import Formula, Rows
from xl_annual.excel.live.connection import Book
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import tr
from xl_annual.stages.axes import lever_of
from xl_annual.workbook import names
from xl_annual.workbook.formulas import quoted
from xl_annual.workbook.reading import Inputs
from xl_annual.workbook.reading.source import LAST_COLUMN, LAST_ROW, Area

SHEETS = {"plan": "xl-annual plan", "replan": "xl-annual plan"} | {
    k: f"xl-annual {k}" for k in ("table", "curve")
}
_AXES = {"NegotiationRows", "NegotiationColumns"}
_BUDGETS = {setting.name for setting in names.GROUPS["Negotiate"]}
_NEGOTIATION = {*_AXES, *_BUDGETS, "TradeOffMargins"}
_REPLANNING = {setting.name for group in ("Replan", "Limits") for setting in names.GROUPS[group]}
_LAST_STAGES = {"CostMargin", "CostMarginAmount", "FairnessMargin", "FirstPlan"}
# The inputs that each kind of result does not depend on.
_IGNORED = {
    "plan": _NEGOTIATION
    | _REPLANNING
    | {"PreviousPlan", "PlannedDays", "PlannedCredits", "Actuals", "FirstPlan"},
    "replan": _NEGOTIATION,
    "table": _LAST_STAGES | {"TradeOffMargins"},
    "curve": _LAST_STAGES | _AXES | _BUDGETS,
}
_OF_NOTICES = ("Employer",)  # read afresh when they are made
_MOST_CELLS = 4_000_000  # only a very long list of punches has more


@dataclass(frozen=True)
class Copy:
    name: str
    area: Area
    rows: Rows
    is_part: bool = False  # of another copy, which already counts its change


def copy_inputs(source: LiveSource, kind: Kind) -> tuple[Copy, ...]:
    copies: list[Copy] = []
    for name in (*names.SETTINGS, *names.TABLES):
        if name in (*_IGNORED[kind], *_OF_NOTICES) or (area := source.area(name)) is None:
            continue
        if name in names.TABLES:
            # One more row and column, to notice when the table grows.
            area = source.filled(area)
            area = replace(
                area, bottom=min(area.bottom + 1, LAST_ROW), right=min(area.right + 1, LAST_COLUMN)
            )
        height = area.bottom - area.top + 1
        fits = sum(len(copy.rows) for copy in copies) + height < LAST_ROW - 1000
        if fits and height * (area.right - area.left + 1) <= _MOST_CELLS:
            copies.append(Copy(name, area, source.stored_values(area)))
    return tuple(copies)


def axis_cells(copies: tuple[Copy, ...], inputs: Inputs) -> tuple[Copy, ...]:
    """The cells of rule tables that the axes vary, so that a warning can leave them out."""
    problem, parts = inputs.problem, []
    for axis in filter(None, (problem.negotiation_rows, problem.negotiation_columns)):
        cell = lever_of(problem, axis).cell
        table = next((copy for copy in copies if copy.name == cell.name), None)
        if cell.column and table and (place := inputs.locate(cell)):
            row, column = (index + 1 for index in xl_cell_to_rowcol(place.cell))
            if (area := Area(table.area.sheet, row, column, row, column)).overlaps(table.area):
                held = table.rows[row - table.area.top][column - table.area.left]
                parts.append(Copy(axis.limit, area, [[held]], is_part=True))
    return tuple(parts)


def keep(book: Book, kind: Kind, run_id: str, copies: tuple[Copy, ...]) -> None:
    """Parts come last among the copies."""
    title, wholes = SHEETS[kind], sum(not copy.is_part for copy in copies)
    sheet = cells.sheet_named(book, title, hidden=True)
    cells.clear(sheet)
    top = first = len(copies) + 3
    tests: list[list[object]] = []
    for copy in copies:
        kept = Area(title, top, 1, top + len(copy.rows) - 1, len(copy.rows[0]))
        tests.append([copy.name, _differences(cells.reference(copy.area), cells.reference(kept))])
        top = kept.bottom + 1
    cells.write(sheet, first, 1, [row for copy in copies for row in copy.rows])
    cells.write(sheet, 1, 1, [[run_id or None, Formula(f"=SUM(B2:B{wholes + 1})")], *tests])


def warning(kind: Kind, copies: tuple[Copy, ...], ignored: Container[str] = ()) -> Formula:
    """For a result's status cell. If the hidden sheet is deleted, it warns too."""
    sheet = quote_sheetname(SHEETS[kind])
    spared = "".join(f"-{sheet}!$B${row}" for row, copy in enumerate(copies, 2) if copy.name in ignored)
    text = tr(
        "The inputs have changed since this was computed. Click {button} to bring it up to date.",
        button=button_of(kind),
    )
    return Formula(f'=IF(IFERROR({sheet}!$B$1{spared},1)=0,"",{quoted(text)})')


def run_of(source: LiveSource, kind: Kind) -> run_folder.Run | None:
    """The run whose result the workbook shows, if this computer still has it."""
    if SHEETS[kind] not in source.sheets:
        return None
    # Not `values`, which would read all the copies too.
    return run_folder.Run.named(source.range(Area(SHEETS[kind], 1, 1, 1, 1)).value)


def _differences(now: str, then: str) -> Formula:
    """Compared as text, so that a blank is not 0. Errors count only where one side alone has one."""
    values = f'SUMPRODUCT(--ISNUMBER(1/({now}&""<>{then}&"")))'
    errors = f"SUMPRODUCT(--(ISERROR({now})<>ISERROR({then})))"
    return Formula(f"=IFERROR({values}+{errors}+ABS(ROWS({now})-ROWS({then})),1)")
