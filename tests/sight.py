"""What a user sees of a workbook that openpyxl has opened, and how they fill it in."""

from xl_annual.workbook import names


def cell_of(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet.replace("''", "'")][cell]


def sheet_of(book, table):
    return next(sheet for sheet in book if table in sheet.tables)


def tabs(book):
    return [sheet.title for sheet in book if sheet.sheet_state == "visible"]


def columns_in_sight(sheet):
    hidden = {j for d in sheet.column_dimensions.values() if d.hidden for j in range(d.min, d.max + 1)}
    return [cell.value for cell in sheet[5] if cell.value and cell.column not in hidden]


def settings_in_sight(book):
    cells = sorted(((cell_of(book, name), name) for name in names.SETTINGS), key=lambda pair: pair[0].row)
    return [name for cell, name in cells if not cell.parent.row_dimensions[cell.row].hidden]
