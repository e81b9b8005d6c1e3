"""The look that all sheets share, and the one safe way to put a value in a cell."""

import math
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from xl_annual.languages import language, sheet_name, tr
from xl_annual.workbook.drawing.worksheet import QuickWorksheet
from xl_annual.workbook.reading.formats import Minutes, Padded
from xl_annual.workbook.reading.source import CellError, Percent

# XlsxWriter has no usable types; these say what is meant.
Book: TypeAlias = Any
Sheet: TypeAlias = Any
Format: TypeAlias = Any

NAVY = "#1F3A5F"
BLUE = "#2F6DB5"
ORANGE = "#D9772B"
GREEN = "#2E7D4F"
RED = "#B3261E"
GREY = "#5F6B7A"
RULE = "#C9D1DB"
PALE_BLUE = "#DEEAF7"
PALE_ORANGE = "#FBE3CF"
PALE_GREEN = "#DDF0E3"
PALE_RED = "#F9DEDC"
PALE_GREY = "#EEF1F5"
PALE_YELLOW = "#FFF9E3"
INPUT_TAB = "#F2C230"

TEXT = "@"
COUNT = "#,##0"
HOURS = "#,##0.00"
MONEY = "#,##0.00"
PERCENT = "0.00%"
SHARE = "0.0#%"
DATE = "yyyy-mm-dd"
SHORT_DATE = "d mmm"

HEADER = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "valign": "top"}

_A4 = 9
# A bare / or . would be taken for the computer's own mark.
_DATES = {
    "fr": (r"dd\/mm\/yyyy", r"dd\/mm"),
    "es": (r"dd\/mm\/yyyy", r"dd\/mm"),
    "de": (r"dd\.mm\.yyyy", r"dd\.mm\."),
}

_NUMBERS = (float, int, Real)  # the last is slow to ask


class _Exact(float):
    """XlsxWriter keeps 16 digits, one too few for every float to read back as it was."""

    def __format__(self, spec: str) -> str:
        return float.__repr__(self).upper()


class Styles:
    """The formats of one workbook. `styles(bold=True, ...)` gives any other, made once."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._made: dict[tuple[tuple[str, Any], ...], Format] = {}
        self.title = self(bold=True, font_size=16, font_color=NAVY, valign="vcenter")
        self.heading = self(bold=True, font_size=12, font_color=NAVY, bottom=1, bottom_color=NAVY)
        self.note = self(font_color=GREY)
        self.wrapped = self(text_wrap=True, valign="top")
        self.wrapped_note = self(font_color=GREY, text_wrap=True, valign="top")
        self.bold = self(bold=True)
        self.header = self(**HEADER)
        self.header_right = self(**HEADER, align="right")
        # Excel leaves what is typed or written into a text cell alone: 007 stays 007.
        self.text = self(num_format=TEXT)
        self.count = self(num_format=COUNT)
        self.hours = self(num_format=HOURS)
        self.money = self(num_format=MONEY)
        self.percent = self(num_format=PERCENT)
        self.date = self(num_format=DATE)
        self.date_aside = self(num_format=DATE, font_color=GREY, align="left")
        self.week_date = self(num_format=SHORT_DATE, font_color=GREY, font_size=9, align="right")

    def __call__(self, **properties: Any) -> Format:
        if "num_format" in properties:
            properties["num_format"] = with_local_dates(properties["num_format"])
        key = tuple(sorted(properties.items()))
        if key not in self._made:
            self._made[key] = self._book.add_format(properties)
        return self._made[key]


def with_local_dates(code: str) -> str:
    """Excel itself gives numbers the computer's marks, but not dates their order."""
    if language() not in _DATES:
        return code
    whole, short = _DATES[language()]
    return short if code == SHORT_DATE else code.replace(DATE, whole)


@contextmanager
def open_book(path: Path, *, title: str = "") -> Iterator[tuple[Book, Styles]]:
    """A new workbook, saved to `path` when the block ends well. A failed save raises OSError."""
    options = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
    book = xlsxwriter.Workbook(str(path), options)
    book.worksheet_class = QuickWorksheet
    # A fixed date, so that the same content gives the same bytes.
    book.set_properties(
        {"title": title or tr("Annualised hours"), "author": "xl-annual", "created": datetime(2000, 1, 1)}
    )
    yield book, Styles(book)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def add_sheet(book: Book, name: str, *, tab: str | None = None) -> Sheet:
    sheet = book.add_worksheet(sheet_name(name))
    sheet.hide_gridlines(2)
    if tab:
        sheet.set_tab_color(tab)
    return sheet


def set_up_page(
    sheet: Sheet,
    *,
    landscape: bool = True,
    pages_wide: int = 1,
    pages_tall: int = 0,
    repeat_rows: tuple[int, int] | None = None,
    repeat_columns: tuple[int, int] | None = None,
) -> None:
    """A4 with a footer. 0 pages means as many as it takes; rows and columns count from 0."""
    sheet.set_paper(_A4)
    if landscape:
        sheet.set_landscape()
    sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
    sheet.fit_to_pages(pages_wide, pages_tall)
    sheet.set_footer("&L&8&A&R&8" + tr("Page {page} of {pages}", page="&P", pages="&N"))
    if repeat_rows:
        sheet.repeat_rows(*repeat_rows)
    if repeat_columns:
        sheet.repeat_columns(*repeat_columns)


def put(sheet: Sheet, row: int, column: int, value: object, style: Format = None) -> None:
    """Writes a value, never a formula or a link. None, NaN, infinity and "" leave the cell blank."""
    if isinstance(value, str) and value:
        sheet.write_string(row, column, value, style)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, _NUMBERS) and math.isfinite(value):
        number = float(value)
        sheet.write_number(row, column, number if (4 * number).is_integer() else _Exact(number), style)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, style)
    elif value is None or isinstance(value, str | Real):
        sheet.write_blank(row, column, None, style)
    else:
        raise TypeError(f"A cell cannot hold {value!r}.")


def put_typed(sheet: Sheet, styles: Styles, row: int, column: int, value: object, **look: Any) -> None:
    """A cell as the reader got it, in a format that keeps its meaning."""
    if isinstance(value, CellError):
        sheet.write_formula(row, column, "=NA()", styles(**look) if look else None, "#N/A")
        return
    if isinstance(value, Padded):
        value = value.text
    elif isinstance(value, timedelta):
        value, look["num_format"] = (
            value / timedelta(days=1),
            "[mm]:ss" if isinstance(value, Minutes) else "[h]:mm",
        )
    elif isinstance(value, Percent):
        look["num_format"] = SHARE
    elif isinstance(value, date):
        look["num_format"] = DATE + " hh:mm" * (isinstance(value, datetime) and value.time() != time())
    put(sheet, row, column, value, styles(**look) if look else None)


def put_row(sheet: Sheet, row: int, column: int, values: Iterable[object], style: Format = None) -> None:
    for offset, value in enumerate(values):
        put(sheet, row, column + offset, value, style)


def length_of(text: str) -> int:
    """In letters of the Latin script. One of Chinese, Japanese or Korean takes the room of two."""
    return len(text) + (0 if text.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in text))


def width_for(texts: Iterable[object], least: float = 10, most: float = 45) -> float:
    """A column width that shows the longest of the texts."""
    return min(most, max(least, 1.1 * max((length_of(str(text)) for text in texts), default=0) + 2))


def height_for(text: str, width: float) -> float:
    """A row height for wrapped text. Excel does not fit merged cells by itself."""
    return 15 * sum(max(1, math.ceil(len(line) / width)) for line in text.split("\n")) + 3
