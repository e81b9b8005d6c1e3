"""Bargaining in the open workbook: how a table fills, and how long one more what-if takes after it.

python -m benchmarks.what_if REPLAN.xlsx

Every process is real, the click's too, but Excel is the tests' stand-in. So this cannot time COM or Apple
events, nor Excel's own drawing and recalculating. It gives the number of calls that Excel would get.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any
from unittest.mock import patch

from tests.excel import stand_in
from tests.excel.clicks import until
from xl_annual.domain.outcome import Proven
from xl_annual.domain.problem import Problem
from xl_annual.excel import desktop, folders
from xl_annual.excel.background import run_folder, standby
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file

# Rules to try another value of, where they are set, and by how much.
_OTHER_RULES = {"MaxStrongWeeks": -1, "MaxAverageHours": -0.5, "MaxWeeklyHours": -1}


@dataclass(frozen=True)
class WhatIf:
    name: str
    value: float
    seconds: float  # from the start of the click's process to the message
    calls: int  # to Excel
    stand_in_seconds: float  # of `seconds`, those that the stand-in took to answer them
    cost: Proven | None  # None where no plan exists
    message: str


@dataclass(frozen=True)
class Appearance:
    seconds: float  # since the click on Negotiation table
    row: int
    column: int
    steps: int | None  # along rows and columns from the present deal, if that is a cell


@dataclass(frozen=True)
class Measured:
    table_seconds: float  # from the click to the finished table in the workbook
    cells: tuple[Appearance, ...]  # in order; one that came only with the finished table has its time
    what_ifs: tuple[WhatIf, ...]


class _Timed(stand_in.Excel):
    seconds = 0.0

    def __call__(self, method: str, *arguments: object) -> object:
        began = time.perf_counter()
        try:
            return super().__call__(method, *arguments)
        finally:
            self.seconds += time.perf_counter() - began


def measure(replan_workbook: Path) -> Measured:
    """The workbook needs two axes of settings. Each what-if changes one cell from the deal as set."""
    problem = read_file(replan_workbook, "negotiate").problem
    with _excel() as excel:
        # Drawn afresh, since a workbook with no result sheets gets its table as a file.
        write_inputs(copy := folders.state() / replan_workbook.name, problem)
        book = excel.open(copy)
        seconds, cells = _table(excel, book, problem)
        return Measured(seconds, cells, tuple(_what_if(excel, book, *asked) for asked in _questions(problem)))


def _questions(problem: Problem) -> Iterator[tuple[str, float]]:
    """For each axis, the two loosest values that lie between its own. Then other rules."""
    axes = [axis for axis in (problem.negotiation_columns, problem.negotiation_rows) if axis]
    for axis in axes:
        values = sorted((value for value in axis.values if value is not None), reverse=True)
        between = ((one + other) // 2 for one, other in pairwise(values))
        yield from [(axis.limit, value) for value in between if value not in values][:2]
    for name, step in _OTHER_RULES.items():
        if problem.settings[name] and all(axis.limit != name for axis in axes):
            yield name, problem.settings[name] + step


def _table(excel: Any, book: str, problem: Problem) -> tuple[float, tuple[Appearance, ...]]:
    rows, columns = problem.negotiation_rows, problem.negotiation_columns
    assert rows and columns
    writes: list[tuple[float, Any]] = []

    def note(method: str, arguments: Any) -> None:
        if method == "write" and arguments[1] == layout.TABLE:
            writes.append((time.perf_counter(), arguments[3]))

    excel.before_call = note
    clicked, run = _click("negotiation_table", book)
    until(lambda: run.flagged("reported"), 3600)
    seconds, excel.before_call = time.perf_counter() - clicked, None
    now = [problem.settings[axis.limit] for axis in (rows, columns)]
    on_grid = now[0] in rows.values and now[1] in columns.values
    seen: dict[tuple[int, int], Appearance] = {}
    for when, written in writes:
        top = next((at + 1 for at, line in enumerate(written) if "↓" in str(line)), None)
        for r, line in enumerate(written[top : top + len(rows.values)] if top else ()):
            for c, value in enumerate(line[2 : 2 + len(columns.values)]):
                if "…" not in str(value):
                    away = (
                        abs(r - rows.values.index(now[0])) + abs(c - columns.values.index(now[1]))
                        if on_grid
                        else None
                    )
                    seen.setdefault((r, c), Appearance(when - clicked, r, c, away))
    return seconds, tuple(seen.values())


def _what_if(excel: Any, book: str, name: str, value: float) -> WhatIf:
    until(lambda: standby.is_waiting("watcher") and standby.is_waiting("worker"))
    cell, told, excel.seconds = excel.cell(book, name), len(desktop.kept_messages()), 0.0
    was, cell.value = cell.value, value
    excel.calls.clear()
    clicked, run = _click("what_if", book)
    (message,) = until(lambda: desktop.kept_messages()[told:], 3600)
    seconds, cell.value, quote = time.perf_counter() - clicked, was, run.load("quote")
    return WhatIf(name, value, seconds, excel.calls.total(), excel.seconds, quote and quote.cost, message)


def _click(button: str, book: str) -> tuple[float, run_folder.Run]:
    before, clicked, named = run_folder.Run.latest(), time.perf_counter(), book.encode("utf-16-be").hex()
    subprocess.run([sys.executable, "-P", "-m", "xl_annual.excel", button, f"--book={named}"], check=True)
    if (run := run_folder.Run.latest()) is None or run == before:
        raise RuntimeError(f"{button} did not start: {desktop.kept_messages()}")
    return clicked, run


@contextmanager
def _excel() -> Iterator[Any]:
    """As in a rehearsal, runs and results go to a scratch folder, and messages to a file."""
    excel, tests = _Timed(), Path(stand_in.__file__).parent
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = os.pathsep.join([str(tests / "startup"), str(tests.parents[1])])
        own = {"PYTHONPATH": path, "STAND_IN_ADDRESS": excel.address, folders.REHEARSAL: folder}
        with patch.dict(os.environ, own):
            try:
                yield excel
            finally:
                standby.dismiss()
                excel.quit()


if __name__ == "__main__":
    measured = measure(Path(sys.argv[1]))
    for seen in measured.cells:
        print(f"{seen.seconds:6.2f} s  row {seen.row}, column {seen.column}, {seen.steps} steps away")
    print(f"{measured.table_seconds:6.2f} s  the finished table")
    for asked in measured.what_ifs:
        calls = f"{asked.calls} calls to the stand-in took {asked.stand_in_seconds:.2f} s"
        print(f"{asked.seconds:6.2f} s  {asked.name} = {asked.value:g}; {calls}")
