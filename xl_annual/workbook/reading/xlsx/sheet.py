"""One sheet of a file, parsed only as far down as it is asked for."""

import re
import zipfile
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import lru_cache

from xl_annual.workbook.reading.formats import from_serial
from xl_annual.workbook.reading.source import Area, CellError, column_number
from xl_annual.workbook.reading.xlsx.archive import CHUNK, chunks, new_parser
from xl_annual.workbook.reading.xlsx.parts import local, unescape

_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_ROW = re.compile(rb"row\s(?:[^>]*?\s)?r=[\"'](\d{1,7})")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?")
_EMPTY_CELL = re.compile(rb'<c r="[^>]*/>')
_column = lru_cache(maxsize=None)(column_number)


@dataclass(frozen=True)
class Shared:
    """What a workbook's sheets have in common."""

    strings: Sequence[str]
    converters: Mapping[str, Callable[[float], object]]  # by style
    never_calculated: bool  # written by a program, which stores 0 for a formula it cannot work out
    date1904: bool


class Sheet:
    def __init__(self, archive: zipfile.ZipFile, part: str, name: str, shared: Shared) -> None:
        self.filled = 0
        self.merges: list[Area] = []
        self._in_order = True
        self._survey(chunks(archive, part), name)
        self._rows: dict[int, tuple[array[int], list[object]]] = {}
        self._reached = 0
        self._steps = self._parse(_without_empty_cells(chunks(archive, part)), shared)

    def _survey(self, stream: Iterator[bytes], name: str) -> None:
        """Counts the cells without parsing them, so that too large a sheet is refused at once."""
        rest, last = b"", 0
        for chunk in stream:
            data, _, rest = (rest + chunk).rpartition(b">")
            rows = [last, *map(int, _ROW.findall(data))]
            self._in_order &= rows == sorted(rows)
            last = rows[-1]
            self.filled += data.count(b"</c>") + data.count(b":c>")
            if b"mergeCell" in data:
                for left, top, right, bottom in _MERGE.findall(data):
                    self.merges.append(
                        Area(name, int(top), _column(left.decode()), int(bottom), _column(right.decode()))
                    )

    def last_row(self, wanted: int) -> int:
        """The last row with content, as far as is known after reading past `wanted`."""
        while (self._reached <= wanted or not self._in_order) and next(self._steps, False):
            pass
        return self._reached

    def values(self, area: Area) -> list[list[object]]:
        last = min(area.bottom, self.last_row(area.bottom))
        return [self._row(number, area.left, area.right) for number in range(area.top, last + 1)]

    def _row(self, number: int, left: int, right: int) -> list[object]:
        if number not in self._rows:
            return []
        columns, values = self._rows[number]
        first, end = bisect_left(columns, left), bisect_right(columns, right)
        width = columns[end - 1] - left + 1 if end > first else 0
        if width == end - first:
            return values[first:end]
        row: list[object] = [None] * width
        for i in range(first, end):
            row[columns[i] - left] = values[i]
        return row

    def _parse(self, stream: Iterator[bytes], shared: Shared) -> Iterator[bool]:
        parser = new_parser()
        pieces, inline = list[str](), list[str]()
        cell: dict[str, str] = {}
        columns, values = array("H"), list[object]()
        row = column = 0
        formula = stored = phonetic = False
        ordered = True

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal cell, row, column, formula, stored, phonetic
            if ":" in tag:
                tag = local(tag)
            if tag == "c":
                cell, formula, stored, phonetic = attributes, False, False, False
                column = _column(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
                pieces.clear()
                inline.clear()
            elif tag == "v" or (tag == "t" and not phonetic):
                stored = True
                parser.CharacterDataHandler = pieces.append if tag == "v" else inline.append
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), 0
            elif tag == "f":
                formula = True
            elif tag == "rPh":
                phonetic = True

        def end(tag: str) -> None:
            nonlocal columns, values, ordered
            if ":" in tag:
                tag = local(tag)
            if tag == "c":
                # Some programs write a value beside the inline text. The cell's type says which holds.
                text = "".join(inline if inline and (cell.get("t") == "inlineStr" or not pieces) else pieces)
                value = _value(text, cell, formula, stored, shared) if stored or formula else None
                if value is not None:
                    ordered &= not values or column > columns[-1]
                    columns.append(column)
                    values.append(value)
            elif tag == "row":
                if values:
                    if row in self._rows or not ordered:
                        columns, values = _joined(self._rows.get(row, ((), ())), (columns, values))
                    self._rows[row], self._reached = (columns, values), max(row, self._reached)
                    columns, values, ordered = array("H"), [], True
            else:
                parser.CharacterDataHandler = None

        parser.StartElementHandler, parser.EndElementHandler = start, end
        for piece in stream:
            parser.Parse(piece)
            yield True
        parser.Parse(b"", True)


def _joined(*parts: tuple[Sequence[int], Sequence[object]]) -> tuple["array[int]", list[object]]:
    """A row that came in parts, or out of order. Of two values for one cell, the later holds."""
    cells = {column: value for part in parts for column, value in zip(*part, strict=True)}
    return array("H", sorted(cells)), [cells[column] for column in sorted(cells)]


def _value(text: str, cell: dict[str, str], formula: bool, stored: bool, shared: Shared) -> object:
    sort = cell.get("t", "n")
    if formula:
        placeholder = shared.never_calculated and sort == "n" and text == "0"
        if placeholder or not stored or not (text or sort == "str"):
            return CellError()
    if not text:
        return None
    if sort == "n":
        convert = shared.converters.get(cell.get("s", "0"))
        return convert(float(text)) if convert else float(text)
    if sort == "s":
        if not text.strip().isdecimal():
            raise ValueError("No place in the list of texts")
        return shared.strings[int(text)]
    if sort == "b":
        return text in ("1", "true")
    if sort == "e":
        return CellError(text)
    if sort == "d":
        try:
            return _iso(text, shared.converters.get(cell.get("s", "0")), shared.date1904)
        except (ValueError, OverflowError):
            return text
    return unescape(text)


def _iso(text: str, convert: Callable[[float], object] | None, date1904: bool) -> object:
    """A Strict workbook spells out its dates, times and durations."""
    if match := _DURATION.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        return timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if match[1] else 1)
    if "-" not in text:
        return time.fromisoformat(text)
    moment = datetime.fromisoformat(text).replace(tzinfo=None)
    if convert and moment.year < 1950 and isinstance(convert(1.0), timedelta):
        return convert((moment - from_serial(0, date1904)) / timedelta(days=1))
    return moment


def _without_empty_cells(stream: Iterator[bytes]) -> Iterator[bytes]:
    """Drops what only holds formats, which can be a million rows, before the parser has to visit it."""
    rest = b""
    for chunk in stream:
        data = rest + chunk
        cut = data.rfind(b'<row r="')
        if cut <= 0:
            whole_row_may_follow = cut == 0 and len(data) < 8 * CHUNK
            rest = data if whole_row_may_follow else b""
            if not whole_row_may_follow:
                yield data
            continue
        rows, rest = data[:cut], data[cut:]
        filled, addressed = rows.count(b"</c>"), rows.count(b'<c r="')
        if not filled and rows.startswith(b'<row r="'):
            continue
        # A cell without an address takes its column from the cells before it.
        sparse = addressed > 2 * filled and addressed == rows.count(b"<c ") and b"<c>" not in rows
        yield _EMPTY_CELL.sub(b"", rows) if sparse else rows
    yield rest
