"""Turns cells into a checked problem. Files, open workbooks and pandas tables share this one reader."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from xl_annual.workbook.reading.reader import Inputs, Purpose, read_source
from xl_annual.workbook.reading.xlsx.file import open_file

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Inputs", "Purpose", "read_file", "read_source", "read_tables"]


def read_file(path: Path | str, command: Purpose) -> Inputs:
    with open_file(path) as source:
        return read_source(source, command)


def read_tables(
    tables: "Mapping[str, pd.DataFrame | None]", settings: Mapping[str, object], command: Purpose
) -> Inputs:
    """Keys are the workbook's names, as they are or in snake case."""
    from xl_annual.workbook.reading.frames import FrameSource

    return read_source(FrameSource(tables, settings), command)
