"""A notice as a workbook of one sheet: the weeks on one side, and all else on the other."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xl_annual.languages import speaking, tr
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.notices.parts import Cell, Hours, Notice, Shade, Table
from xl_annual.workbook.drawing.styles import Sheet, Styles, open_book, put, put_row

_SHADES: dict[Shade, dict[str, Any]] = {
    "": {},
    "past": {"font_color": look.GREY, "bg_color": look.PALE_GREY},
    "changed": {"bold": True, "bg_color": look.PALE_YELLOW},
}
_RULED = {"bottom": 1, "bottom_color": look.RULE}
_DURATION = '[h]" h "mm'
_TOP = 6
_SIDE_WIDTH = 50  # at least, for the balance and the key
_ROWS_A_PAGE = 90


def write_sheet(notice: Notice, path: Path) -> None:
    with speaking(notice.language), open_book(path, title=tr("Your hours")) as (book, styles):
        _Drawing(look.add_sheet(book, "Your hours"), styles).draw(notice)


class _Drawing:
    def __init__(self, sheet: Sheet, styles: Styles) -> None:
        self.sheet, self.styles = sheet, styles
        self.widths: list[float] = []

    def draw(self, notice: Notice) -> None:
        """What changes comes first. If nothing does, the weeks do."""
        sheet, styles = self.sheet, self.styles
        weeks, side = _widths(notice.year), _side_widths(notice)
        self.widths = [*side, 3, *weeks] if notice.changes else [*weeks, 3, *side]
        weeks_at, side_at = (len(side) + 1, 0) if notice.changes else (0, len(weeks) + 1)
        for column, width in enumerate(self.widths):
            sheet.set_column(column, column, width)
        across, beside = range(len(self.widths)), range(side_at, side_at + len(side))
        put(sheet, 0, 0, notice.title, styles.title)
        self._paragraph(1, across, notice.name, bold=True, font_size=13)
        self._paragraph(2, across, notice.employer)
        self._paragraph(3, across, "   ·   ".join(notice.dates), font_color=look.GREY)
        self._paragraph(4, across, notice.lead, bold=True, font_size=12)
        bottom = self._table(_TOP, weeks_at, notice.year)
        row = self._table(_TOP, side_at, notice.changes) + 1 if notice.changes else _TOP
        row = self._balance(row, beside, notice.balance) + 1
        for key in notice.keys:
            put(sheet, row, side_at, key.mark, styles(valign="top", **_SHADES[key.shade]))
            row = self._remark(row, beside[1:], key.meaning)
        if notice.footnote:
            row = self._remark(row + 1, beside, notice.footnote)
        look.set_up_page(sheet, landscape=False, pages_tall=int(max(row, bottom) <= _ROWS_A_PAGE))

    def _paragraph(self, row: int, columns: range, text: str, **own: Any) -> None:
        size = own.get("font_size", 11) / 11
        self._merged(range(row, row + 1), columns, text, **own)
        self.sheet.set_row(row, size * look.height_for(text, self._width(columns) / size))

    def _remark(self, row: int, columns: range, text: str) -> int:
        """It takes more rows and not a taller one, since the weeks beside it share them."""
        lines = -(-len(text) // int(self._width(columns)))
        self._merged(range(row, row + lines), columns, text, font_color=look.GREY, font_size=10)
        return row + lines

    def _merged(self, rows: range, columns: range, text: str, **own: Any) -> None:
        style = self.styles(text_wrap=True, valign="top", align="left", **own)
        self.sheet.merge_range(rows[0], columns[0], rows[-1], columns[-1], "", style)
        put(self.sheet, rows[0], columns[0], text, style)

    def _width(self, columns: range) -> float:
        return sum(self.widths[column] for column in columns)

    def _table(self, top: int, left: int, table: Table) -> int:
        put(self.sheet, top, left, table.heading, self.styles(bold=True, font_color=look.NAVY))
        for at, column in enumerate(table.columns):
            own = {"align": "right"} if column.right else {"align": "left", "indent": int(at > 0)}
            put(self.sheet, top + 1, left + at, column.header, self.styles(**look.HEADER, **own))
            for row, (cells, shade) in enumerate(table.rows, top + 2):
                self._cell(row, left + at, cells[at], **own, **_SHADES[shade])
        return top + 2 + len(table.rows)

    def _balance(self, top: int, columns: range, table: Table) -> int:
        rest = [None] * (len(columns) - 1)
        put(self.sheet, top, columns[0], table.heading, self.styles(bold=True, font_color=look.NAVY))
        for row, ((label, value), _) in enumerate(table.rows, top + 1):
            put_row(self.sheet, row, columns[0], [label, *rest], self.styles(**_RULED))
            self._cell(row, columns[-1], value, align="right")
        return top + 1 + len(table.rows)

    def _cell(self, row: int, column: int, cell: Cell, **own: Any) -> None:
        """Hours are times, which can be added up. Excel shows no negative time, so a signed one is text."""
        value: object = cell
        if isinstance(cell, Hours) and (cell.signed or cell.minutes < 0):
            value = str(cell)
        elif isinstance(cell, Hours):
            value, own["num_format"] = cell.minutes / (24 * 60), _DURATION
        put(self.sheet, row, column, value, self.styles(**_RULED, **own))


def _widths(table: Table) -> list[float]:
    """Close, since the sheet shrinks to a page's width. Figures and dates are narrower than letters."""
    return [
        max(1.1 * len(column.header) + 1.5, *(len(str(row.cells[at])) + 1.0 for row in table.rows), 6)
        for at, column in enumerate(table.columns)
    ]


def _side_widths(notice: Notice) -> Sequence[float]:
    """The changes' columns, widened so that the balance and the key fit under them."""
    widths = _widths(notice.changes) if notice.changes else [7.0, 7.0, 7.0]
    labels, values = _widths(notice.balance)
    widths[0] = max(widths[0], look.width_for((key.mark for key in notice.keys), least=7))
    widths[-1] = max(widths[-1], values)
    widths[1] += max(0, max(_SIDE_WIDTH, labels + widths[-1]) - sum(widths))
    return widths
