"""Brings hidden sheets, rows and columns of an open workbook into sight."""

import contextlib
from collections.abc import Iterable, Iterator

from xl_annual.domain.errors import Place
from xl_annual.excel import folders
from xl_annual.excel.error_messages import logger
from xl_annual.excel.live.connection import Book, Range, Sheet


def show_sheet(sheet: Sheet) -> None:
    # COM says -1 for a sheet in sight, and 2 for one that only a macro can show.
    if sheet.visible not in (True, -1):
        sheet.visible = True


def show_rows(cells: Range) -> None:
    _unhide(cells, "EntireRow", "entire_row")


def show_columns(cells: Range) -> None:
    _unhide(cells, "EntireColumn", "entire_column")


def show_places(book: Book, places: Iterable[Place]) -> None:
    """A link to a hidden cell leads nowhere. What is protected stays as it is."""
    titles, seen = {sheet.name for sheet in book.sheets}, set[tuple[str, object]]()
    for place in places:
        column = place.cell.rstrip("0123456789")
        for part, show in (
            (None, lambda cells: show_sheet(cells.sheet)),
            (column, show_columns),
            (place.cell.removeprefix(column), show_rows),
        ):
            if place.sheet in titles and (place.sheet, part) not in seen:
                seen.add((place.sheet, part))
                with if_allowed():
                    show(book.sheets[place.sheet].range(place.cell))


@contextlib.contextmanager
def if_allowed() -> Iterator[None]:
    """Sight is a courtesy, and a protected workbook must not stop the work for it."""
    try:
        yield
    except Exception:
        logger.exception("Something hidden could not be shown")


def _unhide(cells: Range, com: str, apple: str) -> None:
    """Only if need be, as a protected sheet refuses even a change that changes nothing."""
    if folders.system() == "mac":
        if (hidden := getattr(cells.api, apple).hidden).get() is not False:
            hidden.set(False)
    elif (lines := getattr(cells.api, com)).Hidden is not False:
        lines.Hidden = False
