"""Finds the Excel and the workbook behind a click, and talks to the user through them."""

import contextlib
import json
import logging
import sys
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import xlwings as xw

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import desktop, folders
from xl_annual.excel.xlwings_loader import tame_xlwings
from xl_annual.languages import tr

# xlwings' classes, whose members differ by system.
App: TypeAlias = Any
Book: TypeAlias = Any
Sheet: TypeAlias = Any
Range: TypeAlias = Any

_QUIET = {"screen_updating": False, "enable_events": False, "calculation": "manual"}

logger = logging.getLogger(__name__)

windows = sys.modules.get("xlwings._xlwindows")

tame_xlwings()


class GoneError(XlAnnualError):
    """The workbook was closed or renamed."""


class BusyError(XlAnnualError):
    """Excel went on refusing calls."""


@dataclass(frozen=True)
class Whereabouts:
    """Enough to find a workbook again from another process."""

    pid: int
    name: str
    location: str  # a path or a web address: compared, never opened

    @classmethod
    def of(cls, book: Book) -> "Whereabouts":
        return cls(book.app.pid, book.name, _location(book))

    def app(self) -> App:
        try:
            return xw.apps[self.pid]
        except KeyError:
            raise GoneError(tr("{workbook} is no longer open.", workbook=self.name)) from None

    def is_busy(self) -> bool:
        """A refusal comes in many guises, so Excel is tried with a change that changes nothing."""
        try:
            app = self.app()
            app.enable_events = app.enable_events
        except Exception as error:
            return not isinstance(error, GoneError)
        return False

    def book(self) -> Book:
        book = _named(self.app(), self.name)
        if book is None or _location(book) != self.location:
            raise GoneError(tr("{workbook} was closed or renamed.", workbook=self.name))
        return book


def calling_book(name: str | None, hwnd: int | None) -> Book:
    """Without a name, the call came through xlwings' own RunPython."""
    if name is None:
        return xw.Book.caller()
    for app in [xw.App(impl=windows.App(xl=hwnd))] if windows and hwnd else xw.apps:
        if (book := _named(app, name)) is not None:
            return book
    raise GoneError(tr("{workbook} was closed or renamed. Open it and click again.", workbook=name))


def native(thing: Any, com: str, apple: str) -> Any:
    """A property that xlwings does not wrap, by its names on Windows and on Mac."""
    return getattr(thing.api, apple).get() if folders.system() == "mac" else getattr(thing.api, com)


def say(app: App | None, text: str, *, failure: bool = False) -> None:
    logger.info("Message: %s", text)
    try:
        if app is not None and _speaks_through_excel():
            app.alert(text, desktop.TITLE, mode="critical" if failure else "info")
            return
    except Exception:
        logger.exception("Excel would not show a message")
    desktop.alert(text)


def ask(app: App, question: str) -> bool:
    if not _speaks_through_excel():
        return desktop.alert(question, question=True)
    return bool(app.alert(question, desktop.TITLE, buttons="yes_no") == "yes")


def turn_to(sheet: Sheet) -> None:
    # Sheet.activate also reorders windows, for which macOS asks the user for one more permission.
    sheet.impl.activate()


def open_file(app: App, path: Path) -> None:
    if sys.platform == "darwin" and not folders.rehearsal():
        # Opened as by a double click, a file needs no grant of access to Excel's sandbox.
        desktop.show(path)
    else:
        app.books.open(path)


@contextlib.contextmanager
def quiet(app: App) -> Iterator[None]:
    """Holds back drawing, events and calculation. The old settings go on disk, in case we are killed."""
    restore(app)
    before = {setting: getattr(app, setting) for setting in _QUIET}
    # Excel for Mac may report drawing as off between macros; nobody wants it left so.
    before["screen_updating"] = True
    _undo_file(app).write_text(json.dumps(before), encoding="utf-8")
    try:
        for setting, value in _QUIET.items():
            setattr(app, setting, value)
        yield
    finally:
        restore(app)


def bring_up_to_date(app: App) -> None:
    """Before cells are read."""
    if app.calculation == "manual":
        app.calculate()


def restore(app: App) -> None:
    """Puts back what `quiet` changed, in this process or in one that died."""
    try:
        before = json.loads(_undo_file(app).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return
    for setting in reversed(_QUIET):
        setattr(app, setting, before[setting])
    _undo_file(app).unlink(missing_ok=True)


def _speaks_through_excel() -> bool:
    """On Mac xlwings gives up on its own message box after a minute, and leaves it on show."""
    return folders.system() != "mac" and not folders.rehearsal()


def _undo_file(app: App) -> Path:
    return folders.state() / f"settings-of-excel-{app.pid}.json"


def _named(app: App, name: str) -> Book | None:
    # Not by KeyError, which xlwings also raises when Excel is busy. A Mac has two spellings of an accent.
    names = {unicodedata.normalize("NFC", listed): listed for listed in (book.name for book in app.books)}
    listed = names.get(unicodedata.normalize("NFC", name))
    return None if listed is None else app.books[listed]


def _location(book: Book) -> str:
    # Book.fullname would try to turn a web address into a path, with settings read from the workbook.
    return str(native(book, "FullName", "full_name"))
