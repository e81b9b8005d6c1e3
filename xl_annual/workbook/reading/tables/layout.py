"""A table once its header and its rows are known."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import Place
from xl_annual.workbook.reading.tables.block import Block, Row
from xl_annual.workbook.reading.tables.headers import Header


@dataclass
class Layout:
    table: Table
    block: Block
    header: Header
    rows: list[Row]

    def cells(self, index: int) -> list[Any]:
        return [values[index] if index < len(values) else None for _, values in self.rows]

    def places(self, index: int) -> Callable[[int], Place]:
        return lambda i: self.block.place(self.rows[i][0], index)

    def header_place(self, index: int = 0) -> Place:
        return self.block.place(self.header.row, index)

    def other_columns(self) -> list[tuple[int, object]]:
        """The index and header of each column that is not a declared one."""
        cells, taken = self.header.cells, set(self.header.declared.values())
        width = max(len(cells), min(self.block.width, max((len(v) for _, v in self.rows), default=0)))
        return [(j, cells[j] if j < len(cells) else None) for j in range(width) if j not in taken]

    def has_content(self, index: int) -> bool:
        return any(cell is not None for cell in self.cells(index))
