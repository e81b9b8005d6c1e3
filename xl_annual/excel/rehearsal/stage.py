"""The Excel that a rehearsal has started, and what a user would do in it."""

import time
import uuid
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import buttons, desktop, folders
from xl_annual.excel.background import run_folder
from xl_annual.excel.live.connection import App, Book, Range
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import language, tr
from xl_annual.workbook.drawing.template import write_template
from xl_annual.workbook.reading.source import Area

_RUN_SECONDS = 600


class Stage:
    def __init__(self, app: App, folder: Path) -> None:
        self.app, self.folder = app, folder
        # Known by a name of their own, our workbooks cannot be taken for the user's, even in another Excel.
        self.file = folder / f"O'Neil & Zoë {uuid.uuid4().hex[:6]}.xlsx"
        self._own = {book.name for book in app.books if not Path(book.name).suffix}
        self._heard = 0

    @property
    def book(self) -> Book:
        return self.app.books[self.file.name]

    def open_example(self) -> None:
        write_template(self.file, example=True, language=language())
        self.app.books.open(self.file)

    def area(self, name: str) -> Area:
        area = LiveSource(self.book).area(name)
        expect(area is not None, tr("The workbook has no {name}.", name=name))
        assert area is not None
        return area

    def cell(self, name: str, row: int = 0, column: int = 0) -> Range:
        area = self.area(name)
        top, left = area.top + row, area.left + column
        return self.book.sheets[area.sheet].range(
            replace(area, top=top, left=left, bottom=top, right=left).address
        )

    def grid(self, name: str) -> list[list[Any]]:
        source = LiveSource(self.book)
        return source.values(source.filled(self.area(name)))

    def press(self, button: str, choice: str = "") -> str:
        """Returns what the user was told. Every question gets a Yes."""
        self.told()
        hwnd = self.app.hwnd if folders.system() == "windows" else None
        getattr(buttons, button)(buttons.Click(self.file.name, hwnd, choice, language()))
        return self.told()

    def told(self) -> str:
        """Since it was last asked."""
        messages, heard = desktop.kept_messages(), self._heard
        self._heard = len(messages)
        return "\n".join(messages[heard:])

    def opened_by(self, button: str, choice: str = "") -> list[str]:
        """The sheets of the workbook that the button opens, which is closed again."""
        before = {book.name for book in self.app.books}
        told = self.press(button, choice)
        opened = [book for book in self._scratch_books() if book.name not in before]
        expect(len(opened) == 1, told)
        titles = [sheet.name for sheet in opened[0].sheets]
        opened[0].close()
        return titles

    def start(self, button: str) -> run_folder.Run:
        before, told = run_folder.Run.latest(), self.press(button)
        run = run_folder.Run.latest()
        expect(not told and run is not None and run != before, told)
        assert run is not None
        return run

    def wait_for_the_end(self) -> None:
        expect(wait(lambda: not run_folder.under_way(), _RUN_SECONDS), tr("The run did not end."))

    def leave(self) -> None:
        """A workbook that the user opened meanwhile may have landed in this Excel, which then stays."""
        for book in self._scratch_books():
            book.close()
        if {book.name for book in self.app.books} <= self._own:
            self.app.quit()

    def _scratch_books(self) -> list[Book]:
        ours = {path.name for path in self.folder.rglob("*.xlsx")}
        return [self.app.books[name] for name in [book.name for book in self.app.books] if name in ours]


def expect(condition: object, instead: object) -> None:
    """`instead` is what was seen, for the report."""
    if not condition:
        raise XlAnnualError(tr("Instead: {seen}", seen=instead or tr("nothing happened")))


def wait(condition: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.1)
    return True
