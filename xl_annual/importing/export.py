"""An export, laid out by the workbook's own reader once its headers are settled."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from string import ascii_uppercase
from typing import Any

from xl_annual.domain.errors import Place
from xl_annual.domain.words import week_name
from xl_annual.importing.files import HEAD
from xl_annual.importing.kinds import Match, has_translations, recogniser, renamed
from xl_annual.importing.people import People, settle_names
from xl_annual.languages import sheet_name, tr
from xl_annual.rules.teams.terms import TEAM
from xl_annual.workbook import names
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.leave import means_everyone
from xl_annual.workbook.reading.log import BAD, Log, raise_errors, refusal, shown, some
from xl_annual.workbook.reading.reader import Basis
from xl_annual.workbook.reading.source import Area, InMemory, Name
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import did_you_mean

_EVIDENT = re.compile(r"-?\d+(?:[.,]\d\d?)?|\d{4}-\d\d-\d\d")


class _TextLog(Log):
    """In an export all may be text. That 7,5 is seven and a half would only bury what needs checking."""

    @cached_property
    def _week(self) -> str:
        """What comes before a week's number, in the user's language."""
        return week_name(1, None).partition("1")[0].strip()

    def read_as(self, place: Place | None, content: object, meaning: str, *, sort: str = "") -> None:
        if sort == "spelling" or meaning.startswith(self._week) or not _EVIDENT.fullmatch(str(content)):
            super().read_as(place, content, meaning, sort=sort)


class Export:
    def __init__(self, file: str, match: Match, basis: Basis, columns: Mapping[str, str]) -> None:
        self.basis, self.table, self.header = basis, match.table, match.header
        # A sheet of the export may have the name of one of the workbook's.
        self.title = file if match.sheet.title == file else f"[{file}]{match.sheet.title}"
        self.log, self.people = _TextLog(self.title), People(basis.staff)
        self._rows, at = match.sheet.rows(), match.header.row - 1
        self.theirs = {j: shown(cell) for j, cell in enumerate(self._rows[at]) if cell is not None}
        self.chosen = set(columns.values())  # our columns that the user matched
        self.ours: dict[int, str] = {}  # what each column was read as
        self._rows[:HEAD] = renamed(self._rows[:HEAD], columns)
        self.body = self._rows[at + 1 :]
        if self.table is not names.DEMAND:
            first, *rest = settle_names(self.header, self.body, self.people)
            self.rename(first, "Employee")
            self.ours |= dict.fromkeys(rest, "Employee")

    def rename(self, index: int, name: str) -> None:
        header = self._rows[self.header.row - 1]
        for j in (j for j, cell in enumerate(header) if cell == name):
            header[j] = f"({name}, left out)"
        header += [None] * (index + 1 - len(header))
        header[index] = name

    def column(self, index: int) -> list[Any]:
        return [row[index] if index < len(row) else None for row in self.body]

    def fill(self, index: int, cells: list[Any]) -> None:
        for row, cell in zip(self.body, cells, strict=True):
            row += [None] * (index + 1 - len(row))
            row[index] = cell

    @property
    def width(self) -> int:
        return max(map(len, self._rows))

    def directory(self) -> Directory:
        area = Area(self.title, 1, 1, len(self._rows), self.width)
        name = Name(self.table.name, "'{}'!{}".format(self.title.replace("'", "''"), area.address))
        return Directory(
            InMemory({self.title: self._rows}, [name]), has_translations=has_translations(self.basis)
        )

    def lay_out(self) -> Layout:
        # Only its remarks on rows are passed on, since the proposal lists the columns in full.
        log, basis = Log(self.title), self.basis
        table, recognise = self.table, recogniser(basis, self.table)
        if table is names.STAFF:
            # Balances, say, come with no category.
            others = [replace(c, required=False) for c in table.columns[1:]]
            if TEAM not in self.chosen and not basis.staff.teams.names:
                # A payroll's team is more often a department than a shared timetable.
                others = [column for column in others if column.name != TEAM]
            table = replace(table, columns=(table.columns[0], *others))
        # An export with no rows gets the message below, not the workbook's.
        table = replace(table, required=False) if table.required else table
        layout = lay_out(self.directory(), table, log, recognise, basis.staff.roll)
        raise_errors(log)
        if layout is None or layout is BAD:
            raise refusal(
                tr("{file} has no rows under its headers.", file=self.title), tr("Export it again.")
            )
        self.ours |= {j: name for name, j in layout.header.declared.items()}
        for remark in log.remarks:
            if remark.place and int(remark.place.cell.lstrip(ascii_uppercase)) > layout.header.row:
                self.log.remark(
                    remark.place, remark.message.replace(sheet_name(self.table.name), self.title, 1)
                )
        if self.table is not names.DEMAND:
            self._spell_as_in_staff(layout)
        return layout

    def _spell_as_in_staff(self, layout: Layout) -> None:
        """Unless it lists the staff, the rows of other people leave the layout."""
        j, staff = layout.header.declared["Employee"], self.basis.staff
        cells, place = layout.cells(j), layout.places(j)
        if not layout.has_content(j):
            message = tr(
                "The column {column} is empty, so {file} names nobody.",
                column=self.theirs.get(j, "Employee"),
                file=self.title,
            )
            raise refusal(
                message, tr("Export it again, with names or staff numbers."), layout.header_place(j)
            )
        found: dict[object, object] = {}
        for i, cell in enumerate(cells):
            if cell in found:
                continue
            name = found[cell] = self.people.find(cell)
            if name is not None:
                if name != cell and name != shown(cell):
                    self.log.read_as(place(i), cell, shown(name), sort="spelling")
            elif self.table is names.STAFF or not isinstance(cell, str | float):
                found[cell] = cell
            elif self.table is names.LEAVE and isinstance(cell, str) and means_everyone(cell, staff):
                found[cell] = names.EVERYONE
            else:
                meant = did_you_mean(staff.roll.near(shown(cell).strip('"')))
                message = tr("{employee} is not in Staff, so their rows are left out.", employee=shown(cell))
                self.log.remark(
                    place(i),
                    f"{message} {meant}".strip(),
                    tr("If they belong, correct the name or add them."),
                    sort="who",
                )
        if not any(found.values()):
            named = some([str(cell) for cell in found if cell])
            message = tr("Nobody in {file} is in Staff. It names {names}.", file=self.title, names=named)
            raise refusal(
                message, tr("Import or type the staff first, under the same names or numbers."), place(0)
            )
        for (_, values), cell in zip(layout.rows, cells, strict=True):
            values[j] = found[cell]
        layout.rows = [
            row for row, c in zip(layout.rows, cells, strict=True) if c is None or found[c] is not None
        ]
