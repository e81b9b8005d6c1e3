"""Settings and rows as they were read, each value beside its cell, before they are checked together."""

from dataclasses import dataclass, field
from typing import Any

from xl_annual.domain.errors import Place
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import AGREEMENT
from xl_annual.rules.review import Scope
from xl_annual.workbook.reading.log import BAD
from xl_annual.workbook.reading.source import column_letters


@dataclass
class Places:
    """Where a table's rows and columns lie."""

    sheet: str
    columns: dict[str, int]
    rows: dict[object, int] = field(default_factory=dict)
    header: Place | None = None

    def at(self, row: int, column: str) -> Place:
        """The cell, or the row's first cell if the table has no such column."""
        return Place(
            self.sheet, f"{column_letters(self.columns.get(column) or min(self.columns.values()))}{row}"
        )


@dataclass
class Record:
    """A row of a table. A value is None if blank, and BAD if it has been reported."""

    row: int
    values: dict[str, Any]
    typed: dict[str, object]  # the cells of its names
    places: Places

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)

    def place(self, column: str) -> Place:
        return self.places.at(self.row, column)

    @property
    def is_sound(self) -> bool:
        return all(value is not BAD for value in self.values.values())


@dataclass
class Cells:
    """The single cells, by name."""

    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place | None] = field(default_factory=dict)
    agreements: dict[str, Record] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)

    def of(self, contract: Record) -> Scope:
        """The settings as they hold for a row of `Staff`."""
        return Scope(self, self.agreements.get(contract[AGREEMENT]), [contract])

    def scopes(self, staff: list[Record]) -> list[Scope]:
        """One for each agreement that someone is under, and the general one unless everyone has another."""
        members: dict[str | None, list[Record]] = {}
        for row in staff:
            if row[AGREEMENT] is not BAD:
                members.setdefault(row[AGREEMENT], []).append(row)
        return [
            Scope(self, self.agreements.get(name or ""), rows)
            for name, rows in (members or {None: []}).items()
        ]

    def place(self, *names: str) -> Place | None:
        """The cell of the first of `names` that has one."""
        return next((self.places[name] for name in names if self.places.get(name)), None)


@dataclass(frozen=True)
class Locator:
    cells: dict[str, Place | None]
    tables: dict[str, Places]

    def locate(self, edit: Edit) -> Place | None:
        if edit.column is None:
            return self.cells.get(edit.name)
        table = self.tables.get(edit.name)
        row = (edit.row, edit.contract) if edit.contract else edit.row
        if table is None or row not in table.rows or edit.column not in table.columns:
            return None
        return table.at(table.rows[row], edit.column)
