"""Finds where each of our names points."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from xl_annual.domain.errors import Place
from xl_annual.languages import ENGLISH, language, msgid, sheet_name, tr
from xl_annual.workbook.names import FORMAT_VERSION_NAME, KEPT, RESULTS, SETTINGS, SHEET_LANGUAGE, TABLES
from xl_annual.workbook.reading.language import language_in
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, shown
from xl_annual.workbook.reading.source import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Name,
    Percent,
    Source,
    column_number,
)
from xl_annual.workbook.reading.text import letters, nearest

OURS = {
    letters(name): name for name in (*SETTINGS, *TABLES, *KEPT, *RESULTS, FORMAT_VERSION_NAME, SHEET_LANGUAGE)
}

_CORNER = r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?"
_RANGE = re.compile(rf"(?:'((?:[^']|'')+)'|([^'!:,()\[\]]+))!{_CORNER}(?::{_CORNER})?")
_TABLE = re.compile(r"([^\W\d][\w.]*)(?:\[(?:#all|#data|\[#headers\],\[#data\])?\])?", re.I)
_CONSTANT = re.compile(r'"((?:[^"]|"")*)"|(-?[0-9]*\.?[0-9]+(?:E[-+]?[0-9]+)?)(%?)', re.I)
_REPOINT = msgid("In Formulas > Name Manager, point it at one block of cells in this workbook.")


@dataclass(frozen=True)
class Target:
    """A block of cells, or else the constant that a name holds."""

    area: Area | None
    constant: object = None
    has_totals: bool = False

    @property
    def place(self) -> Place | None:
        return self.area.place if self.area else None


class Directory:
    def __init__(self, source: Source, *, has_translations: bool = True) -> None:
        """Without `has_translations`, only English headers and their usual synonyms are ours."""
        self.source, self.has_translations = source, has_translations
        self._names: dict[str, list[Name]] = {}
        for name in source.names():
            self._names.setdefault(name.name.casefold(), []).append(name)
        self._spelled = {letters(name): name for name in self._names}
        self._last_cells: dict[str, tuple[int, int]] = {}

    @cached_property
    def fences(self) -> list[Area]:
        """Where another input or table begins, the search for rows typed below a range ends."""
        return [
            area
            for names in self._names.values()
            for name in names
            if (name.is_table or letters(name.name) in OURS) and (area := _area(name.refers_to))
        ]

    @property
    def is_ours(self) -> bool:
        return any(spelling in OURS for spelling in self._spelled)

    @cached_property
    def drawn_in(self) -> str:
        target = self.find(SHEET_LANGUAGE, Log(""))
        return (language_in(target.constant) if target and target is not BAD else None) or ENGLISH

    @property
    def languages(self) -> tuple[str, ...]:
        """Besides English, those in which its kinds and choices are the product's own words."""
        return tuple(code for code in dict.fromkeys((language(), self.drawn_in)) if code != ENGLISH)

    def title(self, sheet: str) -> str:
        """What this workbook calls one of our sheets."""
        return sheet_name(sheet, self.drawn_in)

    def last_cell(self, sheet: str) -> tuple[int, int]:
        if sheet not in self._last_cells:
            self._last_cells[sheet] = self.source.last_cell(sheet)
        return self._last_cells[sheet]

    def has_sheet(self, sheet: str) -> bool:
        try:
            self.last_cell(sheet)
        except KeyError:
            return False
        return True

    def find(self, wanted: str, log: Log) -> Target | None:
        """None if the workbook lacks the name, BAD if it cannot be followed."""
        names = self._names.get(wanted.casefold())
        if names is None and letters(wanted) in self._spelled:
            names = self._names[self._spelled[letters(wanted)]]
            log.read_as(None, names[0].name, tr("the name {name}", name=wanted))
        if names is None:
            return None
        name = next((name for name in names if name.scope is None), names[0])
        others = [other for other in names if _area(other.refers_to) not in (None, _area(name.refers_to))]
        try:
            if others and name.scope is not None:
                sheets = ", ".join(shown(each.scope) for each in names)
                raise UnreadableError(
                    msgid("The name {subject} is defined on several sheets: {sheets}."),
                    tr("In Formulas > Name Manager, delete all but one."),
                    sheets=sheets,
                )
            target = self._follow(name)
        except UnreadableError as error:
            area = _area(name.refers_to)
            log.error(area.place if area else None, error.cause.about(wanted), error.remedy)
            return BAD
        for other in others:
            log.remark(
                target.place,
                tr(
                    "{name} was read here. Its copy on {sheet} was not read.",
                    name=wanted,
                    sheet=shown(other.scope),
                ),
            )
        return target

    def area_of(self, name: str) -> Area | None:
        target = self.find(name, Log(""))
        return target.area if target and target is not BAD else None

    def disown(self, name: str) -> None:
        """The workbook is older than that input, and has the name for something of its own."""
        if self._spelled.pop(spelling := letters(name), None):
            self._names = {typed: names for typed, names in self._names.items() if letters(typed) != spelling}
            vars(self).pop("fences", None)

    def report_misspelt(self, log: Log) -> None:
        """A misspelt name would turn its rule off without a word. One like a late name is the user's."""
        rules = (*(name for name, spec in SETTINGS.items() if spec.since == 1), *TABLES)
        absent = [name for name in rules if letters(name) not in self._spelled]
        for spelling, typed in self._spelled.items():
            if spelling not in OURS and (meant := nearest(spelling, absent, 0.9)):
                name = self._names[typed][0]
                area = _area(name.refers_to)
                log.error(
                    area.place if area else None,
                    tr("The name {name} is not an input. Did you mean {meant}?", name=name.name, meant=meant),
                    tr(
                        "In Formulas > Name Manager, rename it to {meant}, or to something unlike it.",
                        meant=meant,
                    ),
                )

    def _follow(self, name: Name, hops: int = 0) -> Target:
        text = name.refers_to.strip().removeprefix("=")
        if "#REF!" in text.upper():
            raise UnreadableError(
                msgid("The name {subject} is broken ({reference}): its cells were deleted."),
                tr(_REPOINT),
                reference=text,
            )
        if area := _area(text):
            if not self.has_sheet(area.sheet):
                raise UnreadableError(
                    msgid("The name {subject} points to {reference}, on no sheet of this workbook."),
                    tr(_REPOINT),
                    reference=text,
                )
            return Target(area, has_totals=name.has_totals)
        if constant := _CONSTANT.fullmatch(text):
            if constant[1] is not None:
                return Target(None, constant[1].replace('""', '"'))
            return Target(None, Percent(float(constant[2]) / 100) if constant[3] else float(constant[2]))
        alias = _TABLE.fullmatch(text)
        if alias and alias[1].casefold() in self._names and hops < 20:
            return self._follow(self._names[alias[1].casefold()][0], hops + 1)
        raise UnreadableError(
            msgid("The name {subject} refers to {reference}, which is not one block of cells."),
            tr(_REPOINT),
            reference=shown(text),
        )


@lru_cache(maxsize=1024)
def _area(text: str) -> Area | None:
    match = _RANGE.fullmatch(text.strip().removeprefix("="))
    if not match:
        return None
    quoted, bare, left, top, right, bottom = match.groups()
    if right is None and bottom is None:
        if not (left and top):
            return None
        right, bottom = left, top
    if bool(left) != bool(right) or bool(top) != bool(bottom):
        return None
    area = Area(bare or quoted.replace("''", "'"), 1, 1, LAST_ROW, LAST_COLUMN)
    if top:
        area = replace(area, top=min(int(top), int(bottom)), bottom=max(int(top), int(bottom)))
    if left:
        columns = sorted((column_number(left), column_number(right)))
        area = replace(area, left=columns[0], right=columns[1])
    return area if area.top >= 1 and area.bottom <= LAST_ROW and area.right <= LAST_COLUMN else None
