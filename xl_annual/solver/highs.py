"""Loads a program into HiGHS, and runs it so that the clock can always be obeyed."""

import atexit
import threading
import time
from typing import Any

import highspy
import numpy as np

from xl_annual.domain.arrays import Integers
from xl_annual.solver.clock import Clock
from xl_annual.solver.program import Program
from xl_annual.solver.reduction import Reduction

Status = highspy.HighsModelStatus
NO_POINT = (Status.kInfeasible, Status.kUnboundedOrInfeasible)
SURE = (Status.kOptimal, *NO_POINT)
QUICK = 1500  # pivots; a warm solve that needs more is moved to a thread that can be left behind
PIVOTS = 25  # for each row; a sound solve takes two or three
# HiGHS can cycle where it does not count pivots, so seconds bound it too. No sound solve comes near these.
QUICK_SECONDS, STUCK_SECONDS, SECONDS_A_ROW = 5.0, 60.0, 0.01
LAST_WAIT = 2.0  # seconds

_SCALED = {"simplex_scale_strategy": 2, "dual_simplex_cost_perturbation_multiplier": 1.0}
OTHER_WAYS: tuple[dict[str, object], ...] = (
    _SCALED | {"simplex_strategy": 1},
    _SCALED | {"simplex_strategy": 4, "presolve": "on"},
    {"solver": "ipm", "ipm_iteration_limit": 200},
)


class NoAnswerError(Exception):
    """A solve ended with no answer, which proves nothing. Whoever holds the best point catches this."""


class OutOfTimeError(NoAnswerError):
    """The clock stopped it."""


class UnsureError(NoAnswerError):
    """No way of solving it came to a firm end."""


def load(program: Program, part: Reduction, held: Integers, integer: Integers | None = None) -> Any:
    """With the `held` ones of its rows."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # One thread keeps results repeatable. The other cores get whole jobs instead.
    highs.setOptionValue("threads", 1)
    kinds = np.zeros(len(part.lower), np.int32) if integer is None else np.isin(part.columns, integer)
    rows = part.rows if len(held) == len(part.kept_rows) else part.rows[held]
    highs.passModel(
        *rows.shape[::-1], rows.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize),
        program.value(part.fixed), part.costs(program.cost), part.lower, part.upper, part.row_lower[held],
        part.row_upper[held], rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data,
        kinds.astype(np.int32),
    )  # fmt: skip
    return highs


def run_aside(highs: Any, clock: Clock) -> bool:
    """Parts of HiGHS never look up, so it gets a thread of its own. False if the clock stopped it."""
    solver = threading.Thread(target=highs.run, daemon=True, name="highs")
    solver.start()
    while solver.is_alive() and not clock.stopped():
        solver.join(0.05)
    if not solver.is_alive():
        return True
    # The simplex and the tree read this as they go, so most solves end at once and none is left running.
    highs.setOptionValue("time_limit", 0.0)
    solver.join(0.05)
    return False


def answer(highs: Any, clock: Clock, *, warm: bool = False) -> bool:
    """Whether a linear program has a best point. Where HiGHS is unsure or stuck, tries another way."""
    if clock.stopped():
        raise OutOfTimeError
    rows, status = highs.getNumRow(), Status.kNotset
    if warm or rows < QUICK / 2:
        highs.setOptionValue("simplex_iteration_limit", QUICK)
        _allow(highs, QUICK_SECONDS)
        highs.run()
        status = highs.getModelStatus()
    highs.setOptionValue("simplex_iteration_limit", QUICK + PIVOTS * rows)
    if status in (Status.kNotset, Status.kIterationLimit):
        status = _run(highs, clock)
    for way in OTHER_WAYS:
        if status in SURE:
            break
        status = run_afresh(highs, clock, way)
    if status not in SURE:
        raise UnsureError(f"HiGHS could not solve a linear program: {status.name}")
    return bool(status == Status.kOptimal)


def run_afresh(highs: Any, clock: Clock, way: dict[str, object]) -> Any:
    """Solves from nothing under these options, and then puts the usual ones back."""
    usual = {option: highs.getOptionValue(option)[1] for option in way}
    highs.clearSolver()
    for option, value in way.items():
        highs.setOptionValue(option, value)
    status = _run(highs, clock)
    for option, value in usual.items():
        highs.setOptionValue(option, value)
    return status


def _allow(highs: Any, seconds: float) -> None:
    highs.setOptionValue("time_limit", highs.getRunTime() + seconds)  # its clock adds up all its solves


def _run(highs: Any, clock: Clock) -> Any:
    _allow(highs, STUCK_SECONDS + SECONDS_A_ROW * highs.getNumRow())
    if not run_aside(highs, clock):
        raise OutOfTimeError
    return highs.getModelStatus()


@atexit.register
def _wait_for_stragglers() -> None:
    # A thread that comes back from HiGHS to an interpreter that is shutting down aborts the process.
    # One that is stuck must not keep it alive.
    deadline = time.monotonic() + LAST_WAIT
    for thread in threading.enumerate():
        if thread.name == "highs":
            thread.join(max(deadline - time.monotonic(), 0.0))
