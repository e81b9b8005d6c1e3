"""A result sheet is a design, which never changes, and a page of values, which each run replaces."""

import math
import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import tr
from xl_annual.report.listings import Listing, rows_of
from xl_annual.report.words import run_line
from xl_annual.workbook.drawing.results import marks
from xl_annual.workbook.drawing.results.layout import LAST_COLUMN, LAST_ROW, Area, Block, Value
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles

STATUS_ROW = 2
FIRST_COLUMN = 2  # column A holds the marks

Properties = Mapping[str, Any]
RIGHT: Properties = {"align": "right"}


@dataclass(frozen=True)
class Columns:
    width: float
    look: Properties = field(default_factory=dict)
    count: int = 1
    fits: bool = False  # widens to the longest name below the notes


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


class Page:
    """Collects a sheet's values from the status row down."""

    def __init__(self, design: Design, about: Outcome | str) -> None:
        """`about` is the run that the first line names, or that line itself."""
        self.design = design
        self.rows: list[list[Value]] = [[None]]
        self.names: dict[str, Area] = {}
        self.is_wanted = True
        if isinstance(about, str):
            self.note(about)
        else:
            self.note(run_line(about), marks.WARNING if about.stopped else "")

    @property
    def next_row(self) -> int:
        return STATUS_ROW + len(self.rows)

    @property
    def width(self) -> int:
        return max(map(len, self.rows))

    def add(self, values: Sequence[Value], letters: str = marks.TEXT) -> None:
        """`letters` marks the cells in turn, and its last letter marks all the rest."""
        letters = letters.ljust(len(values), letters[-1]) if letters else ""
        self.rows.append([letters[: len(values)] or None, *values])

    def note(self, text: str, mark: str = "") -> None:
        self.add([text], mark)

    def paragraph(self, lead: Sequence[Value], text: str, width: int, *, key: bool = False) -> None:
        """Text beside `lead`, a line to a row: no spreadsheet reliably grows a row to fit wrapped text."""
        lines = lines_of(text, width) or [""]
        for number, line in enumerate(lines, 1):
            plain, bold = (marks.TEXT, marks.KEY) if number == len(lines) else (marks.NONE, marks.KEY_RUNS_ON)
            self.add([*lead, line or None], (bold if key else plain) * len(lead) + plain)
            lead = [None] * len(lead)

    def skip_to(self, row: int) -> None:
        self.rows += [[None] for _ in range(row - self.next_row)]

    def skip(self) -> None:
        self.skip_to(self.next_row + 1)

    def heading(self, text: str, width: int) -> None:
        self.add([text, *[None] * (width - 1)], marks.HEADING)

    def table(
        self,
        listing: Listing,
        letters: Mapping[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        """A column's mark follows from its values, and its header from its msgid, unless they are given."""
        given = letters or {}
        line = "".join(given.get(column) or mark_for(values) for column, values in listing.items())
        self.add([(headers or {}).get(column) or tr(column) for column in listing], marks.HEADER)
        for row in rows_of(listing):
            self.add([finite(value) for value in row], line)

    def name(self, name: str, top: int, width: int, left: int = FIRST_COLUMN) -> None:
        """Names the rows from `top` to the last one added."""
        self.names[name] = Area(top, left, self.next_row - 1, left + width - 1)

    def block(self) -> Block:
        width = self.width
        rows = [row + [None] * (width - len(row)) for row in self.rows]
        return Block(
            self.design.sheet,
            Area(STATUS_ROW, 1, LAST_ROW, self.design.last_cleared),
            rows,
            self.names,
            self.is_wanted,
        )


def lines_of(text: str, width: int) -> list[str]:
    """Breaks between sentences where it can."""
    lines: list[str] = []
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", text):
        if lines and len(lines[-1]) + len(sentence) < width:
            lines[-1] += f" {sentence}"
        else:
            lines += textwrap.wrap(sentence, width, break_on_hyphens=False)
    return lines


def mark_for(values: Sequence[Value]) -> str:
    first = next((value for value in values if value is not None), None)
    if isinstance(first, float):
        return marks.NUMBER
    return marks.COUNT if isinstance(first, int) else marks.TEXT


def finite(value: Value) -> Value:
    """A plain number or an empty cell: Excel takes neither NumPy's numbers nor infinity."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
