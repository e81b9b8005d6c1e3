"""Reads the open workbook and sets a run going."""

import time

from xl_annual.domain.errors import Finding, InputError, XlAnnualError
from xl_annual.domain.quote import Quote
from xl_annual.excel.background import run_folder
from xl_annual.excel.background.input_copies import axis_cells, copy_inputs, run_of
from xl_annual.excel.background.ticket import Ticket
from xl_annual.excel.error_messages import see_log
from xl_annual.excel.jobs import COMMANDS, Job, Kind, button_of
from xl_annual.excel.live.connection import Book, Whereabouts, say
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import tr
from xl_annual.user.settings import cluster_address
from xl_annual.workbook.reading import read_source

PATIENCE_SECONDS = 30.0  # with a busy Excel, when the result is ready
_START_SECONDS = 60.0  # virus scanners can be slow


def prepare(book: Book, kind: Kind, run_id: str = "") -> tuple[Job, Ticket]:
    source, home = LiveSource(book), Whereabouts.of(book)
    if kind == "what if":
        inputs = read_source(source, "replan" if source.has_previous_plan() else "plan")
        job = Job(kind, book.name, inputs, cluster_address(), home.location, _last_deal(source, home))
        return job, Ticket(kind, home, (), PATIENCE_SECONDS, run_id)
    # The copy comes first: an edit between the two then shows as a change.
    copies = copy_inputs(source, kind)
    inputs = read_source(source, COMMANDS[kind])
    problem = inputs.problem
    if kind == "table" and problem.negotiation_rows is None:
        raise _lacking(
            source, "NegotiationRows", tr("The table needs two rules or limits, and values to try for each.")
        )
    if kind == "curve" and not problem.trade_off_margins:
        raise _lacking(source, "TradeOffMargins", tr("The curve needs cost margins, such as 0%, 1% and 5%."))
    if kind == "table":
        copies += axis_cells(copies, inputs)
    job = Job(kind, book.name, inputs, cluster_address(), home.location)
    return job, Ticket(kind, home, copies, PATIENCE_SECONDS, run_id)


def hand_in(run: run_folder.Run, job: Job, ticket: Ticket) -> None:
    if job.kind == "what if":
        run.raise_flag("what-if")
    run.store("job", job)
    run.store("ticket", ticket)


def start(book: Book, kind: Kind) -> None:
    try:
        with run_folder.lock("click", 0):
            if not run_folder.under_way():
                _launch(book, kind)
                return
    except run_folder.Timeout:
        pass
    say(book.app, tr("A run is already under way: see the status bar. Wait for it to end, or click Cancel."))


def nothing_to_cancel(book: Book) -> None:
    say(book.app, tr("Nothing is running."))


def _launch(book: Book, kind: Kind) -> None:
    run = run_folder.Run.new()
    # It starts up while the cells are read, so that Excel does not wait for both in turn.
    watcher = run.start("watcher")
    try:
        job, ticket = prepare(book, kind, run.id)
        book.app.status_bar = tr("xl-annual {button}: starting", button=button_of(kind))
        deadline = time.monotonic() + _START_SECONDS
        # Until the watcher holds its lock, only ours keeps a second click out.
        while not run.flagged("started"):
            if watcher.poll() is not None or time.monotonic() > deadline:
                message = tr("The run could not start. Security software may have blocked it.")
                raise XlAnnualError(f"{message} {see_log()}")
            time.sleep(0.02)
        hand_in(run, job, ticket)
    except Exception:
        watcher.kill()
        watcher.wait()
        run.discard()
        raise


def _last_deal(source: LiveSource, home: Whereabouts) -> Quote | None:
    """A workbook that was saved under another name still knows its table's run."""
    table = run_of(source, "table")
    runs = (run for run in run_folder.Run.having("book") if run == table or run.load("book") == home.location)
    return next((run.load("quote") for run in runs), None)


def _lacking(source: LiveSource, name: str, message: str) -> InputError:
    area = source.area(name)
    return InputError(
        [Finding(area.place if area else None, message, tr("Fill in {setting}.", setting=name))]
    )
