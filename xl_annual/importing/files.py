"""Loads an export's cells. What a file is depends on what it holds, whatever its name ends in."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from xl_annual.domain.errors import InputError
from xl_annual.importing.text_files import decoded, text_rows
from xl_annual.languages import msgid, number, tr
from xl_annual.workbook.names import MAX_CLOCK_ROWS
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.log import refusal
from xl_annual.workbook.reading.source import CellError
from xl_annual.workbook.reading.xlsx.archive import MEGABYTE, OLE, chunks, damaged

MAX_FILE, MAX_UNPACKED = 200 * MEGABYTE, 400 * MEGABYTE
HEAD = 60  # rows: enough to find a header and to tell what it heads

Rows = list[list[Any]]
_SMALLER = msgid("Export a shorter period or fewer columns, and import the parts one after another.")
_FORMATS = msgid("Export it as CSV, or save it from Excel as .xlsx.")


@dataclass(frozen=True)
class Sheet:
    title: str  # for a text file, the file's name
    head: Rows
    rows: Callable[[], Rows]
    remark: str = ""


def load(path: Path, encoding: str | None, expected: Iterable[str]) -> list[Sheet]:
    """`expected` are names that the file is likely to hold, which may settle its encoding."""
    content = _bytes(path)
    if content.startswith((b"PK\x03\x04", OLE)):
        return _spreadsheet(path.name, content)
    if content.count(b"\n") > MAX_CLOCK_ROWS + HEAD:
        raise _too_long(path.name)
    text, remark = decoded(path.name, content, encoding, expected)
    if text.lstrip().startswith(("<", "%PDF", "{\\rtf")):
        raise refusal(tr("{file} is a web page or a document, not a table.", file=path.name), tr(_FORMATS))
    if text.count("\r") > MAX_CLOCK_ROWS + HEAD:
        raise _too_long(path.name)
    rows = text_rows(path.name, text)
    return [Sheet(path.name, rows[:HEAD], lambda: rows, remark)]


def _too_long(name: str) -> InputError:
    return refusal(
        tr("{file} is too large: the limit is {limit} rows.", file=name, limit=number(MAX_CLOCK_ROWS, ",")),
        tr(_SMALLER),
    )


def _bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise refusal(tr("{path} is no file that exists.", path=path), tr("Give the path of the export."))
        if (size := path.stat().st_size) > MAX_FILE:
            message = tr(
                "{file} has {size} MB. The limit is {limit} MB.",
                file=path.name,
                size=number(size // MEGABYTE, ","),
                limit=MAX_FILE // MEGABYTE,
            )
            raise refusal(message, tr(_SMALLER))
        content = path.read_bytes()
    except OSError as error:
        remedy = tr("Close it in other programs, and check that you may read it.")
        raise refusal(
            tr("{path} cannot be opened ({cause}).", path=path, cause=error.strerror), remedy
        ) from None
    if not content.strip():
        raise refusal(
            tr("{file} is empty.", file=path.name),
            tr("If it is in a cloud folder, let it download, then try again."),
        )
    return content


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # calamine panics on some damage, and a panic is no Exception
        raise damaged(name) from None


def _spreadsheet(name: str, content: bytes) -> list[Sheet]:
    if content.startswith(OLE) and "EncryptedPackage".encode("utf-16-le") in content:
        raise refusal(
            tr("{file} is protected by a password.", file=name),
            tr("Open it in Excel, and save a copy without one."),
        )
    with _reading(name):
        is_xlsx, has_formulas = _inspect(name, content)
        engines: list[Literal["openpyxl", "calamine"]] = ["openpyxl", "calamine"] if is_xlsx else ["calamine"]
        # openpyxl tells an error from a blank, and calamine opens files with faulty styles.
        for engine in engines:
            try:
                book = pd.ExcelFile(io.BytesIO(content), engine=engine)
                break
            except Exception:
                if engine == engines[-1]:
                    raise

    def sheet(title: str) -> Sheet:
        def rows() -> Rows:
            with _reading(name):
                found = _cells(book, title)
                if has_formulas and engine == "openpyxl":
                    _mark_uncalculated(found, content, title)
            if len(found) > MAX_CLOCK_ROWS + HEAD:
                raise _too_long(name)
            return found

        with _reading(name):
            return Sheet(title, _cells(book, title, HEAD), rows)

    return [sheet(str(title)) for title in book.sheet_names]


def _inspect(name: str, content: bytes) -> tuple[bool, bool]:
    """Whether it is an .xlsx file, and whether it has formulas."""
    if content.startswith(OLE):
        return False, False
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = archive.namelist()
    if not any("workbook." in part.lower() or part == "content.xml" for part in parts):
        raise refusal(
            tr("{file} is an archive or a document, not a table.", file=name),
            tr("If it holds the export, unpack it."),
        )
    if (size := sum(part.file_size for part in archive.infolist())) > MAX_UNPACKED:
        message = tr(
            "{file} unpacks to {size} MB. The limit is {limit} MB.",
            file=name,
            size=number(size // MEGABYTE, ","),
            limit=MAX_UNPACKED // MEGABYTE,
        )
        raise refusal(message, tr(_SMALLER))
    has_formulas = False
    for part in (part for part in parts if "worksheets" in part and part.endswith(".xml")):
        count = 0
        for chunk in chunks(archive, part):
            count, has_formulas = count + chunk.count(b"</row>"), has_formulas or b"</f>" in chunk
        if count > MAX_CLOCK_ROWS + HEAD:
            raise _too_long(name)
    return any(part.lower().endswith("workbook.xml") for part in parts), has_formulas


def _cells(book: pd.ExcelFile, title: str, most: int | None = None) -> Rows:
    frame = book.parse(title, header=None, dtype=object, na_filter=False, nrows=most)
    return [plain_row(map(_cell, row)) for row in frame.to_numpy().tolist()]


def _cell(value: object) -> object:
    if isinstance(value, pd.Timestamp):
        return value.to_pydatetime()
    if isinstance(value, pd.Timedelta):
        return value.to_pytimedelta()
    # A blank is "", so pandas gives NaN only for an error.
    return CellError(tr("an error")) if value != value else value


def _mark_uncalculated(rows: Rows, content: bytes, title: str) -> None:
    """Programs write formulas with no value. A few blank ones may have given "", but hardly all."""
    written = pd.ExcelFile(io.BytesIO(content), engine="openpyxl", engine_kwargs={"data_only": False})
    spots = [
        (i, j)
        for i, row in enumerate(_cells(written, title)[: len(rows)])
        for j, cell in enumerate(row)
        if isinstance(cell, str) and cell.startswith("=")
    ]
    if all(j >= len(rows[i]) or rows[i][j] is None for i, j in spots):
        for i, j in spots:
            rows[i] += [None] * (j + 1 - len(rows[i]))
            rows[i][j] = CellError()
