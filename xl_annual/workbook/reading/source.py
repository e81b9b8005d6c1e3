"""What the reader needs from a workbook. A file, an open workbook and pandas tables each provide it.

A source only hands over names and blocks of cells. Finding headers, rows typed below a range, times,
percentages and errors is the reader's work, so that every way in reads alike.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from xl_annual.domain.errors import Place

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


@dataclass(frozen=True)
class Area:
    """A block of cells, counted from 1, both ends included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def address(self) -> str:
        first, last = f"{column_letters(self.left)}{self.top}", f"{column_letters(self.right)}{self.bottom}"
        return first if first == last else f"{first}:{last}"

    @property
    def place(self) -> Place:
        return Place(self.sheet, f"{column_letters(self.left)}{self.top}")

    def overlaps(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and self.top <= other.bottom
            and other.top <= self.bottom
            and self.left <= other.right
            and other.left <= self.right
        )


@dataclass(frozen=True)
class Name:
    """A defined name or an Excel table.

    `refers_to` is Excel's own text in A1 style, such as `='My staff'!$A:$C`, `=Table1[#All]`, `=0.05` or
    `=#REF!`. For a table it is the address of the whole of it, header and totals row included.
    """

    name: str  # without any sheet before it
    refers_to: str
    scope: str | None = None  # the sheet, for a name that belongs to one
    is_table: bool = False
    has_totals: bool = False


@dataclass(frozen=True)
class CellError:
    """A cell with no usable value. Empty `code` is a formula that has never been calculated."""

    code: str = ""


class Percent(float):
    """A fraction that was shown or typed as a percentage."""


class Source(Protocol):
    @property
    def date1904(self) -> bool:
        """Whether day numbers count from 1904. It matters only for dates that arrive as plain numbers."""

    def names(self) -> Iterable[Name]:
        """Every defined name and table, ours or not: a table ends where another name begins. Asked once."""

    def last_cell(self, sheet: str) -> tuple[int, int]:
        """A row and a column past which the sheet has no content. Too large is only slower.

        Raises KeyError if there is no such sheet. Asked once for each sheet.
        """

    def values(self, area: Area) -> Sequence[Sequence[object]]:
        """The rows of `area`, hidden ones too. Blanks at the end of a row or of the block may be left off.

        A value is None, text, a number (Decimal too), a bool, a date, datetime, time or timedelta, or a
        `CellError`. Text such as `#N/A` and COM's error numbers count as errors. An error is never None.
        """

    def number_format(self, area: Area) -> str | None:
        """The format code that all of `area` shares, or None if it has several.

        The reader asks about a block of numbers, and splits it only on None. A source that already gives
        times as timedelta and percentages as `Percent` answers "General".
        """

    def merged(self, area: Area) -> Iterable[Area]:
        """The merged blocks that overlap `area`. Asked once for each table."""


class Workbook(Source, Protocol):
    def titles(self) -> Sequence[str]:
        """The names of its sheets, in order."""


class InMemory:
    """A source that is held in memory, as the rows of each sheet."""

    date1904 = False

    def __init__(self, sheets: Mapping[str, Sequence[Sequence[object]]], names: Iterable[Name]) -> None:
        self._sheets, self._names = sheets, list(names)

    def names(self) -> list[Name]:
        return self._names

    def last_cell(self, sheet: str) -> tuple[int, int]:
        return len(self._sheets[sheet]), max(map(len, self._sheets[sheet]), default=0)

    def values(self, area: Area) -> list[Sequence[object]]:
        rows = self._sheets[area.sheet][area.top - 1 : area.bottom]
        return [row[area.left - 1 : area.right] for row in rows]

    def number_format(self, area: Area) -> str:
        return "General"

    def merged(self, area: Area) -> tuple[()]:
        return ()
