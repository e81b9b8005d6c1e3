"""Draws a result sheet: its design, and its page if there is one."""

from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.workbook import names
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import marks
from xl_annual.workbook.drawing.results.design import FIRST_COLUMN, STATUS_ROW, Design
from xl_annual.workbook.drawing.results.layout import LAST_ROW, Block
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.drawing.styles import Book, Format, Sheet, Styles, put

_FIRST = FIRST_COLUMN - 1
_NO_RESULTS = msgid("No results yet. The buttons of the add-in fill this sheet.")


def draw(book: Book, styles: Styles, design: Design, page: Page | None = None) -> Sheet:
    sheet, block = look.add_sheet(book, design.sheet, tab=look.GREEN), page.block() if page else None
    columns = _columns(sheet, styles, design, block)
    own = _rows(sheet, styles, design, block)
    _marks(sheet, styles, design, columns)
    put(sheet, 0, _FIRST, tr(design.title), styles.title)
    if block is None:
        put(sheet, STATUS_ROW, _FIRST, tr(_NO_RESULTS))
    else:
        _write(book, sheet, block, own)
    _view_and_print(sheet, design, page)
    if design.extras:
        drawn = len(book.charts)
        design.extras(book, styles, sheet, page)
        for chart in book.charts[drawn:] if page is None else ():
            # XlsxWriter would copy thousands of blank cells into each, which doubles the time to save.
            chart.formula_data = [[] for _ in chart.formula_data]
    return sheet


def _columns(sheet: Sheet, styles: Styles, design: Design, block: Block | None) -> int:
    sheet.set_column(0, 0, None, None, {"hidden": True})
    at = _FIRST
    for columns in design.columns:
        last, style = at + columns.count - 1, styles(**columns.look)
        sheet.set_column(at, last, columns.least, style, {"hidden": not columns.width})
        for left, right, width in block.widths if block else ():
            if max(left - 1, at) <= min(right - 1, last):
                sheet.set_column(max(left - 1, at), min(right - 1, last), width, style)
        at += columns.count
    return at


def _rows(sheet: Sheet, styles: Styles, design: Design, block: Block | None) -> dict[tuple[int, int], Format]:
    """Formats whole rows, and returns the cells that differ from their row."""
    sizes = block.heights if block else ()
    heights = {row: height for first, last, height in sizes for row in range(first, last + 1)}
    looks = {STATUS_ROW: styles(bold=True, font_color=look.RED)}
    looks |= dict.fromkeys(range(STATUS_ROW + 1, design.notes_to + 1), styles.note)
    looks |= {row: styles(**properties) for row, properties in design.rows.items()}
    own = {}
    for row in design.headers:
        looks[row] = styles(text_wrap=True, align="right")
        at = _FIRST
        for columns in design.columns:
            if columns.look.get("align") != "right":
                own[row - 1, at] = styles(text_wrap=True)
                put(sheet, row - 1, at, None, own[row - 1, at])
            at += columns.count
    sheet.set_row(0, 26)
    for row in looks.keys() | heights.keys():
        sheet.set_row(row - 1, heights.get(row), looks.get(row))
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


def _write(book: Book, sheet: Sheet, block: Block, own: dict[tuple[int, int], Format]) -> None:
    for row, values in enumerate(block.rows, STATUS_ROW - 1):
        for column, value in enumerate(values):
            if value is not None:
                put(sheet, row, column, value, own.get((row, column)))
    for name, area in block.names.items():
        book.define_name(name, area.reference(sheet_name(block.sheet)))


def _view_and_print(sheet: Sheet, design: Design, page: Page | None) -> None:
    wide, pinned = page.pages_wide if page else design.pages_wide, design.pinned
    look.set_up_page(
        sheet,
        landscape=design.landscape,
        pages_wide=wide,
        pages_tall=int(design.one_page),
        repeat_rows=(pinned[0] - 1, pinned[1] - 1) if pinned else None,
        repeat_columns=(_FIRST, _FIRST) if wide > 1 else None,
    )
    if design.legend:
        sheet.set_footer(f"{sheet.footer}&C&8 {tr(design.legend)}")
    if pinned:
        sheet.freeze_panes(pinned[1], FIRST_COLUMN)
    else:
        sheet.freeze_panes(STATUS_ROW + 1, 0)
    sheet.set_selection(0, _FIRST, 0, _FIRST)
