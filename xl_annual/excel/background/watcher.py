"""The process that stands between a worker and Excel: it shows progress and brings the result home.

It is apart from the worker so that a worker that dies is still reported.
"""

import contextlib
import subprocess
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from xl_annual.excel import desktop
from xl_annual.excel.background import run_folder
from xl_annual.excel.error_messages import explained, is_busy, logger, see_log, start_log
from xl_annual.excel.xlwings_loader import load_xlwings
from xl_annual.languages import number, speak, tr
from xl_annual.user.display_language import display_language

if TYPE_CHECKING:
    from xl_annual.excel.background.ticket import Ticket
    from xl_annual.excel.jobs import Ending
    from xl_annual.excel.live.connection import Whereabouts

_POLL_SECONDS = 0.25
_REFRESH_SECONDS = 2  # another click takes the status bar for itself

T = TypeVar("T")


def watch(run: run_folder.Run) -> None:
    with run_folder.lock("watcher"):
        run.raise_flag("started")
        # The click is still reading the cells. It leaves no ticket if they are faulty.
        with run_folder.lock("click", -1):
            if not run.has("ticket"):
                return
        # First, so that the solver loads while xlwings does.
        worker = run.start("worker")
        load_xlwings()
        ticket = run.load("ticket")
        speak(ticket.language)
        _follow(run, worker, ticket)
        message = _bring_home(run, ticket)
        tidy = _tidy(ticket.home, 0)
        run.raise_flag("reported")
    # Without the lock: a message box that nobody closes must not stop the next run.
    if message:
        _say(ticket.home if tidy else None, message)
    if not tidy and not run_folder.under_way():
        _tidy(ticket.home, ticket.patience)


def _follow(run: run_folder.Run, worker: "subprocess.Popen[bytes]", ticket: "Ticket") -> None:
    from xl_annual.excel.jobs import button_of

    shown, due, step, done = "", 0.0, tr("Starting"), 0.0
    while True:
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
        if text != shown or time.monotonic() > due:
            shown, due = text, time.monotonic() + _REFRESH_SECONDS
            # A busy Excel only misses an update. No reference is kept, or Excel could not quit.
            with contextlib.suppress(Exception):
                ticket.home.app().status_bar = text
        with contextlib.suppress(subprocess.TimeoutExpired):
            logger.info("The worker ended with status %s", worker.wait(_POLL_SECONDS))
            return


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
    start_log()
    speak(display_language())  # until the ticket names the workbook's
    try:
        watch(run_folder.Run(sys.argv[1]))
    except Exception as error:
        desktop.alert(explained(error))
