"""Loads a program into HiGHS, and runs it so that the clock can always be obeyed."""

import atexit
import threading
from typing import Any

import highspy
import numpy as np

from xl_annual.domain.arrays import Integers
from xl_annual.solver.clock import Clock
from xl_annual.solver.program import Program
from xl_annual.solver.reduction import Reduction

Status = highspy.HighsModelStatus
NO_POINT = (Status.kInfeasible, Status.kUnboundedOrInfeasible)


def load(program: Program, part: Reduction, integer: Integers | None = None) -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # One thread keeps results repeatable. The other cores get whole jobs instead.
    highs.setOptionValue("threads", 1)
    kinds = np.zeros(len(part.columns), np.int32) if integer is None else np.isin(part.columns, integer)
    rows = part.rows
    highs.passModel(
        *rows.shape[::-1], rows.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize),
        program.value(part.fixed), program.cost[part.columns], part.lower, part.upper, part.row_lower,
        part.row_upper, rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data,
        kinds.astype(np.int32),
    )  # fmt: skip
    return highs


def run_aside(highs: Any, clock: Clock) -> bool:
    """Parts of HiGHS never look up, so it gets a thread of its own. False if that had to be left behind."""
    solver = threading.Thread(target=highs.run, daemon=True, name="highs")
    solver.start()
    while solver.is_alive() and not clock.stopped():
        solver.join(0.05)
    solver.join(0.05)
    return not solver.is_alive()


@atexit.register
def _wait_for_stragglers() -> None:
    # A thread that comes back from HiGHS to an interpreter that is shutting down aborts the process.
    for thread in threading.enumerate():
        if thread.name == "highs":
            thread.join()
