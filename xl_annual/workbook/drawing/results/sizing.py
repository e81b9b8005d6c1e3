"""Widths and heights that show a page's values whole, in any language."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from xl_annual.languages import tr
from xl_annual.workbook.drawing.results import marks
from xl_annual.workbook.drawing.results.design import FIRST_COLUMN, Design
from xl_annual.workbook.drawing.results.layout import Size, Value
from xl_annual.workbook.drawing.styles import length_of

Rows = Sequence[Sequence[Value]]

_LETTER, _TITLE_LETTER = 1.08, 1.65  # in digits, the unit of a width
_WIDEST = 80
_LARGE = 1e4  # a smaller number fits any column


def widths(design: Design, rows: Rows, top: int, *, holds_title: bool = False) -> list[float]:
    """From column B, as far as the rows go."""
    found = []
    below = range(max(design.notes_to + 1 - top, 0), len(rows))
    for at, columns in zip(range(1, len(rows[0])), design.each_column(), strict=False):
        is_right, longest = columns.look.get("align") == "right", 0.0
        for index in below if columns.width else ():
            row = rows[index]
            if isinstance(cell := row[at], float):
                longest = max(longest, len(f"{cell:,.2f}") + 2) if abs(cell) >= _LARGE else longest
            elif isinstance(cell, str) and index + top in design.headers:
                longest = max([longest, *(length_of(word) + 0.5 for word in cell.split(" "))])
            elif isinstance(cell, str) and (is_right or _is_boxed(row, at)):
                size = design.rows.get(index + top, {}).get("font_size", 11)
                longest = max(longest, length_of(cell) * size / 11)
        found.append(max(columns.least, round(min(_LETTER * longest + 1, _WIDEST), 1) if longest else 0))
    if holds_title:
        found[0] = max(found[0], title_width(design))
    return found


def title_width(design: Design) -> float:
    return round(_TITLE_LETTER * length_of(tr(design.title)) + 2, 1)


def _is_boxed(row: Sequence[Value], at: int) -> bool:
    """Other text runs on into the empty cells to its right."""
    return any(cell is not None for cell in row[at + 1 : at + 3]) or str(row[0])[at - 1 : at] == marks.HEADER


def header_heights(design: Design, rows: Rows, top: int, widths: Sequence[float]) -> Iterator[Size]:
    for row in design.headers:
        cells = rows[row - top][1:] if 0 <= row - top < len(rows) else ()
        lines = [
            len(textwrap.wrap(cell, max(int((width - 1) / _LETTER), 1), break_long_words=False))
            for cell, width in zip(cells, widths, strict=False)
            if isinstance(cell, str) and width
        ]
        yield row, row, 15 * max([design.header_lines, *lines]) + 1


def in_runs(widths: Sequence[float]) -> list[Size]:
    runs = (list(run) for _, run in groupby(enumerate(widths, FIRST_COLUMN), lambda column: column[1]))
    return [(run[0][0], run[-1][0], run[0][1]) for run in runs if run[0][1]]
