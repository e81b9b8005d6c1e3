"""The process that solves and saves the result. It never talks to Excel, so Excel cannot hold it up.

After a run it stays for the next, with its model's stencils and what the last table learnt.
"""

import contextlib
import gc
import os
import sys
import threading
from functools import partial
from typing import TYPE_CHECKING

from xl_annual.excel.background import run_folder, standby
from xl_annual.excel.error_messages import logger, start_log
from xl_annual.stages.startup import prepare

if TYPE_CHECKING:
    from xl_annual.domain.outcome import Outcome
    from xl_annual.stages.memory import Memory

_POLL_SECONDS = 0.1


def serve(run: run_folder.Run) -> None:
    post = standby.Post("worker")
    with run_folder.lock("worker"):
        cancel, done = _listening(run)
        from xl_annual.stages.memory import Memory

        is_fit = _work(run, memory := Memory(), cancel, done)
    if is_fit:
        import xl_annual.stages.what_if  # noqa: F401

        gc.collect()
        gc.freeze()  # or each later collection would go through all the libraries again
    while is_fit:
        with post.next_call() as asked:
            if asked is None:
                os._exit(0)
            run = run_folder.Run(asked)
            is_fit = _work(run, memory, *_listening(run))


def _work(run: run_folder.Run, memory: "Memory", cancel: threading.Event, done: threading.Event) -> bool:
    """False after a fault, and after a cancel: the search may still be winding down on its thread."""
    from xl_annual.domain.control import Control
    from xl_annual.excel.jobs import carry_out

    job = run.load("job")
    control = Control(run.note_progress, cancel, job.cluster, partial(_note_table, run))
    ending = carry_out(job, control, memory)
    if ending.quote:
        run.store("quote", ending.quote)
        run.store("book", job.location)
    run.store("ending", ending)
    done.set()
    return not cancel.is_set() and bool(ending.reasons or not ending.failure)


def _note_table(run: run_folder.Run, outcome: "Outcome") -> None:
    """A glimpse is not worth a run, so a failure only misses an update."""
    from xl_annual.workbook.drawing.results.heat_map import filling_page

    try:
        blocks = {older: filling_page(outcome, older=older).block() for older in (False, True)}
        # On Windows the watcher may have the file open.
        with contextlib.suppress(PermissionError):
            run.store("filling", blocks)
    except Exception:
        logger.exception("The table so far could not be drawn")


def _listening(run: run_folder.Run) -> tuple[threading.Event, threading.Event]:
    """What Cancel sets, and what ends the listening."""
    cancel, done = threading.Event(), threading.Event()

    def listen() -> None:
        while not run.flagged("abandon"):
            if run.flagged("cancel"):
                cancel.set()
            if done.wait(_POLL_SECONDS):
                return
        os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    return cancel, done


# The solver's own processes import this module again.
if __name__ == "__main__":
    prepare()
    start_log()
    serve(run_folder.Run(sys.argv[1]))
    os._exit(0)
