import zipfile

import openpyxl
import pytest

from xl_annual.workbook.drawing.results import write_result


@pytest.fixture
def written(tmp_path):
    """Writes an outcome's result file, and opens it."""

    def write(outcome, readings=(), **options):
        write_result(tmp_path / "result.xlsx", outcome, readings)
        return openpyxl.load_workbook(tmp_path / "result.xlsx", **options)

    return write


@pytest.fixture
def unzipped():
    """Every part of a file, properties included, as one text."""

    def read(path):
        with zipfile.ZipFile(path) as package:
            return "\n".join(name + package.read(name).decode() for name in package.namelist())

    return read
