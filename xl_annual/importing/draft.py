"""One of the workbook's tables while an export is worked into it. It remembers what that replaces."""

from collections.abc import Mapping, Sequence
from typing import Any

from xl_annual.domain.declaration import Table
from xl_annual.workbook.contents import Content
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.typed import as_typed
from xl_annual.workbook.wording import worded_cell


class Draft:
    """Its first rows are those of `layout`, in their places. Added rows follow."""

    def __init__(self, table: Table, layout: Layout | None) -> None:
        self.table, self.layout = layout.table if layout else table, layout
        self.old = as_typed(layout) if layout else Content([], [])
        self.headers, self.rows = list(self.old.headers), [list(row) for row in self.old.rows]
        self.edited: dict[int, set[int]] = {}  # the columns of each old row that change
        self.dropped = set[int]()
        self.reshaped = False
        self.unchanged = 0  # rows of the export that the table already has

    def reshape(self, table: Table, headers: Sequence[str]) -> None:
        """Every old row goes."""
        self.table, self.headers, self.reshaped = table, list(headers), True
        self.rows, self.dropped = [[] for _ in self.old.rows], set(range(len(self.old.rows)))

    def add(self, values: Mapping[str, object]) -> int:
        self.rows.append([])
        self.put(len(self.rows) - 1, values)
        return len(self.rows) - 1

    def put(self, index: int, values: Mapping[str, object]) -> None:
        row = self.rows[index]
        for header, value in values.items():
            if header not in self.headers:
                if value is None:
                    continue
                self.headers.append(header)
            j = self.headers.index(header)
            if spec := next((column for column in self.table.columns if column.name == header), None):
                value = worded_cell(spec, value)
            row += [None] * (j + 1 - len(row))
            if index < len(self.old.rows) and row[j] != value:
                self.edited.setdefault(index, set()).add(j)
            row[j] = value

    @property
    def added(self) -> list[list[Any]]:
        return self.rows[len(self.old.rows) :]

    @property
    def replaced(self) -> list[int]:
        """The old rows that lose a value. Filling in a blank replaces nothing."""
        rows, figures = (
            self.old.rows,
            slice(None if self.layout and self.layout.table.shape == "list" else 1, None),
        )
        lose = (
            i for i, js in self.edited.items() if any(j < len(rows[i]) and rows[i][j] is not None for j in js)
        )
        return sorted({*lose, *(i for i in self.dropped if any(c is not None for c in rows[i][figures]))})

    @property
    def content(self) -> Content:
        width = len(self.headers)
        rows = (row for i, row in enumerate(self.rows) if i not in self.dropped)
        return Content(self.headers, [row + [None] * (width - len(row)) for row in rows])
