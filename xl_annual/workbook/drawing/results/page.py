"""The values of a result sheet, which each run replaces."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import tr
from xl_annual.report.listings import Listing, rows_of
from xl_annual.report.words import run_line, stop_warning
from xl_annual.workbook.drawing.results import marks, sizing
from xl_annual.workbook.drawing.results.design import FIRST_COLUMN, STATUS_ROW, Design
from xl_annual.workbook.drawing.results.layout import LAST_ROW, Area, Block, Size, Value

ROW_HEIGHT = 15
_LEAD = 36  # letters to a line of a label


class Page:
    """Collects a sheet's values from the status row down."""

    def __init__(self, design: Design, about: Outcome | str, top: int = STATUS_ROW) -> None:
        """`about` is the run that the first line names, or that line itself."""
        self.design = design
        self.top, self.bottom = top, LAST_ROW  # of the part of the sheet that is this page's
        self.rows: list[list[Value]] = []
        self.names: dict[str, Area] = {}
        self.heights: list[Size] = []
        self.is_wanted = True
        self.begin(about)

    def begin(self, about: Outcome | str) -> None:
        """The row of the status cell, and the first line."""
        self.skip()
        if isinstance(about, str):
            self.note(about)
        else:
            self.note(stop_warning(about) or run_line(about), marks.WARNING if about.stopped else "")

    @property
    def next_row(self) -> int:
        return self.top + len(self.rows)

    @property
    def pages_wide(self) -> int:
        shown = sum(
            bool(columns.width)
            for columns, _ in zip(self.design.each_column(), range(self.width - 1), strict=False)
        )
        return max(1, math.ceil((shown - 1) / self.design.columns_a_page))

    @property
    def width(self) -> int:
        return max(map(len, self.rows))

    def add(self, values: Sequence[Value], letters: str = marks.TEXT) -> None:
        """`letters` marks the cells in turn, and its last letter marks all the rest."""
        letters = letters.ljust(len(values), letters[-1]) if letters else ""
        self.rows.append([letters[: len(values)] or None, *values])

    def note(self, text: str, mark: str = "") -> None:
        self.add([text or None], mark)

    def say(self, text: str, width: int, mark: str = "", indent: str = "") -> None:
        """A line to a row: no spreadsheet reliably grows a row to fit wrapped text."""
        for line in lines_of(text, width):
            self.note(indent + line, mark)

    def paragraph(self, lead: Sequence[str | None], text: str, width: int, mark: str = marks.TEXT) -> None:
        """Text beside `lead`, which takes `mark`."""
        columns = [*(lines_of(cell or "", _LEAD) for cell in lead), lines_of(text, width)]
        height = max(1, *map(len, columns))
        runs_on = {marks.TEXT: marks.NONE, marks.KEY: marks.KEY_RUNS_ON}
        for at in range(height):
            letters = mark * len(lead) + marks.TEXT
            letters = letters if at == height - 1 else "".join(runs_on.get(c, c) for c in letters)
            self.add([lines[at] if at < len(lines) else None for lines in columns], letters)

    def hide_from(self, row: int) -> None:
        """Hides the rows from there to the last one added, and shows those above."""
        shown_from = self.heights[-1][1] + 1 if self.heights else self.top
        self.heights += [(shown_from, row - 1, ROW_HEIGHT), (row, self.next_row - 1, 0)]

    def fold_to(self, row: int) -> None:
        """Goes on at a row that the template has fixed, with no gap to be seen."""
        first = self.next_row
        self.skip_to(row)
        self.hide_from(first)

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
        design, rows = self.design, list(self.rows)
        # Every printed page repeats column B, and would cut in two whatever runs out of it.
        is_wide = bool(design.pinned) and max(design.pages_wide, self.pages_wide) > 1
        for at, (letters, *cells) in enumerate(rows[: design.notes_to - self.top + 1] if is_wide else ()):
            if len(cells) == 1 and cells[0]:
                rows[at] = [letters and f"{marks.NONE}{letters}", None, *cells]
        width = max(map(len, rows))
        rows = [row + [None] * (width - len(row)) for row in rows]
        widths = sizing.widths(design, rows, self.top, holds_title=is_wide)
        heights = [*sizing.header_heights(design, rows, self.top, widths), *self.heights]
        return Block(
            design.sheet,
            Area(self.top, 1, self.bottom, design.last_cleared),
            rows,
            self.names,
            self.is_wanted,
            sizing.in_runs(widths),
            [size for size in heights if size[0] <= size[1]],
        )


def lines_of(text: str, width: int) -> list[str]:
    """Breaks between sentences where it can. After a figure, a stop may be that of a German date."""
    lines: list[str] = []
    for sentence in re.split(r"(?<=\D\.) (?=[A-ZÀ-Þ])", text):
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
