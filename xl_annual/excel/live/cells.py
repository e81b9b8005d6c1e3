"""Writes to an open workbook, a block at a time, so that text stays text and no row is skipped."""

from collections.abc import Sequence

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import folders
from xl_annual.excel.live.connection import Book, Sheet, native, turn_to
from xl_annual.languages import tr
from xl_annual.workbook.reading.source import Area, CellError

Rows = Sequence[Sequence[object]]

LONGEST_TEXT = 8000  # Excel refuses a whole block that has a text much longer


class Formula(str):
    """Text of our own that Excel is meant to work out."""


def write(sheet: Sheet, top: int, left: int, rows: Rows) -> None:
    """Short rows are filled up with empty cells."""
    width = max(map(len, rows), default=0)
    if width:
        show_all(sheet)
        cells = sheet.range(Area("", top, left, top + len(rows) - 1, left + width - 1).address)
        block = [[*map(_as_typed, row), *[None] * (width - len(row))] for row in rows]
        if any(isinstance(value, Formula) for row in rows for value in row):
            cells.formula = [["" if value is None else value for value in row] for row in block]
        else:
            cells.value = block


def clear(sheet: Sheet, area: Area | None = None) -> None:
    """With no `area`, the whole sheet."""
    show_all(sheet)
    (sheet.range(area.address) if area else sheet).clear_contents()


def show_all(sheet: Sheet) -> bool:
    """Clears the sheet's filters, and says whether it had any.

    Excel skips the rows that a filter hides, and puts a block's first row into all the others.
    """
    tables = [table for table in sheet.tables if table.show_autofilter]
    if folders.system() == "mac":
        tables = tables if _is_filtered(sheet) else []
    else:
        tables = [table for table in tables if table.api.AutoFilter.FilterMode]
    if not tables and not _is_filtered(sheet):
        return False
    if native(sheet, "ProtectContents", "protect_contents"):
        raise XlAnnualError(
            tr(
                "The sheet {sheet} is filtered and protected. Clear its filter, and click again.",
                sheet=sheet.name,
            )
        )
    for table in tables:
        table.autofilter.clear()
    if _is_filtered(sheet):
        (sheet.api.show_all_data if folders.system() == "mac" else sheet.api.ShowAllData)()
    return True


def sheet_named(book: Book, name: str, *, hidden: bool = False) -> Sheet:
    """Adds the sheet, after the others, if the workbook lacks it."""
    sheets = list(book.sheets)
    for sheet in sheets:
        if sheet.name.casefold() == name.casefold():
            return sheet
    # A new sheet takes the place of the one on show.
    on_show = book.sheets.active, book.app.books.active.sheets.active
    sheet = book.sheets.add(name, after=sheets[-1])
    if hidden:
        sheet.visible = False
    for before in on_show:
        turn_to(before)
    return sheet


def reference(area: Area) -> str:
    cells = xl_range_abs(area.top - 1, area.left - 1, area.bottom - 1, area.right - 1)
    return f"{quote_sheetname(area.sheet)}!{cells}"


def _is_filtered(sheet: Sheet) -> bool:
    return native(sheet, "FilterMode", "filter_mode") is True


def _as_typed(value: object) -> object:
    if isinstance(value, Formula):
        return str(value)
    if isinstance(value, str):
        # Excel parses what it is given as if it were typed. It drops this mark and keeps the rest as it is.
        return f"'{value[:LONGEST_TEXT]}" if value else None
    if isinstance(value, CellError):
        return "=NA()"
    return value
