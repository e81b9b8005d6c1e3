"""A workbook as a worksheet function may see it.

Excel takes it for a circular reference if a function reads its own cell, or one that depends on it. So beyond
the arguments only typed cells are read, and those only where a header or a table of rules can be.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel.live.cells import reference
from xl_annual.excel.live.connection import Book, Range
from xl_annual.excel.live.source import LiveSource, Values, area_of, formulas_in, values_in
from xl_annual.languages import tr, wordings
from xl_annual.workbook import names
from xl_annual.workbook.reading.source import Area, Name
from xl_annual.workbook.reading.text import letters


@cache
def _settings_by_label() -> dict[str, str]:
    found = {letters(text): s.name for s in names.SETTINGS.values() for text in (*wordings(s.label), s.name)}
    return found | {letters("First day of week 1"): "YearStart"}  # its label in format 1


class Arguments(LiveSource):
    """Every other cell is blank, but for the row above each argument, which may be its header."""

    def __init__(self, book: Book, given: Iterable[Range]) -> None:
        super().__init__(book)
        self._given = [place_of(cells) for cells in given]
        self._others = [replace(area, top=area.top - 1, bottom=area.top - 1) for area in self._given]
        self._blocks: dict[Area, Values] = {}

    def look_at(self, area: Area) -> None:
        """Lets cells be seen that are no argument. A formula among them is seen as its text."""
        self._others.append(area)

    def values(self, area: Area) -> Values:
        rows: Values = [[None] * (area.right - area.left + 1) for _ in range(area.top, area.bottom + 1)]
        for whole in (*self._others, *self._given):
            if whole.overlaps(area) and (seen := self.used(whole)) and seen.overlaps(area):
                left, right = max(seen.left, area.left), min(seen.right, area.right) + 1
                block = self._block(seen)
                for r in range(max(seen.top, area.top), min(seen.bottom, area.bottom) + 1):
                    part = block[r - seen.top][left - seen.left : right - seen.left]
                    rows[r - area.top][left - area.left : right - area.left] = part
        return rows

    def _block(self, area: Area) -> Values:
        if area not in self._blocks:
            cells, is_given = self.range(area), area in map(self.used, self._given)
            typed = [] if is_given else formulas_in(cells)
            if any(text.startswith("=") for row in typed for text in row):
                self._blocks[area] = [[text or None for text in row] for row in typed]
            else:
                self._blocks[area] = values_in(cells)
        return self._blocks[area]


class NamedArguments(Arguments):
    """Its only inputs are the arguments, so that Excel knows what the answer depends on."""

    def __init__(self, settings: Range, tables: Mapping[str, Range], workbook: Arguments) -> None:
        super().__init__(settings.sheet.book, (settings, *tables.values()))
        self._own = [Name(name, f"={reference(place_of(cells))}") for name, cells in tables.items()]
        block = place_of(settings)
        if block.left == block.right:
            raise XlAnnualError(tr("The settings must be two columns: labels, then values."))
        block = self.filled(block)
        # A label's translation may change from one release to the next, and the cell's name does not.
        named = {workbook.area(name): name for name in names.SETTINGS}
        for number, row in enumerate(self.values(block), block.top):
            cell = Area(block.sheet, number, block.left + 1, number, block.left + 1)
            if name := named.get(cell) or _settings_by_label().get(letters(str(row[0]))):
                self._own.append(Name(name, f"={reference(cell)}"))
        # These two say which words are the product's own in this workbook.
        self._own.append(Name(names.SHEET_LANGUAGE, f'="{workbook.directory.drawn_in}"'))
        if version := workbook.area(names.FORMAT_VERSION_NAME):
            self.look_at(version)
            self._own.append(Name(names.FORMAT_VERSION_NAME, f"={reference(version)}"))

    def names(self) -> list[Name]:
        return self._own


def place_of(cells: Range) -> Area:
    return area_of(cells, cells.sheet.name)
