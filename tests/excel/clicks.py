"""What a user does, for the tests of the buttons."""

import contextlib
import pickle
import threading
import time
from unittest.mock import patch

import numpy as np
import psutil

from xl_annual.domain.control import Control
from xl_annual.excel import buttons, jobs
from xl_annual.excel.background import launch, run_folder
from xl_annual.excel.background.delivery import deliver
from xl_annual.excel.live.connection import calling_book
from xl_annual.workbook.drawing.template import write_inputs

BOOK = "Year O'Neil & é.xlsx"

_SOLVED = {}


def opened(excel, folder, problem, name=BOOK):
    write_inputs(folder / name, problem)
    return excel.open(folder / name)


def press(name, book=BOOK, choice=""):
    getattr(buttons, name)(buttons.Click(book, None, choice))


def until(condition, seconds=120):
    deadline, pause = time.monotonic() + seconds, threading.Event()
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        pause.wait(0.02)
    return found


def finished():
    """Waits for the run that a button started, and gives its ending."""
    run = run_folder.Run.latest()
    until(lambda: run.flagged("reported"))
    return run.load("ending")


def children_with(*words):
    """Those of this process's descendants whose command has all these words."""
    found = []
    for child in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error, OSError):  # it has just ended, or is just starting
            found += [child] * (set(words) <= set(child.cmdline()))
    return found


def solve_here(kind, book=BOOK):
    """A button's work without its processes, for tests of what comes after. Returns its message."""
    live, run = calling_book(book, None), run_folder.Run.new()
    job, ticket = launch.prepare(live, kind, run.id)
    with patch.object(jobs, "_solve", _solve_once):
        ending = jobs.carry_out(job, Control())
    launch.hand_in(run, job, ticket)
    if ending.quote:
        run.store("quote", ending.quote)
        run.store("book", job.location)
    run.store("ending", ending)
    run.raise_flag("started")
    run.raise_flag("reported")
    return deliver(live, ticket, job.inputs, ending)


def _solve_once(kind, problem, control, memory, solve=jobs._solve):
    """Many tests start from the result of the same inputs."""
    key = kind, pickle.dumps(problem)
    if key not in _SOLVED:
        _SOLVED[key] = pickle.dumps(solve(kind, problem, control, memory))
    return pickle.loads(_SOLVED[key])


def hours(rows):
    """The figures of a table shaped like PreviousPlan, with NaN for the rest."""
    return np.array([[v if isinstance(v, int | float) else np.nan for v in row[1:]] for row in rows[1:]])


def values(workbook, sheets=None):
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in workbook
        if sheets is None or sheet.title in sheets
        for cell in sheet._cells.values()
        if cell.value is not None
    }
