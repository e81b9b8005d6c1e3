"""The sheets of input tables.

Each is an Excel table with nothing below it, so it grows as rows are typed, pasted or adopted.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from xl_annual.domain.dates import WEEKDAYS, week_start
from xl_annual.domain.declaration import Input, Table
from xl_annual.domain.settings import AGREEMENT, Settings
from xl_annual.domain.words import week_label
from xl_annual.languages import msgid, sheet_name, term, tr
from xl_annual.workbook import names
from xl_annual.workbook.contents import Content
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.fitting import height_of, lines_in
from xl_annual.workbook.drawing.settings_sheet import NUMBER_FORMATS
from xl_annual.workbook.drawing.sight import Sight
from xl_annual.workbook.drawing.styles import Book, Sheet, Styles, put, put_row, put_typed
from xl_annual.workbook.drawing.validation import Validation, choice_from, validation_for
from xl_annual.workbook.wording import axis_name, worded

_HELP, _UNIT, _HEADER = 2, 3, 4
HEADER_ROW = _HEADER + 1  # as Excel counts
DEMAND_LEFT = 2  # the columns of dates before it
_LAST = _HEADER + names.MAX_ROWS
_LONG_YEAR = 54
_MOST_NAMED = 5  # folded columns
_SAMPLE = 5000  # rows that set a column's width
_SMALL = 9  # points, of help
_HELP_LINES = 5  # a column widens until its help takes no more
_BOLD = 1.15  # the width of a header's letter
_WORDS = ("name", "text", "weekdays")  # the kinds of column that widen to what they hold
# Columns whose drop-down offers what another table holds.
_LISTED_IN = {
    "Employee": names.STAFF,
    "Category": names.STAFF,
    "Task": names.TASKS,
    AGREEMENT: names.AGREEMENT_SETTINGS,
}
_NOT_LISTED = {
    "Employee": msgid("This employee is not on the {sheet} sheet."),
    "Category": msgid("This category is not on the {sheet} sheet."),
    "Task": msgid("This task is not on the {sheet} sheet."),
    AGREEMENT: msgid("This agreement is not on the {sheet} sheet."),
}
_SHAPES = {
    "Hours": msgid("One row for each employee, one column of hours for each week."),
    "Days": msgid("One row for each employee, one column of days for each week."),
}


def draw_list(
    book: Book, styles: Styles, table: Table, content: Content, people: Collection[object], sight: Sight
) -> Sheet:
    declared = {column.name: column for column in table.columns}
    columns = [declared.get(header) for header in content.headers]
    unused = [column.name for column in columns if column and not sight.has_column(table, column)]
    lead = [tr(table.help)]
    if len(unused) > _MOST_NAMED:
        lead.append(tr("The + above the columns shows more."))
    elif unused:
        lead.append(
            tr("The + above the columns shows more: {columns}.", columns=", ".join(map(term, unused)))
        )
    sheet, notes = _sheet(book, styles, table.label, " ".join(lead)), []
    for j, (header, column) in enumerate(zip(content.headers, columns, strict=True)):
        width = max(17.0, _BOLD * len(term(header)) + 2)  # a header has one line
        if column is None or column.kind in _WORDS:
            least = max(width, 22) if column is None or column.kind != "text" else width
            width = look.width_for(content.column(header)[:_SAMPLE], least=least, most=60)
        # The + stands over the column after those that it shows.
        outline: dict[str, object] = {"level": 1, "hidden": True} if header in unused else {}
        outline = outline or {"collapsed": j > 0 and content.headers[j - 1] in unused}
        if column is None:
            sheet.set_column(j, j, width, None, outline)
            continue
        while lines_in(tr(column.help), width, _SMALL) > _HELP_LINES:
            width += 1
        _column(sheet, styles, table, column, j, j, width, outline)
        notes.append((j, width, tr(column.help), _unit(column)))
    if unused and content.headers[-1] in unused:
        sheet.set_column(len(columns), len(columns), None, None, {"collapsed": True})
    _explain(sheet, styles, notes)
    kinds = [column.kind if column else "name" for column in columns]
    _table(book, sheet, styles, table, content, kinds=kinds, people=people)
    sheet.freeze_panes(_HEADER + 1, 1)
    look.set_up_page(sheet, landscape=len(columns) - len(unused) > 5, repeat_rows=(_HEADER, _HEADER))
    return sheet


def draw_demand(book: Book, styles: Styles, content: Content, dates: Settings, sight: Sight) -> Sheet:
    table, tasks = names.DEMAND, content.headers[1:]
    assert table.cells
    if sight.has_table(names.TASKS) or len(tasks) > 1:
        lead = tr(table.help)
        note = tr(
            "Head each column with a name from Tasks. Type hours, or units where Tasks has Hours per "
            "unit; 0 for none."
        )
    else:
        lead = tr("Type the hours of work that each week needs, with 0 for none.")
        note = tr("Rows may be days or months too, and the column may have any header.")
    sheet = _sheet(book, styles, table.label, lead)
    put(sheet, _HELP, 0, note, styles.note)
    # The dates stand beside the table, so that they are not taken for a task.
    by_week = content.headers[0] == "Week"
    beside = [tr("Calendar week"), tr("Week begins")] if by_week else []
    sheet.set_column(0, 1, look.width_for(beside, least=14) if by_week else 2)
    put_row(sheet, _HEADER, 0, beside, styles.note)
    for row in range(max(len(content.rows), _LONG_YEAR) if by_week else 0):
        week = content.rows[row][0] if row < len(content.rows) else None
        label, begins = _week_cells("INDEX($C:$C,ROW())", dates, week)
        sheet.write_formula(_HEADER + 1 + row, 0, label[0], styles.note, label[1])
        sheet.write_formula(_HEADER + 1 + row, 1, begins[0], styles.date_aside, begins[1])
    left = DEMAND_LEFT
    _column(sheet, styles, table, replace(table.columns[0], kind="week or date"), left, left, 12)
    _by_task(sheet, styles, table, tasks, left + 1)
    _table(book, sheet, styles, table, content, left=left)
    sheet.freeze_panes(_HEADER + 1, left + 1)
    look.set_up_page(
        sheet,
        landscape=len(tasks) > 5,
        pages_wide=1 + len(tasks) // 15,
        repeat_rows=(_HEADER, _HEADER),
        repeat_columns=(0, left),
    )
    return sheet


def _by_task(sheet: Sheet, styles: Styles, table: Table, tasks: Sequence[str], first: int) -> None:
    assert table.cells
    width = look.width_for(tasks, least=14, most=24) + 2
    _column(sheet, styles, table, table.cells, first, first + len(tasks) - 1, width)
    sheet.set_row(_HEADER, max((height_of(task, width, 12) for task in tasks), default=None))


def draw_history(book: Book, styles: Styles, content: Content) -> Sheet:
    table, tasks = names.HISTORY, content.headers[1:]
    assert table.cells
    sheet = _sheet(book, styles, table.label, tr(table.help))
    put(sheet, _HELP, 0, tr(table.columns[0].help), styles.note)
    put(sheet, _UNIT, 0, tr(table.cells.help), styles.note)
    # With no check of its cells, as a week may be a date or a text.
    sheet.set_column(0, 0, 14, styles(align="right"))
    _by_task(sheet, styles, table, tasks, 1)
    _table(book, sheet, styles, table, content)
    sheet.freeze_panes(_HEADER + 1, 1)
    look.set_up_page(sheet, landscape=len(tasks) > 5, repeat_rows=(_HEADER, _HEADER))
    return sheet


def draw_plan(book: Book, styles: Styles, table: Table, content: Content, dates: Settings) -> Sheet:
    assert table.cells
    lead = [tr(table.help), tr(_SHAPES[table.cells.name])]
    if table in (names.PREVIOUS_PLAN, names.FIRST_PLAN):
        lead.append(tr("'{mark}' is a week not worked.", mark=term(names.LEAVE_MARK)))
    sheet, weeks = _sheet(book, styles, table.label, " ".join(lead)), len(content.headers) - 1
    last, small = max(weeks, _LONG_YEAR), styles(font_color=look.GREY, font_size=9)
    put(sheet, _HELP, 0, tr("Calendar week"), small)
    put(sheet, _UNIT, 0, tr("Week begins"), small)
    for column in range(1, last + 1):
        week = content.headers[column] if column <= weeks else None
        label, begins = _week_cells(f"INDEX(${_HEADER + 1}:${_HEADER + 1},COLUMN())", dates, week)
        sheet.write_formula(_HELP, column, label[0], styles.week_date, label[1])
        sheet.write_formula(_UNIT, column, begins[0], styles.week_date, begins[1])
    width = look.width_for([*(row[0] for row in content.rows), tr("Week begins")], least=18, most=60)
    _column(sheet, styles, table, table.columns[0], 0, 0, width)
    _column(sheet, styles, table, table.cells, 1, last, 6.5)
    _table(book, sheet, styles, table, content)
    sheet.freeze_panes(_HEADER + 1, 1)
    look.set_up_page(sheet, pages_wide=-(-weeks // 27), repeat_rows=(_HELP, _HEADER), repeat_columns=(0, 0))
    return sheet


def draw_negotiation(book: Book, styles: Styles, contents: dict[str, Content]) -> Sheet:
    """The three one-column tables, side by side."""
    lead = tr("The table prices every pair of values of two rules. The curve shows what extra cost buys.")
    sheet = _sheet(book, styles, "Negotiation inputs", lead)
    offered, notes = _axis_choices(sheet, 2 * len(contents) + 1), []
    for place, (name, content) in enumerate(contents.items()):
        table, column = names.TABLES[name], 2 * place
        sheet.set_column(column + 1, column + 1, 3)
        if table.shape == "axis":
            offers = map(axis_name, [*content.headers, *table.columns[0].choices])
            sheet.set_column(column, column, width := look.width_for(offers, 40, 70), styles(align="right"))
            sheet.data_validation(_HEADER, column, _HEADER, column, offered)
            sheet.data_validation(_HEADER + 1, column, _LAST, column, _axis_value(column))
        else:
            _column(sheet, styles, table, table.columns[0], column, column, width := 32)
        notes.append((column, width, tr(table.help), tr(table.label)))
        _table(book, sheet, styles, table, content, left=column)
    _explain(sheet, styles, notes)
    sheet.freeze_panes(_HEADER + 1, 0)
    look.set_up_page(sheet)
    return sheet


def _sheet(book: Book, styles: Styles, title: str, lead: str) -> Sheet:
    """`title` is in the vocabulary."""
    sheet = book.add_worksheet(sheet_name(title))
    sheet.set_tab_color(look.INPUT_TAB)
    put(sheet, 0, 0, sheet.name, styles.title)
    put(sheet, 1, 0, lead, styles.note)
    # Staff numbers and the weeks in a header are text on purpose.
    sheet.ignore_errors({"number_stored_as_text": f"A1:B{_LAST + 1} C{_HEADER + 1}:XFD{_HEADER + 1}"})
    return sheet


def _explain(sheet: Sheet, styles: Styles, notes: Sequence[tuple[int, float, str, str]]) -> None:
    """Each is a column, its width, its help and its unit."""
    small = {"font_color": look.GREY, "font_size": _SMALL, "bg_color": look.PALE_GREY, "text_wrap": True}
    small |= {"left": 5, "left_color": "white"}  # or one column's help would run into the next
    for column, _, help, unit in notes:
        put(sheet, _HELP, column, help, styles(**small, valign="top"))
        put(sheet, _UNIT, column, unit, styles(**small, bold=True))
    sheet.set_row(_HELP, max(height_of(help, width, _SMALL) for _, width, help, _ in notes))
    sheet.set_row(_UNIT, max(height_of(unit, width / _BOLD, _SMALL) for _, width, _, unit in notes))


def _align(kind: str, column: int) -> dict[str, object]:
    """Words are indented, or they would touch a figure on their left."""
    return {"align": "left", "indent": min(column, 1)} if kind in _WORDS else {"align": "right"}


def _unit(declared: Input) -> str:
    return ", ".join(filter(None, (tr(declared.unit), "" if declared.required else tr("optional"))))


def _column(
    sheet: Sheet,
    styles: Styles,
    table: Table,
    declared: Input,
    first: int,
    last: int,
    width: float,
    outline: Mapping[str, object] | None = None,
) -> None:
    """Formats and checks whole columns, so that added rows have both."""
    style = styles(num_format=NUMBER_FORMATS.get(declared.kind, "General"), **_align(declared.kind, first))
    sheet.set_column(first, last, width, style, outline or {})
    listing = _LISTED_IN.get(declared.name, table)
    if validation := validation_for(declared) if listing is table else _listed(listing, declared.name):
        sheet.data_validation(_HEADER + 1, first, _LAST, last, validation)


def _listed(table: Table, name: str) -> Validation:
    letter = xl_col_to_name(table.columns.index(table.column(name)))
    header = f"{quote_sheetname(sheet_name(table.label))}!${letter}${_HEADER + 1}"
    source = f"=OFFSET({header},1,0,MAX(1,COUNTA({header}:${letter}${_LAST + 1})-1),1)"
    return choice_from(source, tr(_NOT_LISTED[name], sheet=sheet_name(table.label)))


def _axis_choices(sheet: Sheet, column: int) -> Validation:
    """They stand in a hidden column, as a list within a validation holds only 255 letters."""
    choices = names.NEGOTIATION_ROWS.columns[0].choices
    sheet.set_column(column, column, None, None, {"hidden": True})
    for row, choice in enumerate(choices, _HEADER + 1):
        sheet.write_string(row, column, axis_name(choice))
    source = xl_range_abs(_HEADER + 1, column, _HEADER + len(choices), column)
    # No alert, so that a cell of a rule table can be typed.
    return {"validate": "list", "source": f"={source}", "show_error": False}


def _axis_value(column: int) -> Validation:
    cell = f"{xl_col_to_name(column)}{_HEADER + 2}"
    return {
        "validate": "custom",
        "value": f'=IF(ISNUMBER({cell}),{cell}>=0,{cell}="{term(names.NO_LIMIT)}")',
        "error_type": "warning",
        "error_message": tr("Type a number from 0 up, or {no_limit}.", no_limit=term(names.NO_LIMIT)),
    }


def _week_cells(number: str, dates: Settings, week: object) -> tuple[tuple[str, object], tuple[str, object]]:
    """The calendar week and its first day, each as a formula and its value. They follow the year's dates."""
    days = ",".join(f'"{term(day)}"' for day in WEEKDAYS)
    back = f"ISNUMBER(YearEnd)*MOD(WEEKDAY(YearStart,2)-IFERROR(MATCH(WeekStartsOn,{{{days}}},0),1),7)"
    first = f"YearStart-{back}+7*({number}-1)"
    label, begins = (
        f'=IFERROR(IF(AND(ISNUMBER(YearStart),{number}<>"",{number}*1<={names.MAX_WEEKS}),{value},""),"")'
        for value in (f'"{_week_letters()}"&TEXT(WEEKNUM({first}+3,21),"00")', first)
    )
    typed = str(week).removesuffix(".0")
    if dates.year_start is None or not typed.isdecimal() or not 1 <= int(typed) <= names.MAX_WEEKS:
        return (label, ""), (begins, "")
    return (label, week_label(dates, int(typed))), (
        begins,
        (week_start(dates, int(typed)) - date(1899, 12, 30)).days,
    )


def _week_letters() -> str:
    return tr("W{number:02}", number=0).rstrip("0")


def _table(
    book: Book,
    sheet: Sheet,
    styles: Styles,
    table: Table,
    content: Content,
    left: int = 0,
    kinds: Sequence[str] = (),
    people: Collection[object] = (),
) -> None:
    content = worded(table, content, people)
    headers = content.headers
    kinds = kinds or [column.kind for column in table.columns] + ["number"] * len(headers)
    heads = [styles(**look.HEADER, **_align(kind, j)) for j, kind in enumerate(kinds)]
    corners = (_HEADER, left, _HEADER + max(len(content.rows), 1), left + len(headers) - 1)
    # Every run points a result's name at its own sheet, which it could not do with a table's.
    if _can_head_a_table(headers) and table.name in names.TABLES:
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
                put_typed(sheet, styles, row, column, value)


def _can_head_a_table(headers: Sequence[str]) -> bool:
    """Task names are the user's, and Excel "repairs" a table whose headers it dislikes."""
    plain = all(len(text) <= 120 and text.isprintable() and "_x" not in text for text in headers)
    return plain and len({text.casefold() for text in headers}) == len(headers)
