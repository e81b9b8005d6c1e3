"""Finds a table's header row, and which column is which."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from xl_annual.domain.declaration import Table
from xl_annual.languages import spellings as words_for
from xl_annual.workbook.reading.tables.block import Block
from xl_annual.workbook.reading.tables.synonyms import synonyms
from xl_annual.workbook.reading.text import letters

# Whether a header that is none of the declared ones names a week or a task, and which.
Recognise = Callable[[object], Hashable | None]

_SEARCHED_ROWS = 30
ASIDE = re.compile(r"\(.*\)|\[.*\]", re.S)


@dataclass
class Header:
    position: int  # in the block's rows
    row: int
    cells: list[object]
    declared: dict[str, int] = field(default_factory=dict)  # a column's name to its index
    repeated: list[tuple[str, int]] = field(default_factory=list)
    predating: dict[int, str] = field(default_factory=dict)  # the user's own, under a name that we took later
    varying: int = 0  # how many different weeks or tasks it names


def find_header(table: Table, block: Block, recognise: Recognise | None) -> Header | None:
    """The row that looks most like the header. One inside the range wins over one just above it."""
    above = sum(number < block.area.top for number, _ in block.rows[:3])
    inside = [
        i for i in range(above, len(block.rows))[:_SEARCHED_ROWS] if block.rows[i][0] <= block.area.bottom
    ]
    headers = [_header(table, block, i, recognise) for i in (*inside, *reversed(range(above)))]
    named = [header for header in headers if header.declared]
    if named:
        return max(named, key=lambda header: (len(header.declared), header.varying))
    if recognise:
        # The corner of a grid is often blank, or has a word of the analyst's own.
        for header in headers:
            filled = sum(cell is not None for cell in header.cells[1 : block.width])
            if header.varying > filled / 2 and recognise(header.cells[0]) is None:
                header.declared[table.columns[0].name] = 0
                return header
    return None


def _header(table: Table, block: Block, position: int, recognise: Recognise | None) -> Header:
    row, own = block.rows[position]
    upper = block.rows[position - 1][1] if position and block.rows[position - 1][0] == row - 1 else []
    # A header merged across columns names the first of them.
    cells = [None if (row, j) in block.merged_from else cell for j, cell in enumerate(own)]
    # Past the range, the header runs only as far as its first gap.
    del cells[next((j for j in range(block.width, len(cells)) if cells[j] is None), len(cells)) :]
    header = Header(position, row, cells)
    over = [upper[j] if j < len(upper) and isinstance(upper[j], str) else "" for j in range(len(cells))]
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    spellings = [
        texts,
        [ASIDE.sub("", text) for text in texts],
        # A header of two rows: "Annual" over "hours", or a word with nothing under it.
        [
            f"{over[j]} {texts[j]}"
            if texts[j] or (cell is None and (row - 1, j) not in block.merged_from)
            else ""
            for j, cell in enumerate(cells)
        ],
    ]
    ours, bare = (
        {letters(column.name): column.name for column in table.columns},
        [*map(letters, spellings[1])],
    )
    for spelling in spellings:
        _match(header, spelling, ours, block.width)
    if block.has_translations and len(header.declared) < len(ours):
        translated = {letters(word): c.name for c in table.columns for word in words_for(c.name)[1:]}
        for spelling in spellings[:2]:
            _match(header, spelling, translated, block.width)
    for column in table.columns:
        if (ranks := synonyms(table.name, column.name)).keys().isdisjoint(bare):
            continue
        free = (text for j, text in enumerate(bare) if j not in header.declared.values())
        if best := min((text for text in free if text in ranks), key=ranks.__getitem__, default=None):
            _match(header, spellings[1], {best: column.name}, block.width)
    if recognise:
        rest = (
            cell for j, cell in enumerate(cells) if cell is not None and j not in header.declared.values()
        )
        header.varying = len(set(map(recognise, rest)) - {None})
    return header


def _match(header: Header, texts: list[str], names: dict[str, str], width: int) -> None:
    settled, taken = set(header.declared), set(header.declared.values())
    for j, text in enumerate(texts):
        name = names.get(letters(text)) if text and j not in taken else None
        if name is None or name in settled:
            continue
        if name not in header.declared:
            header.declared[name] = j
        elif j < width:
            header.repeated.append((name, j))
