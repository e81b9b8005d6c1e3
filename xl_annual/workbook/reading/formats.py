"""Gives a number the meaning that its cell's format shows: a time, a date, a percentage, a staff number."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

from xl_annual.workbook.reading.source import Area, CellError, Percent, Source

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard')


class Minutes(timedelta):
    """A time shown as minutes and seconds, where 37:30 is not the 37.5 hours that it looks like."""


class Padded(float):
    """A whole number shown with leading zeros."""

    text: str


def from_serial(days: float, date1904: bool) -> datetime:
    return _epoch(date1904) + timedelta(seconds=round(days * 86400))


def _epoch(date1904: bool) -> datetime:
    return datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)


@lru_cache(maxsize=1024)
def _sort_of(code: str) -> str:
    bare = _LITERALS.sub("", code.lower()).split(";")[0]
    if "%" in bare:
        return "percent"
    if re.fullmatch("00+", bare):
        return "padded"
    if re.search("[0#?]", re.sub(r"s\]?[.,]0+", "s", bare)):
        return "plain"
    if re.search("[yd]", bare) and "[" not in bare:
        return "date"
    if "h" in bare:
        return "time"
    return "minutes" if "s" in bare or "[m" in bare else "date" if "m" in bare else "plain"


def converter(code: str, date1904: bool) -> Callable[[float], object] | None:
    """What to make of a number in this format. None leaves it as it is."""
    sort = _sort_of(code)

    def convert(number: float) -> object:
        try:
            if sort == "date":
                return from_serial(number, date1904)
            if sort == "padded":
                padded = Padded(number)
                padded.text = f"{number:0{code.split(';')[0].count('0')}.0f}"
                return padded if number == int(number) else number
            return (Minutes if sort == "minutes" else timedelta)(milliseconds=round(number * 86_400_000))
        except (OverflowError, ValueError):
            return CellError("####")

    return None if sort == "plain" else Percent if sort == "percent" else convert


Spot = tuple[int, int, list[Any], int]  # row, column, the row's values, the index in them


def apply_formats(
    source: Source, area: Area, rows: Sequence[tuple[int, list[Any]]], columns: Sequence[int], *, weekly: bool
) -> None:
    """Converts the numbers of `columns` in place, asking for as few formats as it can.

    Each question is a slow call to an open workbook. In a `weekly` grid of mixed formats it asks only
    about figures small enough to be a week's hours in days.
    """
    code = source.number_format(area)
    if code is not None and _sort_of(code) == "plain":
        return
    most = 7 if weekly and code is None else float("inf")
    spots = [
        (number, area.left + j, values, j)
        for j in columns
        for number, values in rows
        if type(value := values[j]) is datetime or (type(value) is float and 0 < abs(value) <= most)
    ]
    _split(source, area.sheet, spots, by_columns=not weekly)


def _split(source: Source, sheet: str, spots: list[Spot], *, by_columns: bool) -> None:
    if not spots:
        return
    rows, columns = [spot[0] for spot in spots], [spot[1] for spot in spots]
    box = Area(sheet, min(rows), min(columns), max(rows), max(columns))
    code = source.number_format(box)
    if code is None and len(spots) > 1:
        across = box.left < box.right and (by_columns or box.top == box.bottom)
        axis, middle = (1, (box.left + box.right) // 2) if across else (0, (box.top + box.bottom) // 2)
        for half in (True, False):
            _split(source, sheet, [s for s in spots if (s[axis] <= middle) == half], by_columns=by_columns)  # type: ignore[operator]
    elif code and (convert := converter(code, source.date1904)):
        for _, _, values, j in spots:
            if type(values[j]) is float:
                values[j] = convert(values[j])
            elif _sort_of(code) in ("time", "minutes"):
                # Excel hands some times over as moments just after its day zero.
                zero = _epoch(source.date1904 and values[j].year >= 1904)
                values[j] = convert((values[j].replace(tzinfo=None) - zero) / timedelta(days=1))
