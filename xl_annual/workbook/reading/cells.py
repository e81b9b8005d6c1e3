"""Brings every source's values to the few types that the reader knows."""

from collections.abc import Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Real

from xl_annual.languages import msgid, tr
from xl_annual.workbook.reading.log import UnreadableError
from xl_annual.workbook.reading.source import CellError
from xl_annual.workbook.reading.text import tidy

_COM_BASE = -2146828288  # COM gives Excel's error 2042 as this plus 2042
_COM_ERRORS = {2000: "#NULL!", 2007: "#DIV/0!", 2015: "#VALUE!", 2023: "#REF!", 2029: "#NAME?", 2036: "#NUM!",
               2042: "#N/A", 2045: "#SPILL!", 2050: "#CALC!"}  # fmt: skip
_ERROR_TEXTS = frozenset(
    {*_COM_ERRORS.values(), "#GETTING_DATA", "#FIELD!", "#BLOCKED!", "#CONNECT!", "#BUSY!", "#UNKNOWN!"}
    | {"#NV", "#WERT!", "#BEZUG!", "#VALEUR!", "#NOM?", "#N/D", "#¡VALOR!", "#¡REF!"}
)


def plain_row(row: Iterable[object]) -> list[object]:
    """The row with blanks as None, numbers as floats and errors as `CellError`, less its trailing blanks."""
    values = [v if v is None or (type(v) is float and v > -2e9) else _plain(v) for v in row]
    while values and values[-1] is None:
        values.pop()
    return values


def _plain(value: object) -> object:
    if isinstance(value, str):
        text = value.strip() if value.isascii() and value.isprintable() else tidy(value)
        return CellError(text) if text in _ERROR_TEXTS else str(value) if text else None
    if isinstance(value, time):
        return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, bool | date | timedelta | CellError):
        return value
    if not isinstance(value, Real | Decimal):
        return str(value)
    try:
        number = value if isinstance(value, float) else float(value)
    except (OverflowError, ValueError):
        return CellError("#NUM!")
    if _COM_BASE + 2000 <= number <= _COM_BASE + 2100:
        return CellError(_COM_ERRORS.get(int(number) - _COM_BASE, tr("an error")))
    return number


def broken(error: CellError) -> UnreadableError:
    if error.code:
        return UnreadableError(
            msgid("{subject} shows {code}."), tr("Mend the formula, or type the value."), code=error.code
        )
    return UnreadableError(
        msgid("{subject} is a formula with no saved value."),
        tr("Open the workbook in Excel, let it calculate and save it, or type the value."),
    )
