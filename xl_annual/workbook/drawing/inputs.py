"""The input sheets. Templates and results share them."""

from xl_annual.workbook import names
from xl_annual.workbook.contents import Contents
from xl_annual.workbook.drawing import input_tables
from xl_annual.workbook.drawing.preset_sheet import draw_preset
from xl_annual.workbook.drawing.settings_sheet import draw_settings
from xl_annual.workbook.drawing.sight import Sight
from xl_annual.workbook.drawing.styles import Book, Styles

_NEGOTIATION = (names.NEGOTIATION_ROWS, names.NEGOTIATION_COLUMNS, names.TRADE_OFF_MARGINS)


def draw_inputs(book: Book, styles: Styles, contents: Contents) -> None:
    """Adds every input sheet and name."""
    if contents.preset:
        draw_preset(book, styles, contents.preset)
    sight = Sight(contents)
    draw_settings(book, styles, contents.settings, sight)
    people = set(contents.tables[names.STAFF.name].column("Employee"))
    for name, table in names.TABLES.items():
        content = contents.tables[name]
        if table is names.ACTUALS and "Date" in content.headers:
            sheet = input_tables.draw_list(book, styles, names.CLOCK, content, people, sight)
        elif table is names.DEMAND:
            sheet = input_tables.draw_demand(book, styles, content, contents.dates, sight)
        elif table is names.HISTORY:
            sheet = input_tables.draw_history(book, styles, content)
        elif table.shape == "by week" and (content.rows or not table.aside):
            sheet = input_tables.draw_plan(book, styles, table, content, contents.dates)
        elif table.shape == "list" and table not in _NEGOTIATION:
            sheet = input_tables.draw_list(book, styles, table, content, people, sight)
        else:
            continue
        if not sight.has_table(table):
            sheet.hide()
    sheet = input_tables.draw_negotiation(
        book, styles, {table.name: contents.tables[table.name] for table in _NEGOTIATION}
    )
    if not any(map(sight.has_table, _NEGOTIATION)):
        sheet.hide()
