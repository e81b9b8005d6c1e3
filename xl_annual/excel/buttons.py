"""One function for each button of the ribbon. They import late, so that a click answers quickly."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module

from xl_annual.excel import desktop, runs
from xl_annual.excel.failures import explained, start_log
from xl_annual.excel.loading import load_xlwings

__all__ = [
    "adopt_plan",
    "cancel",
    "check_inputs",
    "export_council",
    "export_notices",
    "export_results",
    "import_export",
    "negotiation_table",
    "new_workbook",
    "next_year",
    "open_example",
    "plan",
    "replan",
    "show_help",
    "trade_off_curve",
    "upgrade",
    "use_selected_cell",
]

_STUCK_SECONDS = 10  # after Cancel


@dataclass(frozen=True)
class Click:
    """What the ribbon passes on. With no `book`, xlwings' own `Book.caller()` is asked."""

    book: str | None = None
    hwnd: int | None = None
    choice: str = ""


_CALLER = Click()


def new_workbook(click: Click = _CALLER) -> None:
    _press(click, "templates", "open_new", click.choice or None)


def open_example(click: Click = _CALLER) -> None:
    _press(click, "templates", "open_example")


def import_export(click: Click = _CALLER) -> None:
    _press(click, "importing", "import_export", click.choice)


def next_year(click: Click = _CALLER) -> None:
    _press(click, "templates", "open_next_year")


def upgrade(click: Click = _CALLER) -> None:
    _press(click, "templates", "open_upgraded")


def check_inputs(click: Click = _CALLER) -> None:
    _press(click, "checking", "check")


def plan(click: Click = _CALLER) -> None:
    _press(click, "starting", "start", "plan")


def replan(click: Click = _CALLER) -> None:
    _press(click, "starting", "start", "replan")


def negotiation_table(click: Click = _CALLER) -> None:
    _press(click, "starting", "start", "table")


def trade_off_curve(click: Click = _CALLER) -> None:
    _press(click, "starting", "start", "curve")


def use_selected_cell(click: Click = _CALLER) -> None:
    _press(click, "deals", "use_selected_cell")


def adopt_plan(click: Click = _CALLER) -> None:
    _press(click, "adoption", "adopt")


def export_results(click: Click = _CALLER) -> None:
    _press(click, "exports", "export_results")


def export_notices(click: Click = _CALLER) -> None:
    _press(click, "exports", "export_notices")


def export_council(click: Click = _CALLER) -> None:
    _press(click, "exports", "export_council")


def cancel(click: Click = _CALLER) -> None:
    """Raises its flag before anything slow is loaded, xlwings included."""
    with _without_excel():
        run = runs.Run.latest()
        if run is None or not runs.under_way():
            if click.book == "":
                desktop.alert("Nothing is running.")
            else:
                _press(click, "starting", "nothing_to_cancel")
        elif run.seconds_since("cancel") < _STUCK_SECONDS:
            run.raise_flag("cancel")
        elif desktop.alert("The run is still stopping. End it at once, and lose its result?", question=True):
            run.raise_flag("abandon")


def show_help(click: Click = _CALLER) -> None:
    with _without_excel():
        load_xlwings()
        from xl_annual.excel.help_page import write_help

        desktop.show(write_help())


def _press(click: Click, module: str, action: str, *arguments: object) -> None:
    """Calls `action(book, *arguments)`. Even a failure to import it ends in a message."""
    with _without_excel():
        load_xlwings()
        from xl_annual.excel.connection import calling_book, say
        from xl_annual.excel.reporting import reported

        book = calling_book(click.book, click.hwnd)
        with reported(book):
            if news := runs.interrupted():
                say(book.app, news)
            getattr(import_module(f"xl_annual.excel.{module}"), action)(book, *arguments)


@contextlib.contextmanager
def _without_excel() -> Iterator[None]:
    start_log()
    try:
        yield
    except Exception as error:
        desktop.alert(explained(error))
