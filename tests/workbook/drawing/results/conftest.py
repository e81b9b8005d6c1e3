import io
import zipfile
from functools import lru_cache

import openpyxl
import pytest

from xl_annual.workbook.drawing.results import write_result


@lru_cache(maxsize=8)
def _opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


@pytest.fixture
def written(tmp_path):
    """Writes an outcome's result file, and opens it. Equal files share one workbook, so edit none."""

    def write(outcome, readings=(), **options):
        write_result(tmp_path / "result.xlsx", outcome, readings)
        return _opened((tmp_path / "result.xlsx").read_bytes(), **options)

    return write


@pytest.fixture
def unzipped():
    """Every part of a file, properties included, as one text."""

    def read(path):
        with zipfile.ZipFile(path) as package:
            return "\n".join(name + package.read(name).decode() for name in package.namelist())

    return read
