"""What never changes about a result sheet, whatever run fills it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from xl_annual.languages import tr
from xl_annual.workbook.drawing.results import marks
from xl_annual.workbook.drawing.results.layout import LAST_COLUMN
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, width_for

if TYPE_CHECKING:
    from xl_annual.workbook.drawing.results.page import Page

STATUS_ROW = 2
FIRST_COLUMN = 2  # column A holds the marks

Properties = Mapping[str, Any]
RIGHT: Properties = {"align": "right"}


@dataclass(frozen=True)
class Columns:
    width: float
    look: Properties = field(default_factory=dict)
    count: int = 1
    holds: Sequence[str] = ()  # msgids that it must show, even with no page to be sized by

    @property
    def least(self) -> float:
        return width_for(map(tr, self.holds), least=self.width, most=60) if self.holds else self.width


@dataclass(frozen=True, kw_only=True)
class Design:
    """Rows count from 1. Rows 3 to `notes_to` hold remarks that run across the columns.

    `title` and `legend` are msgids.
    """

    sheet: str
    title: str
    columns: Sequence[Columns]  # from column B
    letters: str = marks.FOR_FIGURES
    exceptions: Sequence[tuple[str, str, Properties]] = ()  # a letter, a test of its cell, and its look there
    notes_to: int = 4
    headers: Sequence[int] = ()  # rows of headings that wrap
    header_lines: int = 1
    rows: Mapping[int, Properties] = field(default_factory=dict)
    pinned: tuple[int, int] | None = None  # the first and last row of the heading that every page repeats
    legend: str = ""  # for the foot of every printed page
    landscape: bool = True
    one_page: bool = False
    columns_a_page: int = 30
    pages_wide: int = 1  # in the template, where no result says how many it takes
    last_cleared: int = LAST_COLUMN
    extras: Callable[[Book, Styles, Sheet, "Page | None"], None] | None = None

    def each_column(self) -> Iterator[Columns]:
        return (columns for columns in self.columns for _ in range(columns.count))
