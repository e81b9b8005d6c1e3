"""An open workbook as the reader sees it: unsaved edits included, and a block at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from xlsxwriter.utility import quote_sheetname

from xl_annual.excel import folders
from xl_annual.excel.live.connection import Book, Range, Sheet, native
from xl_annual.excel.live.number_formats import Dialect
from xl_annual.workbook.names import PREVIOUS_PLAN
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.formats import converter
from xl_annual.workbook.reading.log import BAD, Log
from xl_annual.workbook.reading.settings import take_language
from xl_annual.workbook.reading.source import Area, CellError, Name
from xl_annual.workbook.reading.text import letters

Values = list[list[object]]

_SMALL_SHEET = 20_000  # cells; such a sheet is read whole, once
_ROWS_AT_A_TIME = 5_000


class LiveSource:
    """It remembers what it has read, so it serves one click."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._last_cells: dict[str, tuple[int, int]] = {}
        self._whole_sheets: dict[tuple[object, str], Values] = {}

    @cached_property
    def date1904(self) -> bool:
        return bool(native(self.book, "Date1904", "date_1904"))

    def names(self) -> list[Name]:
        return list(self._names)

    def titles(self) -> list[str]:
        return [sheet.name for sheet in self.sheets.values()]

    def last_cell(self, sheet: str) -> tuple[int, int]:
        if sheet not in self._last_cells:
            used = area_of(self.sheets[sheet.casefold()].used_range, sheet)
            self._last_cells[sheet] = used.bottom, used.right
        return self._last_cells[sheet]

    def values(self, area: Area) -> Values:
        return self._read(area, values_in)

    def number_format(self, area: Area) -> str | None:
        return self.dialect.format_of(self.range(area))

    def merged(self, area: Area) -> set[Area]:
        return set(self._merged(area))

    # The rest is for the buttons that write.

    @cached_property
    def dialect(self) -> Dialect:
        return Dialect.of(self.book.app)

    @cached_property
    def sheets(self) -> dict[str, Sheet]:
        """By name in lower case, since Excel takes a sheet's name in any case."""
        # Fetched by name: on Mac, one from a loop is known by its position, which a new sheet can shift.
        return {name.casefold(): self.book.sheets[name] for name in [s.name for s in self.book.sheets]}

    def range(self, area: Area) -> Range:
        return self.sheets[area.sheet.casefold()].range(area.address)

    def area(self, name: str) -> Area | None:
        """The cells that the reader would read under this name."""
        target = self.directory.find(name, Log(name))
        return None if target is None or target is BAD else target.area

    def definition(self, name: str) -> tuple[Name, Any]:
        """The table, or else the defined name, behind `area(name)`, and xlwings' object for it."""
        area = self.area(name)
        tables = (n for n in self._names if n.is_table and self.area(n.name) == area)
        spelled = (n for n in self._names if letters(n.name) == letters(name))
        found = next(tables, None) or min(spelled, key=lambda n: n.scope is not None)
        return found, self._names[found]

    def used(self, area: Area) -> Area | None:
        """The part of `area` that may have content."""
        bottom, right = self.last_cell(area.sheet)
        part = replace(area, bottom=min(area.bottom, bottom), right=min(area.right, right))
        return part if part.top <= part.bottom and part.left <= part.right else None

    def filled(self, area: Area) -> Area:
        """`area` down to its last row with content, since a name may cover whole columns."""
        part = self.used(area) or replace(area, bottom=area.top, right=area.left)
        last = part.top
        for top in range(part.top, part.bottom + 1, _ROWS_AT_A_TIME):
            rows = self.values(replace(part, top=top, bottom=min(top + _ROWS_AT_A_TIME - 1, part.bottom)))
            numbers = [number for number, row in enumerate(rows, top) if row.count(None) < len(row)]
            if not numbers:
                break
            last = numbers[-1]
        return replace(part, bottom=last)

    def stored_values(self, area: Area) -> Values:
        """Dates, times and money as the plain numbers that Excel holds."""
        return self._read(area, stored_values_in)

    def has_previous_plan(self) -> bool:
        area = self.area(PREVIOUS_PLAN.name)
        rows = self.values(used)[1:] if area and (used := self.used(area)) else []
        return any(cell not in (None, "") for row in rows for cell in row[1:])

    def holds_times(self, area: Area) -> bool:
        code = self.number_format(area)
        convert = converter(code, self.date1904) if code else None
        return convert is not None and isinstance(convert(1.0), timedelta)

    def is_protected(self, area: Area) -> bool:
        """Whether Excel would refuse to have `area` written to."""
        if not native(self.sheets[area.sheet.casefold()], "ProtectContents", "protect_contents"):
            return False
        return native(self.range(area), "Locked", "locked") is not False

    def _read(self, area: Area, read: Callable[[Range], Values]) -> Values:
        bottom, right = self.last_cell(area.sheet)
        if bottom * right > _SMALL_SHEET:
            return read(self.range(area))
        if (read, area.sheet) not in self._whole_sheets:
            self._whole_sheets[read, area.sheet] = read(self.range(Area(area.sheet, 1, 1, bottom, right)))
        height, width = area.bottom - area.top + 1, area.right - area.left + 1
        whole = self._whole_sheets[read, area.sheet]
        rows = [row[area.left - 1 : area.right] for row in whole[area.top - 1 : area.bottom]]
        return [row + [None] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]

    @cached_property
    def directory(self) -> Directory:
        directory = Directory(self)
        if directory.is_ours:
            take_language(directory)
        return directory

    @cached_property
    def _names(self) -> dict[Name, Any]:
        found = {}
        for name in self.book.names:
            scope, _, bare = name.name.rpartition("!")
            if scope.startswith("'"):
                scope = scope[1:-1].replace("''", "'")
            found[Name(bare, str(name.refers_to), scope or None)] = name
        for sheet in self.sheets.values():
            for table in sheet.tables:
                address = f"={quote_sheetname(sheet.name)}!{table.range.address}"
                found[Name(table.name, address, is_table=True, has_totals=bool(table.show_totals))] = table
        return found

    def _merged(self, area: Area) -> Iterator[Area]:
        """Excel only says whether a block has merged cells, so a block that has is halved."""
        merged = self.range(area).merge_cells
        if merged is False:
            return
        if merged is True:
            corner = self.range(replace(area, bottom=area.top, right=area.left))
            block = area_of(corner.merge_area, area.sheet)
            yield block
            if block.bottom >= area.bottom and block.right >= area.right:
                return
        if area.bottom > area.top:
            middle = (area.top + area.bottom) // 2
            yield from self._merged(replace(area, bottom=middle))
            yield from self._merged(replace(area, top=middle + 1))
        elif area.right > area.left:
            middle = (area.left + area.right) // 2
            yield from self._merged(replace(area, right=middle))
            yield from self._merged(replace(area, left=middle + 1))


