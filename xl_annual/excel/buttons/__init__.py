"""One function for each button of the ribbon. They import late, so that a click answers quickly.

No module here may share a button's name: importing it would replace the function.
"""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module

from xl_annual.excel import desktop
from xl_annual.excel.background import run_folder, standby
from xl_annual.excel.error_messages import explained, start_log
from xl_annual.excel.xlwings_loader import load_xlwings
from xl_annual.languages import language, speaking, tr

__all__ = [
    "adopt_plan",
    "cancel",
    "check_inputs",
    "export_council",
    "export_notices",
    "export_results",
    "forecast",
    "import_export",
    "negotiation_table",
    "new_workbook",
    "next_year",
    "open_example",
    "plan",
    "replan",
    "show",
    "show_help",
    "test_in_excel",
    "trade_off_curve",
    "upgrade",
    "use_selected_cell",
    "what_if",
]

_STUCK_SECONDS = 10  # after Cancel


@dataclass(frozen=True)
class Click:
    """What the ribbon passes on. With no `book`, xlwings' own `Book.caller()` is asked."""

    book: str | None = None
    hwnd: int | None = None
    choice: str = ""
    language: str | None = None  # the ribbon's, which is spoken until a workbook is read


_CALLER = Click()


def new_workbook(click: Click = _CALLER) -> None:
    _press(click, "buttons.new_workbooks", "open_new", click.choice or None)


def open_example(click: Click = _CALLER) -> None:
    _press(click, "buttons.new_workbooks", "open_example", click.choice or None)


def show(click: Click = _CALLER) -> None:
    _press(click, "buttons.showing", "show", click.choice)


def import_export(click: Click = _CALLER) -> None:
    _press(click, "buttons.importing", "import_export", click.choice)


def forecast(click: Click = _CALLER) -> None:
    _press(click, "buttons.forecasting", "forecast")


def next_year(click: Click = _CALLER) -> None:
    _press(click, "buttons.new_workbooks", "open_next_year")


def upgrade(click: Click = _CALLER) -> None:
    _press(click, "buttons.new_workbooks", "open_upgraded")


def check_inputs(click: Click = _CALLER) -> None:
    _press(click, "buttons.input_check", "check")


def plan(click: Click = _CALLER) -> None:
    _run(click, "plan")


def replan(click: Click = _CALLER) -> None:
    _run(click, "replan")


def negotiation_table(click: Click = _CALLER) -> None:
    _run(click, "table")


def trade_off_curve(click: Click = _CALLER) -> None:
    _run(click, "curve")


def what_if(click: Click = _CALLER) -> None:
    _run(click, "what if")


def use_selected_cell(click: Click = _CALLER) -> None:
    _press(click, "buttons.deals", "use_selected_cell")


def adopt_plan(click: Click = _CALLER) -> None:
    _press(click, "buttons.adoption", "adopt")


def export_results(click: Click = _CALLER) -> None:
    _press(click, "buttons.exports", "export_results")


def export_notices(click: Click = _CALLER) -> None:
    _press(click, "buttons.exports", "export_notices")


def export_council(click: Click = _CALLER) -> None:
    _press(click, "buttons.exports", "export_council")


def cancel(click: Click = _CALLER) -> None:
    """Raises its flag before anything slow is loaded, xlwings included."""
    with _without_excel(click):
        run = run_folder.Run.latest()
        if run is None or not run_folder.under_way():
            if click.book == "":
                desktop.alert(tr("Nothing is running."))
            else:
                _press(click, "background.launch", "nothing_to_cancel")
        elif run.seconds_since("cancel") < _STUCK_SECONDS:
            run.raise_flag("cancel")
        elif desktop.alert(
            tr("The run is still stopping. End it at once, and lose its result?"), question=True
        ):
            run.raise_flag("abandon")


def show_help(click: Click = _CALLER) -> None:
    with _without_excel(click):
        load_xlwings()
        from xl_annual.excel.buttons.help_page import write_help

        desktop.show(write_help())


def test_in_excel(click: Click = _CALLER) -> None:
    _press(click, "buttons.self_test", "start_or_answer", click.choice)


def _run(click: Click, kind: str) -> None:
    """A watcher that is still there from the last run has loaded all that this click would have to."""
    if not (click.book and standby.hand_over(kind, click.book, click.hwnd, click.language or language())):
        _press(click, "background.launch", "start", kind)


def _press(click: Click, module: str, action: str, *arguments: object) -> None:
    """Calls `action(book, *arguments)`. Even a failure to import it ends in a message."""
    with _without_excel(click):
        load_xlwings()
        from xl_annual.excel.buttons.click_guard import reported
        from xl_annual.excel.live.connection import calling_book, say

        book = calling_book(click.book, click.hwnd)
        with reported(book):
            if news := run_folder.interrupted():
                say(book.app, news)
            getattr(import_module(f"xl_annual.excel.{module}"), action)(book, *arguments)


@contextlib.contextmanager
def _without_excel(click: Click) -> Iterator[None]:
    start_log()
    with speaking(click.language or language()):
        try:
            yield
        except Exception as error:
            desktop.alert(explained(error))
