"""The process that stands between a worker and Excel: it shows progress and brings the result home.

It is apart from the worker so that a worker that dies is still reported. After a run it stays while that
Excel does, and reads the cells for the next click.
"""

import contextlib
import gc
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from xl_annual.excel import desktop
from xl_annual.excel.background import run_folder, standby
from xl_annual.excel.error_messages import explained, is_busy, logger, see_log, start_log
from xl_annual.excel.xlwings_loader import load_xlwings
from xl_annual.languages import number, speak, tr
from xl_annual.stages.startup import prepare
from xl_annual.user.display_language import display_language

if TYPE_CHECKING:
    from xl_annual.excel.background.ticket import Ticket
    from xl_annual.excel.jobs import Ending, Kind
    from xl_annual.excel.live.connection import Whereabouts

_POLL_SECONDS = 0.25
_REFRESH_SECONDS = 2  # another click takes the status bar for itself

T = TypeVar("T")


def serve(run: run_folder.Run) -> None:
    post = standby.Post("watcher")
    with run_folder.lock("watcher"):
        run.raise_flag("started")
        # The click is still reading the cells. It leaves no ticket if they are faulty.
        with run_folder.lock("click", -1):
            if not run.has("ticket"):
                return
        home, last_words = _watch(run)
    while True:
        # Without the lock: a message box that nobody closes must not stop the next run.
        last_words()
        import xl_annual.excel.background.launch  # noqa: F401

        gc.collect()  # no reference to Excel may be left, or it could not quit
        with post.next_call(partial(_is_open, home)) as asked:
            if asked is None:
                os._exit(0)
            run = run_folder.Run(asked[0])
            home, last_words = _watch(run) if _read(run, *asked[1:]) else (home, lambda: None)


def _read(run: run_folder.Run, kind: "Kind", name: str, hwnd: int | None, language: str) -> bool:
    """For a click that is waiting. Whatever the user must be told first is left to that click."""
    from xl_annual.excel.background import launch
    from xl_annual.excel.live.connection import Whereabouts, bring_up_to_date, calling_book, restore

    speak(language)
    try:
        book = calling_book(name, hwnd)
        unfinished = (old.load("replaced") for old in run_folder.Run.having("replaced"))
        if any(old and old.location == Whereabouts.of(book).location for old in unfinished):
            return False
        restore(book.app)
        bring_up_to_date(book.app)
        launch.hand_in(run, *launch.prepare(book, kind, run.id))
    except Exception as error:
        logger.info("Left to the click: %s", type(error).__name__)
        return False
    run.raise_flag("started")
    return True


def _is_open(home: "Whereabouts") -> bool:
    """Once Excel has gone, nothing of ours may stand in the way of an upgrade."""
    try:
        home.app()
    except Exception:
        standby.dismiss("worker")
        return False
    return True


def _watch(run: run_folder.Run) -> tuple["Whereabouts", Callable[[], None]]:
    """Returns what is left to do once the next run may start."""
    # First, so that the solver loads while xlwings does.
    worker = None if standby.call("worker", run.id) else run.start("worker")
    load_xlwings()
    ticket = run.load("ticket")
    speak(ticket.language)

    def is_at_work() -> bool:
        return worker.poll() is None if worker else run_folder.is_held(run_folder.lock("worker"))

    _follow(run, is_at_work, ticket)
    message = "\n\n".join(filter(None, [_bring_home(run, ticket), _mend_table(run, ticket)]))
    tidy = _tidy(ticket.home, 0)
    run.raise_flag("reported")

    def last_words() -> None:
        if message:
            _say(ticket.home if tidy else None, message)
        if not tidy and not run_folder.under_way():
            _tidy(ticket.home, ticket.patience)

    return ticket.home, last_words


def _follow(run: run_folder.Run, is_at_work: Callable[[], bool], ticket: "Ticket") -> None:
    from xl_annual.excel.background.filling import Filling
    from xl_annual.excel.jobs import button_of

    shown, due, step, done, filling = "", 0.0, tr("Starting"), 0.0, Filling(run, ticket)
    while is_at_work():
        step, done = run.progress() or (step, done)
        if run.flagged("cancel"):
            text = tr("xl-annual {button}: stopping", button=button_of(ticket.kind))
        else:
            text = tr(
                "xl-annual {button}: {step}, {done}",
                button=button_of(ticket.kind),
                step=step,
                done=number(done, ".0%"),
            )
        # A busy Excel only misses an update. No reference is kept, or Excel could not quit.
        if text != shown or time.monotonic() > due:
            shown, due = text, time.monotonic() + _REFRESH_SECONDS
            with contextlib.suppress(Exception):
                ticket.home.app().status_bar = text
        with contextlib.suppress(Exception):
            filling.update()
        later = time.monotonic() + _POLL_SECONDS
        while time.monotonic() < later:
            if run.has("ending"):
                return
            time.sleep(standby.POLL_SECONDS)
    if not run.has("ending"):
        logger.info("The worker ended with no result")


def _bring_home(run: run_folder.Run, ticket: "Ticket") -> str:
    from xl_annual.excel.background.delivery import deliver, undelivered

    ending: Ending | None = run.load("ending")
    if ending is None:
        if run.flagged("abandon"):
            return ""
        message = tr(
            "The calculation ended without a result: it was stopped from outside, or ran out of memory. Your "
            "workbook is unchanged. Click the button again."
        )
        return f"{message} {see_log()}"
    inputs = run.load("job").inputs
    try:
        return _patiently(
            lambda: deliver(ticket.home.book(), ticket, inputs, ending), ticket.home, ticket.patience
        )
    except Exception as error:
        return undelivered(ending, inputs, error)


def _mend_table(run: run_folder.Run, ticket: "Ticket") -> str:
    """If Excel will not have it now, the next click tries again."""
    from xl_annual.excel.background.filling import put_back
    from xl_annual.excel.live.connection import GoneError

    if not run.has("replaced"):
        return ""
    try:
        return _patiently(lambda: put_back(ticket.home.book(), run), ticket.home, 0)
    except GoneError:
        return ""
    except Exception as error:
        logger.info("The table could not be put back: %r", error)
        return tr("The negotiation table on show is unfinished. Any button puts the earlier one back.")


def _patiently(action: Callable[[], T], home: "Whereabouts", seconds: float) -> T:
    from xl_annual.excel.live.connection import BusyError

    deadline, faults = time.monotonic() + seconds, 0
    while True:
        try:
            return action()
        except Exception as error:
            if is_busy(error) or home.is_busy():
                if time.monotonic() >= deadline:
                    raise BusyError(tr("Excel stayed busy. Press Esc there, and click again.")) from error
            # Once more, since Excel may have been busy a moment ago.
            elif (faults := faults + 1) > 1:
                raise
        time.sleep(_POLL_SECONDS)


def _tidy(home: "Whereabouts", seconds: float) -> bool:
    """False if Excel did not answer. The next click tidies up then."""
    from xl_annual.excel.live.connection import restore

    def tidy() -> None:
        app = home.app()
        restore(app)
        app.status_bar = False

    try:
        _patiently(tidy, home, seconds)
    except Exception as error:
        logger.info("Excel could not be tidied: %r", error)
        return False
    return True


def _say(home: "Whereabouts | None", text: str) -> None:
    from xl_annual.excel.live.connection import say

    app = None
    with contextlib.suppress(Exception):
        app = home and home.app()
    say(app, text)


if __name__ == "__main__":
    prepare()
    start_log()
    speak(display_language())  # until the ticket names the workbook's
    try:
        serve(run_folder.Run(sys.argv[1]))
    except Exception as error:
        desktop.alert(explained(error))