def area_of(cells: Range, sheet: str) -> Area:
    top, left, (height, width) = cells.row, cells.column, cells.shape
    return Area(sheet, top, left, top + height - 1, left + width - 1)


def values_in(cells: Range) -> Values:
    if folders.system() == "mac":
        return _with_errors(cells, cells.options(ndim=2).value)
    values: Values = cells.options(ndim=2, err_to_str=True).value
    if any(isinstance(value, Decimal) for row in values for value in row):
        # A cell formatted as money arrives rounded to four decimals.
        rows = zip(values, _as_rows(cells.api.Value2), strict=True)
        return [[new if isinstance(old, Decimal) else old for old, new in zip(*r, strict=True)] for r in rows]
    return values


def stored_values_in(cells: Range) -> Values:
    def kept(value: object) -> object:
        if type(value) is int:  # COM's numbers are floats, so this is an error
            return plain_row([value])[0]
        return value if value != "" and isinstance(value, str | float | bool) else None

    values = [list(map(kept, row)) for row in _as_rows(native(cells, "Value2", "value2"))]
    return _with_errors(cells, values) if folders.system() == "mac" else values


def formulas_in(cells: Range) -> list[list[str]]:
    """What the formula bar shows. Asking for it makes Excel work nothing out."""
    return [[str(text) for text in row] for row in _as_rows(cells.formula)]


def _with_errors(cells: Range, values: Values) -> Values:
    """On Mac an error reads as empty, so an empty cell that shows "#..." is one.

    xlwings' own `err_to_str` fails there on a block of several rows, and knows only the English codes.
    """
    if all(None not in row for row in values):
        return values
    rows = zip(values, _as_rows(cells.api.string_value.get()), strict=True)
    return [
        [
            CellError(text) if v is None and str(text).startswith("#") else v
            for v, text in zip(*r, strict=True)
        ]
        for r in rows
    ]


def _as_rows(block: Any) -> Any:
    if not isinstance(block, list | tuple):
        return [[block]]
    return block if isinstance(block[0], list | tuple) else [block]
