"""An .xlsx or .xlsm file as a source."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xl_annual.domain.errors import Place
from xl_annual.languages import number, tr
from xl_annual.workbook.reading.formats import converter
from xl_annual.workbook.reading.log import refusal
from xl_annual.workbook.reading.source import LAST_COLUMN, LAST_ROW, Area, Name
from xl_annual.workbook.reading.xlsx.archive import DAMAGE, SLIM, damaged, open_archive
from xl_annual.workbook.reading.xlsx.parts import (
    Element,
    elements,
    format_codes,
    is_on,
    relations,
    shared_strings,
    unescape,
)
from xl_annual.workbook.reading.xlsx.sheet import Shared, Sheet

MAX_SHEET_CELLS = 8_000_000
MAX_CELLS = 15_000_000  # on all the sheets that hold inputs


@contextmanager
def open_file(path: Path | str) -> Iterator["FileSource"]:
    with open_archive(Path(path)) as archive:
        yield FileSource(archive, Path(path).name)


class FileSource:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._sheets: dict[str, Sheet] = {}
        with self._reading():
            main = dict(relations(archive, "").values()).get("officeDocument")
            tags = {"sheet", "definedName", "workbookPr", "calcPr"}
            found = elements(archive, main, tags) if main else []
            sheets = [e.attributes for e in found if e.parent == "sheets"]
            if not main or not sheets:
                raise refusal(
                    tr("{name} is not an Excel workbook.", name=name), tr("Give an .xlsx or .xlsm file.")
                )
            links = relations(archive, main)
            self._parts = {unescape(s["name"]): links.get(s.get("id", ""), ("", ""))[1] for s in sheets}
            self._folded = {sheet.casefold(): part for sheet, part in self._parts.items()}
            self._names = [*self._defined_names(found), *self._tables()]
            self.date1904 = any(is_on(e.attributes.get("date1904")) for e in found)
            never_calculated = any(is_on(e.attributes.get("fullCalcOnLoad")) for e in found)
            self._shared = self._shared_parts(dict(links.values()), never_calculated)

    def names(self) -> list[Name]:
        return self._names

    def titles(self) -> list[str]:
        return [title for title, part in self._parts.items() if part]

    def last_cell(self, sheet: str) -> tuple[int, int]:
        if sheet.casefold() not in self._folded:
            raise KeyError(sheet)
        # Finding the true one would parse the whole sheet, and `values` leaves blanks off anyway.
        return LAST_ROW, LAST_COLUMN

    def values(self, area: Area) -> list[list[object]]:
        with self._reading():
            return self._sheet(area.sheet).values(area)

    def number_format(self, area: Area) -> str:
        return "General"

    def merged(self, area: Area) -> list[Area]:
        with self._reading():
            return [merge for merge in self._sheet(area.sheet).merges if merge.overlaps(area)]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (*DAMAGE, OverflowError):
            raise damaged(self._name) from None

    def _sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            sheet = Sheet(self._archive, self._folded[name.casefold()], name, self._shared)
            self._sheets[name] = sheet
            if sheet.filled > MAX_SHEET_CELLS or sum(s.filled for s in self._sheets.values()) > MAX_CELLS:
                raise refusal(
                    tr(
                        "This sheet has {filled} filled cells. The limit is {most} on one sheet, and "
                        "{most_in_all} on all that hold inputs.",
                        filled=number(sheet.filled, ","),
                        most=number(MAX_SHEET_CELLS, ","),
                        most_in_all=number(MAX_CELLS, ","),
                    ),
                    tr(SLIM),
                    Place(name, "A1"),
                )
        return self._sheets[name]

    def _defined_names(self, found: list[Element]) -> Iterator[Name]:
        sheets = {str(i): sheet for i, sheet in enumerate(self._parts)}
        for element in found:
            if element.parent == "definedNames":
                scope = sheets.get(element.attributes.get("localSheetId", ""))
                yield Name(element.attributes["name"], unescape(element.text), scope)

    def _tables(self) -> Iterator[Name]:
        for sheet, part in self._parts.items():
            quoted = sheet.replace("'", "''")
            for sort, path in relations(self._archive, part).values() if part else ():
                if sort == "table":
                    table = elements(self._archive, path, {"table"})[0].attributes
                    yield Name(
                        table.get("displayName") or table["name"],
                        f"'{quoted}'!{table['ref']}",
                        is_table=True,
                        has_totals=table.get("totalsRowCount", "0") != "0",
                    )

    def _shared_parts(self, parts: dict[str, str], never_calculated: bool) -> Shared:
        stored = {sort: path for sort, path in parts.items() if path in self._archive.namelist()}
        codes = format_codes(self._archive, stored["styles"]) if "styles" in stored else []
        return Shared(
            shared_strings(self._archive, stored["sharedStrings"]) if "sharedStrings" in stored else [],
            {str(i): convert for i, code in enumerate(codes) if (convert := converter(code, self.date1904))},
            never_calculated,
            self.date1904,
        )
