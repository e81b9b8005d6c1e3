import io
from datetime import datetime

import pytest
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from xl_annual.workbook.drawing.worksheet import QuickWorksheet


def saved(kind):
    book = xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True})
    book.set_properties({"created": datetime(2000, 1, 1)})
    sheet = book.add_worksheet(worksheet_class=kind)
    bold, italic, red = (book.add_format(look) for look in ({"bold": 1}, {"italic": 1}, {"color": "red"}))
    sheet.set_column(2, 3, 12, italic)
    sheet.set_column(4, 4, 30)
    sheet.set_row(5, None, red)
    sheet.set_row(6, 40)
    sheet.write_comment(70, 40, "alone in its rows")
    for row in (6, 5, 15, 16, 50):
        for column, value in enumerate((1 / 3, "a<b", -2.5e20, 7, "c", 0.0), row // 16 + 1):
            write = sheet.write_string if isinstance(value, str) else sheet.write_number
            write(row, column, value, bold if row == 15 else None)
    sheet.write_number(6, 30, 1)
    sheet.write_formula(16, 0, "=1+1")
    sheet.write_blank(17, 9, None, bold)
    with pytest.raises(TypeError):
        sheet.write_number(6, 2, float("nan"))
    book.close()
    return file.getvalue()


def test_the_bytes_are_those_of_xlsxwriters_own_worksheet():
    assert saved(QuickWorksheet) == saved(Worksheet)
