"""Reads the Preset sheet, so that a workbook drawn from this one can keep it word for word."""

from xl_annual.languages import spellings
from xl_annual.workbook.names import PRESET_SHEET, PRESET_TITLE
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.source import Area, CellError

PresetSheet = tuple[tuple[object, ...], ...]


def read_preset(directory: Directory) -> PresetSheet:
    if not directory.has_sheet(title := directory.title(PRESET_SHEET)):
        return ()
    rows = [plain_row(row) for row in directory.source.values(Area(title, 1, 1, 100, 5))]
    if not (rows and rows[0] and str(rows[0][0]).startswith(spellings(PRESET_TITLE))):
        return ()
    return tuple(tuple(None if isinstance(cell, CellError) else cell for cell in row) for row in rows if row)
