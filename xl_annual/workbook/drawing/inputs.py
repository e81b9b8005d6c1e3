"""The input sheets. Templates and results share them."""

from dataclasses import replace

from xl_annual.domain.settings import AGREEMENT, AGREEMENTS
from xl_annual.workbook import names
from xl_annual.workbook.contents import Contents
from xl_annual.workbook.drawing import input_tables
from xl_annual.workbook.drawing.guidance import draw_preset
from xl_annual.workbook.drawing.settings_sheet import draw_settings
from xl_annual.workbook.drawing.styles import Book, Styles

_NEGOTIATION = (names.NEGOTIATION_ROWS, names.NEGOTIATION_COLUMNS, names.TRADE_OFF_MARGINS)


def draw_inputs(book: Book, styles: Styles, contents: Contents) -> None:
    """Adds every input sheet and name."""
    if contents.preset:
        draw_preset(book, styles, contents.preset)
    draw_settings(book, styles, contents.settings)
    people = set(contents.tables[names.STAFF.name].column("Employee"))
    for name, table in names.TABLES.items():
        content = contents.tables[name]
        if table is names.STAFF and contents.tables[AGREEMENTS].rows:
            content = replace(content, to_fill=(*content.to_fill, AGREEMENT))
        if table is names.ACTUALS and "Date" in content.headers:
            input_tables.draw_list(book, styles, names.CLOCK, content, people)
        elif table is names.DEMAND:
            input_tables.draw_demand(book, styles, content, contents.dates)
        elif table is names.HISTORY:
            input_tables.draw_history(book, styles, content)
        elif table.shape == "by week" and (content.rows or not table.aside):
            input_tables.draw_plan(book, styles, table, content, contents.dates)
        elif table.shape == "list" and table not in _NEGOTIATION:
            input_tables.draw_list(book, styles, table, content, people)
    input_tables.draw_negotiation(
        book, styles, {table.name: contents.tables[table.name] for table in _NEGOTIATION}
    )
