"""Reads an English notice back. Times become hours, and unbroken spaces plain ones."""

from datetime import timedelta
from itertools import pairwise, takewhile

import openpyxl


def _plain(value):
    if isinstance(value, timedelta):
        return value / timedelta(hours=1)
    return value.replace("\u00a0", " ") if isinstance(value, str) else value


def cells(path):
    return [[*map(_plain, row)] for row in openpyxl.load_workbook(path).active.values]


def _under(path, heading):
    """The rows under a heading, from its column on."""
    rows = cells(path)
    top = next(r for r, row in enumerate(rows) if heading in row)
    left = rows[top].index(heading)
    return list(takewhile(lambda row: row[0] is not None, (row[left:] for row in rows[top + 1 :])))


def table(path, heading, last_header=None):
    rows = _under(path, heading)
    width = rows[0].index(last_header) + 1 if last_header else [*rows[0], None].index(None)
    return [tuple(row[:width]) for row in rows]


def balance(path):
    return {row[0]: next(v for v in row[1:] if v is not None) for row in _under(path, "Your balance")}


def marked(path, meaning):
    """The weeks with the letter whose key begins so."""
    pairs = (pair for row in cells(path) for pair in pairwise(row))
    letters = {mark for mark, text in pairs if mark and str(text).startswith(meaning)}
    return [row[0] for row in table(path, "Your weeks")[1:] if letters & {*str(row[-1]).split()}]


def pages(path):
    from pypdf import PdfReader  # the tests under Wine go without it

    return [_plain(page.extract_text()) for page in PdfReader(path).pages]
