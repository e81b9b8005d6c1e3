"""The process that solves and saves the result. It never talks to Excel, so Excel cannot hold it up."""

import os
import sys
import threading
import time

from xl_annual.domain.control import Control
from xl_annual.excel.background import run_folder
from xl_annual.excel.error_messages import start_log

_POLL_SECONDS = 0.1


def work(run: run_folder.Run) -> None:
    from xl_annual.excel.jobs import carry_out

    cancel = threading.Event()
    threading.Thread(target=_listen, args=(run, cancel), daemon=True).start()
    job = run.load("job")
    run.store("ending", carry_out(job, Control(run.note_progress, cancel, job.cluster)))


def _listen(run: run_folder.Run, cancel: threading.Event) -> None:
    while not run.flagged("abandon"):
        if run.flagged("cancel"):
            cancel.set()
        time.sleep(_POLL_SECONDS)
    os._exit(1)


# The solver's own processes import this module again.
if __name__ == "__main__":
    start_log()
    with run_folder.lock("worker"):
        work(run_folder.Run(sys.argv[1]))
        # The watcher is waiting, and a cancelled search may still be winding down on its thread.
        os._exit(0)
