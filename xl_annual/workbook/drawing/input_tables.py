"""The sheets of input tables.

Each is an Excel table with nothing below it, so it grows as rows are typed, pasted or adopted.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from xl_annual.domain.calendar import week_start
from xl_annual.workbook import names
from xl_annual.workbook.declaration import Input, Table
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.settings_sheet import NUMBER_FORMATS
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put, put_row
from xl_annual.workbook.drawing.validation import Validation, choice_from, validation_for

_HELP, _UNIT, _HEADER = 2, 3, 4
_LAST = _HEADER + names.MAX_ROWS
_LONG_YEAR = 53
# Columns whose drop-down offers what another table holds.
_LISTED_IN = {"Employee": names.STAFF, "Category": names.STAFF, "Task": names.TASKS}


@dataclass(frozen=True)
class Content:
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]


def draw_list(book: Book, styles: Styles, table: Table, content: Content) -> None:
    sheet = _sheet(book, styles, table.label, table.help)
    for column, declared in enumerate(table.columns):
        width = 17.0
        if declared.kind == "name":
            width = look.width_for((row[column] for row in content.rows), least=22)
        _column(sheet, styles, table, declared, column, column, width)
        _explain(sheet, styles, column, declared.help, _unit(declared))
    sheet.set_row(_HELP, max(look.height_for(column.help, 19) for column in table.columns) * 0.85)
    _table(book, sheet, styles, table, content)
    sheet.freeze_panes(_HEADER + 1, 1)
    look.set_up_page(sheet, landscape=len(table.columns) > 5, repeat_rows=(_HEADER, _HEADER))


def draw_demand(book: Book, styles: Styles, content: Content, year_start: date | None) -> None:
    table, tasks = names.DEMAND, content.headers[1:]
    assert table.cells
    sheet = _sheet(book, styles, table.label, table.help)
    put(sheet, _HELP, 0, f"Head each column with a name from Tasks. {table.cells.help}", styles.note)
    # The dates stand beside the table, so that they are not taken for a task.
    sheet.set_column(0, 0, 13)
    put(sheet, _HEADER, 0, "Week begins", styles.note)
    for week in range(1, max(len(content.rows), _LONG_YEAR) + 1):
        start = year_start if week <= len(content.rows) else None
        _date(sheet, _HEADER + week, 0, "INDEX($B:$B,ROW())", start, week, styles.date_aside)
    _column(sheet, styles, table, table.columns[0], 1, 1, 8)
    _column(sheet, styles, table, table.cells, 2, 1 + len(tasks), look.width_for(tasks, least=14, most=24))
    put_row(sheet, _UNIT, 2, [table.cells.unit] * len(tasks), styles(font_color=look.GREY, align="right"))
    _table(book, sheet, styles, table, content, left=1)
    sheet.freeze_panes(_HEADER + 1, 2)
    look.set_up_page(
        sheet,
        landscape=len(tasks) > 6,
        pages_wide=1 + len(tasks) // 15,
        repeat_rows=(_HEADER, _HEADER),
        repeat_columns=(0, 1),
    )


def draw_plan(book: Book, styles: Styles, table: Table, content: Content, year_start: date | None) -> None:
    assert table.cells
    sheet = _sheet(book, styles, table.label, table.help)
    weeks = len(content.headers) - 1
    last = max(weeks, _LONG_YEAR)
    shape = f"One row for each employee, one column of {table.cells.name.lower()} for each week."
    if table in (names.PREVIOUS_PLAN, names.FIRST_PLAN):
        shape += f" '{names.LEAVE_MARK}' is a week not worked."
    put(sheet, _HELP, 0, shape, styles.note)
    put(sheet, _UNIT, 0, "Week begins", styles(font_color=look.GREY, font_size=9))
    for week in range(1, last + 1):
        start = year_start if week <= weeks else None
        _date(
            sheet,
            _UNIT,
            week,
            f"INDEX(${_HEADER + 1}:${_HEADER + 1},COLUMN())",
            start,
            week,
            styles.week_date,
        )
    width = look.width_for((row[0] for row in content.rows), least=18)
    _column(sheet, styles, table, table.columns[0], 0, 0, width)
    _column(sheet, styles, table, table.cells, 1, last, 6.5)
    _table(book, sheet, styles, table, content)
    sheet.freeze_panes(_HEADER + 1, 1)
    look.set_up_page(sheet, pages_wide=-(-weeks // 27), repeat_rows=(_UNIT, _HEADER), repeat_columns=(0, 0))


def draw_negotiation(book: Book, styles: Styles, contents: dict[str, Content]) -> None:
    """The three one-column tables, side by side."""
    lead = "The table prices every pair of values of two limits. The curve shows what extra cost buys."
    sheet = _sheet(book, styles, "Negotiation inputs", lead)
    sheet.set_row(_HELP, 42)
    for place, (name, content) in enumerate(contents.items()):
        table, column = names.TABLES[name], 2 * place
        sheet.set_column(column + 1, column + 1, 3)
        if table.shape == "axis":
            sheet.set_column(column, column, 32, styles(align="right"))
            sheet.data_validation(_HEADER, column, _HEADER, column, validation_for(table.columns[0]))
            sheet.data_validation(_HEADER + 1, column, _LAST, column, _axis_value(column))
        else:
            _column(sheet, styles, table, table.columns[0], column, column, 32)
        _explain(sheet, styles, column, table.help, table.label)
        _table(book, sheet, styles, table, content, left=column)
    sheet.freeze_panes(_HEADER + 1, 0)
    look.set_up_page(sheet)


def _sheet(book: Book, styles: Styles, title: str, lead: str) -> Sheet:
    sheet = book.add_worksheet(title)
    sheet.set_tab_color(look.INPUT_TAB)
    put(sheet, 0, 0, title, styles.title)
    put(sheet, 1, 0, lead, styles.note)
    # Staff numbers and the weeks in a header are text on purpose.
    sheet.ignore_errors({"number_stored_as_text": f"A1:B{_LAST + 1} C{_HEADER + 1}:XFD{_HEADER + 1}"})
    return sheet


def _explain(sheet: Sheet, styles: Styles, column: int, help: str, unit: str) -> None:
    small = {"font_color": look.GREY, "font_size": 9, "bg_color": look.PALE_GREY, "text_wrap": True}
    put(sheet, _HELP, column, help, styles(**small, valign="top"))
    put(sheet, _UNIT, column, unit, styles(**small, bold=True))


def _align(kind: str) -> str:
    return {"name": "left", "text": "center"}.get(kind, "right")


def _unit(declared: Input) -> str:
    return ", ".join(filter(None, (declared.unit, "" if declared.required else "optional")))


def _column(
    sheet: Sheet, styles: Styles, table: Table, declared: Input, first: int, last: int, width: float
) -> None:
    """Formats and checks whole columns, so that added rows have both."""
    style = styles(num_format=NUMBER_FORMATS.get(declared.kind, "General"), align=_align(declared.kind))
    sheet.set_column(first, last, width, style)
    listing = _LISTED_IN.get(declared.name, table)
    if validation := validation_for(declared) if listing is table else _listed(listing, declared.name):
        sheet.data_validation(_HEADER + 1, first, _LAST, last, validation)


def _listed(table: Table, name: str) -> Validation:
    letter = xl_col_to_name(table.columns.index(table.column(name)))
    header = f"{table.label}!${letter}${_HEADER + 1}"
    source = f"=OFFSET({header},1,0,MAX(1,COUNTA({header}:${letter}${_LAST + 1})-1),1)"
    return choice_from(source, f"This {name.lower()} is not on the {table.label} sheet.")


def _axis_value(column: int) -> Validation:
    cell = f"{xl_col_to_name(column)}{_HEADER + 2}"
    return {
        "validate": "custom",
        "value": f'=IF(ISNUMBER({cell}),{cell}>=0,{cell}="{names.NO_LIMIT}")',
        "error_type": "warning",
        "error_message": f"Type a number from 0 up, or {names.NO_LIMIT}.",
    }


def _date(
    sheet: Sheet, row: int, column: int, number: str, start: date | None, week: int, style: look.Format
) -> None:
    """A formula, so that the dates appear as soon as YearStart is typed."""
    formula = f'=IF(AND(ISNUMBER(YearStart),{number}<>""),IFERROR(YearStart+7*({number}-1),""),"")'
    shown = (week_start(start, week) - date(1899, 12, 30)).days if start else ""
    sheet.write_formula(row, column, formula, style, shown)


def _table(book: Book, sheet: Sheet, styles: Styles, table: Table, content: Content, left: int = 0) -> None:
    headers = content.headers
    kinds = [column.kind for column in table.columns] + ["number"] * len(headers)
    aligned = {"left": styles.header, "center": styles.header_centre, "right": styles.header_right}
    heads = [aligned[_align(kind)] for kind in kinds]
    corners = (_HEADER, left, _HEADER + max(len(content.rows), 1), left + len(headers) - 1)
    if _can_head_a_table(headers):
        columns = [
            {"header": text, "header_format": head} for text, head in zip(headers, heads, strict=False)
        ]
        options = {
            "name": table.name,
            "columns": columns,
            "autofilter": False,
            "style": "Table Style Light 1",
        }
        sheet.add_table(*corners, options)
    else:
        put_row(sheet, _HEADER, left, headers, styles.header)
        book.define_name(table.name, f"={quote_sheetname(sheet.name)}!{xl_range_abs(*corners)}")
    for row, values in enumerate(content.rows, _HEADER + 1):
        for column, value in enumerate(values, left):
            if value is not None:
                put(sheet, row, column, value, styles.date if isinstance(value, date) else None)


def _can_head_a_table(headers: Sequence[str]) -> bool:
    """Task names are the user's, and Excel "repairs" a table whose headers it dislikes."""
    plain = all(len(text) <= 120 and text.isprintable() and "_x" not in text for text in headers)
    return plain and len({text.casefold() for text in headers}) == len(headers)
