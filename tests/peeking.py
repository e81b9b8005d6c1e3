"""Opens only some of a workbook's sheets. openpyxl takes far longer to load one than we take to write it."""

import io
import re
import zipfile

import openpyxl

from xl_annual.workbook.drawing.results.forecast_sheet import SHEET as FORECAST
from xl_annual.workbook.drawing.results.layout import RESULT_SHEETS

_EMPTY = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
)


def sheets_of(path, wanted, **options):
    """Of a file from XlsxWriter or openpyxl. A sheet whose title `wanted` declines is there, but empty."""
    lean = io.BytesIO()
    with zipfile.ZipFile(path) as whole, zipfile.ZipFile(lean, "w") as copy:
        titles = re.findall('<sheet name="([^"]*)"', whole.read("xl/workbook.xml").decode())
        for part in whole.namelist():
            sheet = re.fullmatch(r"xl/worksheets/(?:_rels/)?sheet(\d+)\.xml(\.rels)?", part)
            if not sheet or wanted(titles[int(sheet[1]) - 1]):
                copy.writestr(part, whole.read(part))
            elif not sheet[2]:
                copy.writestr(part, _EMPTY)
    return openpyxl.load_workbook(lean, **options)


def inputs_of(path):
    return sheets_of(path, lambda title: title not in (*RESULT_SHEETS, FORECAST))
