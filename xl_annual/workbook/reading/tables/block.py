"""Fetches the cells of a named range, with those around it that may belong to it."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from xl_annual.domain.errors import Place
from xl_annual.languages import tr
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.log import refusal
from xl_annual.workbook.reading.source import LAST_ROW, Area, column_letters

Row = tuple[int, list[Any]]  # the row's number, and its values from the range's first column

MAX_COLUMNS = 500
MAX_TABLE_AREA = 8_000_000
_ROWS_AT_ONCE = 4000
_STRAYS = 100  # of the rows past a gap, enough to say that some were not read
_ABOVE = 2  # a name may leave its header out


@dataclass
class Block:
    area: Area  # as named
    rows: list[Row]  # only those with content
    merged_from: dict[tuple[int, int], int] = field(default_factory=dict)  # (row, index) to the first index
    merges: list[Area] = field(default_factory=list)
    has_translations: bool = True  # whether its headers may be ours in another language
    languages: tuple[str, ...] = ()  # as in Directory

    @property
    def width(self) -> int:
        return self.area.right - self.area.left + 1

    def place(self, row: int, index: int) -> Place:
        return Place(self.area.sheet, f"{column_letters(self.area.left + index)}{row}")


def fetch(directory: Directory, area: Area, most_rows: int, too_many: str) -> Block:
    """Reads on below and to the right of `area`, as far as the next input or the end of the sheet."""
    reach = _reach(directory, area)
    block = Block(
        replace(area, bottom=min(area.bottom, reach.bottom), right=min(area.right, reach.right)), []
    )
    cells, end, strays = 0, area.bottom, 0
    for number, values in _filled_rows(directory, reach, block):
        block.rows.append((number, values))
        cells += len(values)
        if number > end + 1:
            strays += 1
            if strays == _STRAYS:
                break
        else:
            end = max(end, number)
        # Titles, totals and notes take rows too, so the exact limit is applied later.
        if len(block.rows) > 1.02 * most_rows + 1000 or cells > MAX_TABLE_AREA:
            raise refusal(too_many, tr("Check that the name covers only its table, or split it."), area.place)
    return _with_merges(directory, block, reach)


def _filled_rows(directory: Directory, reach: Area, block: Block) -> Iterator[Row]:
    width = block.width
    for top in range(reach.top, reach.bottom + 1, _ROWS_AT_ONCE):
        part, blank = replace(reach, top=top, bottom=min(top + _ROWS_AT_ONCE - 1, reach.bottom)), True
        for number, raw in enumerate(directory.source.values(part), top):
            if (values := plain_row(raw)) and any(value is not None for value in values[:width]):
                blank = False
                yield number, values
        if blank and top > block.area.bottom:
            return


def _reach(directory: Directory, area: Area) -> Area:
    last_row, last_column = directory.last_cell(area.sheet)
    top, bottom, right = max(1, area.top - _ABOVE), last_row, min(last_column, area.left + MAX_COLUMNS - 1)
    for other in directory.fences:
        if other.sheet != area.sheet:
            continue
        if other.left <= area.right and other.right >= area.left:
            if other.top > area.bottom or (area.bottom == LAST_ROW and other.top > area.top + 10):
                bottom = min(bottom, other.top - 1)
            elif other.bottom < area.top:
                top = max(top, other.bottom + 1)
        elif other.left > area.right and other.top <= area.bottom and other.bottom >= area.top:
            right = min(right, other.left - 1)
    return Area(area.sheet, top, area.left, bottom, max(right, area.left))


def _with_merges(directory: Directory, block: Block, reach: Area) -> Block:
    """Gives each cell of a merged block the value that the block shows."""
    if not block.rows:
        return block
    numbers = [number for number, _ in block.rows]
    left = block.area.left
    for merge in directory.source.merged(replace(block.area, top=reach.top, bottom=numbers[-1])):
        i, first = bisect_left(numbers, merge.top), merge.left - left
        if i == len(numbers) or numbers[i] != merge.top or not 0 <= first < len(block.rows[i][1]):
            continue
        if (value := block.rows[i][1][first]) is None:
            continue
        block.merges.append(merge)
        end = min(merge.right - left + 1, block.width)
        for number, values in block.rows[i : bisect_left(numbers, merge.bottom + 1)]:
            values.extend([None] * (end - len(values)))
            values[first:end] = [value] * (end - first)
            block.merged_from.update({(number, j): first for j in range(first + 1, end)})
    return block
