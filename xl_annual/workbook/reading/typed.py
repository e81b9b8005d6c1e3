"""The inputs as they are typed, sound or not, so that they can be edited or drawn into another workbook.

A value may be wrong, and stays so. A fault in a name or a header is refused, because a copy would hide it.
"""

from dataclasses import replace
from datetime import date
from functools import partial

from xl_annual.domain.declaration import Table
from xl_annual.languages import language, spellings
from xl_annual.workbook import names
from xl_annual.workbook.contents import PERIOD_HEADERS, Content, Contents, axis_content, blank_content
from xl_annual.workbook.reading.clock import is_by_row
from xl_annual.workbook.reading.leave import check_unread_kinds
from xl_annual.workbook.reading.log import Log, known, raise_errors, shown
from xl_annual.workbook.reading.negotiation import read_negotiation
from xl_annual.workbook.reading.plans import week_in
from xl_annual.workbook.reading.preset import read_preset
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.settings import SettingsReader
from xl_annual.workbook.reading.source import column_letters
from xl_annual.workbook.reading.tables.body import body_of
from xl_annual.workbook.reading.tables.extra_columns import check_header
from xl_annual.workbook.reading.tables.finding import (
    fetch_table,
    format_columns,
    lay_out_block,
    set_older_columns_aside,
)
from xl_annual.workbook.reading.tables.headers import Recognise, find_header
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.tables.synonyms import synonyms
from xl_annual.workbook.reading.text import letters
from xl_annual.workbook.wording import in_english


def typed_layout(basis: Basis, table: Table) -> Layout | None:
    """It may have no rows. None if the workbook has not even its header."""
    directory, log = basis.directory, Log(table.name)
    block = fetch_table(directory, names.CLOCK if table is names.ACTUALS else table, log)
    raise_errors(log)
    if block is None:
        return None
    if table is names.ACTUALS and is_by_row(block, basis.calendar):
        table = names.CLOCK
    recognisers: dict[str, Recognise] = {"by week": partial(week_in, basis.calendar), "by task": lambda c: c}
    recognise = recognisers.get(table.shape)
    if (header := find_header(table, block, recognise)) is None:
        lay_out_block(directory, replace(table, required=False), block, log)
        raise_errors(log)
        return None
    set_older_columns_aside(directory, table, header)
    layout = Layout(table, block, header, block.rows[header.position + 1 :])
    others = layout.other_columns()
    varying = [j for j, cell in others if recognise and cell is not None and recognise(cell) is not None]
    layout.rows = body_of(layout, [*header.declared.values(), *varying], basis.staff.roll, log)
    if layout.rows:
        check_header(layout, log)
        if table is names.LEAVE:
            check_unread_kinds(layout, log)
        format_columns(directory, layout, list(range(len(header.declared) + len(others))))
    raise_errors(log)
    return layout


def as_typed(layout: Layout) -> Content:
    """Its columns in the sheet's order, with ours under their own names."""
    headers = {j: name for name, j in layout.header.declared.items()}
    for j, cell in layout.other_columns():
        headers[j] = _text(cell) or f"(column {column_letters(layout.block.area.left + j)})"
    headers |= {j: f"Own {name.lower()}" for j, name in layout.header.predating.items()}
    if layout.table.shape == "by task":
        # That header may be all that says whether a row is a week, a day or a month.
        j = layout.header.declared["Week"]
        if letters(typed := _text(layout.header.cells[j])) in synonyms("Demand", "Week"):
            headers[j] = typed
    width = len(headers)
    rows = [values[:width] + [None] * (width - len(values)) for _, values in layout.rows]
    return Content([headers[j] for j in range(width)], rows)


def in_template_order(table: Table, content: Content) -> Content:
    """Every declared column, and then the user's own."""
    headers = list(content.headers)
    if table.shape == "by task":
        periods = {letters("Week"), *synonyms("Demand", "Week")}
        first = ["Week" if "Week" in headers else next(h for h in headers if letters(h) in periods)]
    else:
        first = [c.name for c in table.columns if table is not names.CLOCK or c.name in headers]
    order = [headers.index(name) if name in headers else None for name in first]
    own = [j for j in range(len(headers)) if j not in order]
    own = [j for j in own if not (headers[j].startswith("(column ") and content.is_blank(headers[j]))]
    if (order := [*order, *own]) == list(range(len(headers))):
        return content
    rows = [[None if j is None else row[j] for j in order] for row in content.rows]
    return Content([*first, *(headers[j] for j in own)], rows)


def typed_table(basis: Basis, table: Table) -> Content:
    layout = typed_layout(basis, table)
    if table is names.HISTORY and basis.tasks.roll.names and not (layout and layout.rows):
        return Content(["Week", *basis.tasks.roll.names], [])
    if layout is None or not layout.rows:
        return blank_content(table, basis.calendar.settings)
    return content_in_english(layout.table, in_template_order(layout.table, as_typed(layout)), basis)


def content_in_english(table: Table, content: Content, basis: Basis) -> Content:
    """So that it can be drawn in another language."""
    if not (languages := basis.directory.languages):
        return content
    if table.shape == "by week":
        marks = dict.fromkeys(spellings(names.LEAVE_MARK), names.LEAVE_MARK)
        return replace(content, rows=[[row[0], *(marks.get(c, c) for c in row[1:])] for row in content.rows])
    if table.shape == "by task":
        period = next((p for p in PERIOD_HEADERS.values() if content.headers[0] in spellings(p)), None)
        return replace(content, headers=[period or content.headers[0], *content.headers[1:]])
    specs = {column.name: column for column in table.columns}
    specs |= {"Kind": names.CLOSURES.column("Kind")} if table is names.LEAVE_KINDS else {}
    rows = [
        [
            in_english(specs[h], c, languages) if h in specs else c
            for h, c in zip(content.headers, row, strict=True)
        ]
        for row in content.rows
    ]
    return replace(content, rows=rows)


def typed_contents(basis: Basis, **replacing: Content) -> Contents:
    directory, dates, log = basis.directory, basis.calendar.settings, Log("Settings")
    directory.report_misspelt(log)
    typed = SettingsReader(directory, log).contents
    settings = {name: in_english(names.SETTINGS[name], v, directory.languages) for name, v in typed.items()}
    settings[names.LANGUAGE.name] = language()
    negotiation = read_negotiation(directory, dates.rule_rows, log)
    raise_errors(log)
    tables = dict(replacing)
    sides = {names.NEGOTIATION_ROWS: negotiation.rows, names.NEGOTIATION_COLUMNS: negotiation.columns}
    for table, side in sides.items():
        tables[table.name] = (
            axis_content(side.axis) if side.axis and known(side.axis) else blank_content(table, dates)
        )
    tables["TradeOffMargins"] = Content(["Margin"], [[margin] for margin in negotiation.margins])
    tables |= {name: typed_table(basis, table) for name, table in names.TABLES.items() if name not in tables}
    return Contents(settings, tables, dates, read_preset(directory))


def _text(header: object) -> str:
    if isinstance(header, date):
        return f"{header:%Y-%m-%d}"
    return "" if header is None else header if isinstance(header, str) else shown(header)
