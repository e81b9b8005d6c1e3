"""What Excel does to values on their way into and out of cells."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from openpyxl.utils.datetime import to_excel

COM_ERRORS = {"#DIV/0!": -2146826281, "#N/A": -2146826246, "#NAME?": -2146826259, "#REF!": -2146826265}
COM_ERRORS |= {"#VALUE!": -2146826273, "#NUM!": -2146826252, "#NULL!": -2146826288, "#SPILL!": -2146826243}


class ComError(Exception):
    pass


def as_typed(text):
    """What Excel makes of a string that is put into a cell: (value, openpyxl's type)."""
    if text.startswith("'"):
        return text[1:], "s"
    if text.startswith("="):
        return text, "f"
    if text in COM_ERRORS:
        return text, "e"
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE", "b"
    if found := re.fullmatch(r"(\d\d?)[-/](\d\d?)", text):
        return datetime(2027, min(int(found[1]), 12) or 1, min(int(found[2]), 28) or 1), "d"
    if found := re.fullmatch(r"(\d+):(\d\d)", text):
        return (int(found[1]) + int(found[2]) / 60) / 24, "n"
    if re.fullmatch(r"[+-]?\d[\d ]*(\.\d+)?(e\d+)?%?", text, re.I):
        return float(text.replace(" ", "").rstrip("%")) / (100 if "%" in text else 1), "n"
    return (text, "s") if text else (None, "n")


def formatted_line(page, row, column):
    """A cell that was never used has the format of its row, or else of its column."""
    columns = (
        line for line in page.column_dimensions.values() if (line.min or 0) <= column <= (line.max or 0)
    )
    lines = (page.row_dimensions.get(row), *columns)
    return next((line for line in lines if line is not None and line.has_style), None)


def as_sent(cell, plain, mac):
    """What a cell reads as. `plain` is Value2, which has no dates and no money."""
    value = None if cell is None or cell.data_type == "f" else cell.value
    if value is None:
        return None
    if cell.data_type == "e":
        return None if mac else COM_ERRORS[value]
    if plain and isinstance(value, date | time):
        return float(to_excel(value, cell.parent.parent.epoch))
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    if isinstance(value, time):
        return datetime.combine(date(1899, 12, 30), value)
    if isinstance(value, date) and not isinstance(value, datetime):
        return datetime.combine(value, time())
    if isinstance(value, bool | str | datetime):
        return value
    if re.search(r"[$€£]", cell.number_format) and not (plain or mac):
        return Decimal(f"{value:.4f}")
    return float(value)
