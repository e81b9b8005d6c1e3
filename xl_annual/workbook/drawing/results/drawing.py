"""Draws a result sheet: its design, and its page if there is one."""

import math
import textwrap

from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import marks
from xl_annual.workbook.drawing.results.layout import LAST_ROW
from xl_annual.workbook.drawing.results.page import FIRST_COLUMN, STATUS_ROW, Columns, Design, Page
from xl_annual.workbook.drawing.styles import Book, Format, Sheet, Styles, put

_FIRST = FIRST_COLUMN - 1
_NO_RESULTS = msgid("No results yet. The buttons of the add-in fill this sheet.")


def draw(book: Book, styles: Styles, design: Design, page: Page | None = None) -> Sheet:
    sheet = look.add_sheet(book, design.sheet, tab=look.GREEN)
    columns = _columns(sheet, styles, design, page)
    own = _rows(sheet, styles, design, page)
    _marks(sheet, styles, design, columns)
    put(sheet, 0, _FIRST, tr(design.title), styles.title)
    if page is None:
        put(sheet, STATUS_ROW, _FIRST, tr(_NO_RESULTS))
    else:
        _write(book, sheet, page, own)
    _view_and_print(sheet, design, page)
    if design.extras:
        design.extras(book, styles, sheet, page)
    return sheet


def _columns(sheet: Sheet, styles: Styles, design: Design, page: Page | None) -> int:
    sheet.set_column(0, 0, None, None, {"hidden": True})
    at = _FIRST
    for columns in design.columns:
        width = _fitted(columns, at, page) if page and columns.fits else columns.width
        sheet.set_column(at, at + columns.count - 1, width, styles(**columns.look), {"hidden": not width})
        at += columns.count
    return at


def _fitted(columns: Columns, at: int, page: Page) -> float:
    rows = page.rows[page.design.notes_to - STATUS_ROW + 1 :]
    texts = (row[at] for row in rows if len(row) > max(at, FIRST_COLUMN))
    return look.width_for(texts, least=columns.width, most=80)


def _header_lines(design: Design, page: Page | None, row: int) -> int:
    """A header may hold a name that the user gave to a rule."""
    cells = page.rows[row - STATUS_ROW][_FIRST:] if page and row < page.next_row else []
    widths = (columns.width for columns in design.columns for _ in range(columns.count))
    lines = (
        len(textwrap.wrap(cell, max(int(width) + 1, 14)))
        for cell, width in zip(cells, widths, strict=False)
        if isinstance(cell, str)
    )
    return max([design.header_lines, *lines])


def _rows(sheet: Sheet, styles: Styles, design: Design, page: Page | None) -> dict[tuple[int, int], Format]:
    """Formats whole rows, and returns the cells that differ from their row."""
    sheet.set_row(0, 26)
    sheet.set_row(STATUS_ROW - 1, None, styles(bold=True, font_color=look.RED))
    for row in range(STATUS_ROW, design.notes_to):
        sheet.set_row(row, None, styles.note)
    for row, properties in design.rows.items():
        sheet.set_row(row - 1, None, styles(**properties))
    own = {}
    for row in design.headers:
        sheet.set_row(
            row - 1, 15 * _header_lines(design, page, row) + 1, styles(text_wrap=True, align="right")
        )
        at = _FIRST
        for columns in design.columns:
            if columns.look.get("align") != "right":
                own[row - 1, at] = styles(text_wrap=True)
                put(sheet, row - 1, at, None, own[row - 1, at])
            at += columns.count
    return own


def _marks(sheet: Sheet, styles: Styles, design: Design, columns: int) -> None:
    def holds(letter: str) -> str:
        return f'EXACT(MID($A{STATUS_ROW + 1},COLUMN(B{STATUS_ROW + 1})-1,1),"{letter}")'

    rules = [
        (f"={test.format(row=STATUS_ROW + 1)}*{holds(letter)}", marks.LOOKS[letter] | dict(own))
        for letter, test, own in design.exceptions
    ]
    rules += [
        (f"={holds(letter)}", marks.LOOKS[letter]) for letter in marks.TEXT + marks.WARNING + design.letters
    ]
    for rule, own in rules:
        options = {"type": "formula", "criteria": rule, "format": styles(**own), "stop_if_true": True}
        sheet.conditional_format(STATUS_ROW, _FIRST, LAST_ROW - 1, columns - 1, options)
    # Staff numbers and the summary's figures are text on purpose.
    sheet.ignore_errors({"number_stored_as_text": f"B1:D{names.MAX_ROWS}"})


def _write(book: Book, sheet: Sheet, page: Page, own: dict[tuple[int, int], Format]) -> None:
    for row, values in enumerate(page.rows, STATUS_ROW - 1):
        for column, value in enumerate(values):
            if value is not None:
                put(sheet, row, column, value, own.get((row, column)))
    for name, area in page.names.items():
        book.define_name(name, area.reference(sheet_name(page.design.sheet)))


def _view_and_print(sheet: Sheet, design: Design, page: Page | None) -> None:
    wide, pinned = design.pages_wide, design.pinned
    if page:
        wide = max(1, math.ceil((page.width - FIRST_COLUMN) / design.columns_a_page))
    look.set_up_page(
        sheet,
        landscape=design.landscape,
        pages_wide=wide,
        pages_tall=int(design.one_page),
        repeat_rows=(pinned[0] - 1, pinned[1] - 1) if pinned else None,
        repeat_columns=(_FIRST, _FIRST) if wide > 1 else None,
    )
    if design.legend:
        sheet.set_footer(f"{sheet.footer}&C&8{tr(design.legend)}")
    if pinned:
        sheet.freeze_panes(pinned[1], FIRST_COLUMN)
    else:
        sheet.freeze_panes(STATUS_ROW + 1, 0)
    sheet.set_selection(0, _FIRST, 0, _FIRST)
