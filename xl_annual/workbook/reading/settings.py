"""Reads the single cells."""

from dataclasses import replace
from typing import Any

from xl_annual.domain.declaration import Input
from xl_annual.domain.errors import Place
from xl_annual.languages import language, msgid, speak, tr
from xl_annual.workbook.names import FORMAT_VERSION, FORMAT_VERSION_NAME, LANGUAGE, SETTINGS
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.columns import read_column
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.formats import apply_formats
from xl_annual.workbook.reading.language import language_in
from xl_annual.workbook.reading.log import BAD, Log, known, refusal
from xl_annual.workbook.reading.records import Cells
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.reading.weeks import Calendar

_VERSION = Input(FORMAT_VERSION_NAME, msgid("Format version"), "number", "", "", 1, 1e6)
_LARGEST_MERGE = 100


def format_version(directory: Directory, unstated: float = 1) -> float:
    content = _content(directory, FORMAT_VERSION_NAME, Log(""), {})[0]
    return content if isinstance(content, float) else unstated


def take_language(directory: Directory) -> None:
    """From here on, all that is said of this workbook is in its language."""
    version = format_version(directory, FORMAT_VERSION)
    for spec in SETTINGS.values():
        if spec.since > max(version, 1):
            directory.disown(spec.name)
    # Before that format, a column headed Équipe or Convenio was the user's own.
    directory.has_translations = version >= LANGUAGE.since
    speak(language_in(_content(directory, LANGUAGE.name, Log(""), {})[0]) or directory.drawn_in)


def check_version(directory: Directory, log: Log) -> None:
    content, place = _content(directory, FORMAT_VERSION_NAME, log, {})
    version = (
        content if content is BAD else read_column(_VERSION, [content], lambda _: place, log, Calendar())[0]
    )
    if known(version) and version > FORMAT_VERSION:
        raise refusal(
            tr(
                "This workbook has format version {version}, from a newer xl-annual. This one reads up "
                "to version {newest}.",
                version=f"{version:g}",
                newest=FORMAT_VERSION,
            ),
            tr("Update xl-annual, then try again."),
            place,
        )


class SettingsReader:
    """Fetches every single cell at once. A week can be read only after Demand has set the calendar."""

    def __init__(self, directory: Directory, log: Log) -> None:
        self.cells, self._log = Cells(), log
        self.contents: dict[str, Any] = {}
        corners = _corners(directory)
        for name in SETTINGS:
            self.contents[name], self.cells.places[name] = _content(directory, name, log, corners)

    def read(self, calendar: Calendar, *names: str) -> None:
        """Reads `names`, or with none all that are left."""
        for name in names or [name for name in SETTINGS if name not in self.cells.values]:
            self.cells.values[name] = self._value(SETTINGS[name], calendar)

    def _value(self, spec: Input, calendar: Calendar) -> Any:
        content, place = self.contents[spec.name], self.cells.places[spec.name]
        if content is None and place is None and spec.required:
            self._log.error(
                None,
                tr("The workbook has no cell named {name}.", name=spec.name),
                tr(
                    "Type the {label} in a cell, and give the cell that name.",
                    label=_in_a_sentence(tr(spec.label)),
                ),
            )
            return BAD
        if content is BAD:
            return BAD
        return read_column(spec, [content], lambda _: place, self._log, calendar, [*self.contents.values()])[
            0
        ]


def _in_a_sentence(label: str) -> str:
    return label if language() == "de" else label.lower()  # German nouns keep their capitals


def _corners(directory: Directory) -> dict[tuple[str, int, int], object]:
    """The cells around the settings, in one block for each sheet, because each call to Excel is slow."""
    by_sheet: dict[str, list[Area]] = {}
    for area in directory.fences:
        if (area.top, area.left) == (area.bottom, area.right):
            by_sheet.setdefault(area.sheet, []).append(area)
    cells: dict[tuple[str, int, int], object] = {}
    for sheet, areas in by_sheet.items():
        rows, columns = [area.top for area in areas], [area.left for area in areas]
        box = Area(sheet, min(rows), min(columns), max(rows), max(columns))
        if (box.bottom - box.top + 1) * (box.right - box.left + 1) > 5000 or not directory.has_sheet(sheet):
            continue
        block = directory.source.values(box)
        for row, column in zip(rows, columns, strict=True):
            values = block[row - box.top] if row - box.top < len(block) else ()
            cells[sheet, row, column] = values[column - box.left] if column - box.left < len(values) else None
    return cells


def _content(
    directory: Directory, name: str, log: Log, corners: dict[tuple[str, int, int], object]
) -> tuple[Any, Place | None]:
    target = directory.find(name, log)
    if target is None or target is BAD:
        return target, None
    area = target.area
    if area is None:
        return (plain_row([target.constant]) or [None])[0], None
    if area.top == area.bottom and area.left == area.right and (area.sheet, area.top, area.left) in corners:
        filled = [(area.top, area.left, v) for v in plain_row([corners[area.sheet, area.top, area.left]])]
    else:
        # A name given to a merged cell covers all of it.
        box = replace(
            area,
            bottom=min(area.bottom, area.top + _LARGEST_MERGE),
            right=min(area.right, area.left + _LARGEST_MERGE),
        )
        filled = [
            (row, column, value)
            for row, values in enumerate(directory.source.values(box), area.top)
            for column, value in enumerate(plain_row(values), area.left)
            if value is not None
        ]
        if len(filled) > 1 or box != area:
            message = tr(
                "The name {name} covers {address}, but it must be one cell.", name=name, address=area.address
            )
            log.error(
                area.place, message, tr("In Formulas > Name Manager, point it at the cell with the value.")
            )
            return BAD, area.place
    if not filled:
        return None, area.place
    row, column, value = filled[0]
    cell, held = Area(area.sheet, row, column, row, column), [value]
    apply_formats(directory.source, cell, [(row, held)], [0], weekly=False)
    return held[0], cell.place
