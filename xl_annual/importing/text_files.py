"""Finds a text export's encoding and separator, for pandas to read it with."""

import codecs
import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import islice
from typing import Any

import pandas as pd

from xl_annual.languages import number, tr
from xl_annual.workbook.reading.cells import plain_row
from xl_annual.workbook.reading.log import refusal
from xl_annual.workbook.reading.tables.block import MAX_COLUMNS, MAX_TABLE_AREA

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932")
_USUAL = frozenset("àâäçéèêëîïôöùûüßñáíóúÉÄÖÜ€°º\xa0")
_SEPARATORS = "\t;|,"
_SAMPLE = 200_000
_WORD = re.compile(r"\w+")
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")


def decoded(name: str, content: bytes, encoding: str | None, expected: Iterable[str]) -> tuple[str, str]:
    """The text, and a remark if its encoding is a guess."""
    remedy, remark = tr("Export it as UTF-8, or name its encoding with --encoding."), ""
    if not (encoding := encoding or _unicode(content)):
        encoding = _code_page(content, expected)
        remark = tr(
            "{file} is not Unicode, and was read as {encoding}. If accents look wrong: Export it as UTF-8, "
            "or name its encoding with --encoding.",
            file=name,
            encoding=encoding,
        )
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
    except LookupError:
        raise refusal(
            tr("There is no encoding called {encoding}.", encoding=encoding),
            tr("Try utf-8, utf-16 or cp1252."),
        ) from None
    except ValueError:
        raise refusal(tr("{file} is not text in {encoding}.", file=name, encoding=encoding), remedy) from None
    if "\0" in text:
        raise refusal(
            tr("{file} is neither text nor a spreadsheet.", file=name), tr("Export it as CSV or .xlsx.")
        )
    return text, remark


def _unicode(content: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if content.startswith(mark)), None):
        return marked
    even, odd = (content[first:1000:2].count(0) for first in (0, 1))
    if max(even, odd) > len(content[:1000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    with contextlib.suppress(UnicodeDecodeError):
        content.decode("utf-8")
        return "utf-8"
    return None


def _code_page(content: bytes, expected: Iterable[str]) -> str:
    """The one that spells most of the expected names, and then most of the usual accented letters."""
    wanted = {word for text in expected for word in _WORD.findall(text.casefold()) if not word.isascii()}
    sample = b"\n".join(islice((line for line in io.BytesIO(content) if not line.isascii()), 2000))[:_SAMPLE]

    def fit(encoding: str) -> tuple[int, bool, int]:
        text = sample.decode(encoding, "replace")
        found = wanted.intersection(_WORD.findall(text.casefold()))
        return len(found), "\ufffd" not in text, sum(map(text.count, _USUAL))

    return max(_CODE_PAGES, key=fit)


def text_rows(name: str, text: str) -> list[list[Any]]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?\W*?\n', text, re.I):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _rows_alike(text[:_SAMPLE], each))
    width = 1 + max(line.count(separator) for line in io.StringIO(text))
    if width > MAX_COLUMNS or width * text.count("\n") > 3 * MAX_TABLE_AREA:
        raise refusal(
            tr("{file} is too wide: it has {count} columns.", file=name, count=number(width, ",")),
            tr("Export fewer columns."),
        )
    try:
        # A first line of full width, because pandas takes the width from it.
        frame = pd.read_csv(
            io.StringIO(f"{separator * width}\n{text}"),
            sep=separator,
            header=None,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=separator != "\t",
        )
    except ValueError as error:
        if row := re.search(r"(?:row|line) (\d+)", str(error)):
            message = tr(
                "{file} has a quotation mark that is not closed, near row {row}.", file=name, row=row[1]
            )
        else:
            message = tr("{file} has a quotation mark that is not closed.", file=name)
        raise refusal(message, tr("Mend it, or export the file again.")) from None

    @cache
    def cell(typed: str) -> object:
        # Other figures stay text: only their column can tell what the mark in 1.607 is.
        typed = typed[2:-1] if typed.startswith('="') and typed.endswith('"') else typed
        return float(typed) if _WHOLE_NUMBER.fullmatch(typed.strip()) else (plain_row([typed]) or [None])[0]

    return [list(map(cell, row)) for row in frame.iloc[1:, :width].itertuples(index=False, name=None)]


def _rows_alike(sample: str, separator: str) -> int:
    """How many of the first rows it splits into the same number of cells."""
    widths = Counter[int]()
    with contextlib.suppress(csv.Error):
        widths.update(len(row) for row in islice(csv.reader(io.StringIO(sample), delimiter=separator), 100))
    return max((count for width, count in widths.items() if width > 1), default=0)
