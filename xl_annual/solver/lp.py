"""A program's linear relaxation, held in HiGHS so that each solve starts from the last one's basis."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.solver.clock import Clock
from xl_annual.solver.program import Program
from xl_annual.solver.reduction import Reduction, reduce

Status = highspy.HighsModelStatus
NO_POINT = (Status.kInfeasible, Status.kUnboundedOrInfeasible)


_STATUSES = np.array([highspy.HighsBasisStatus(k) for k in range(5)], dtype=object)
_AT_LOWER, _BASIC, _AT_UPPER = 0, 1, 2


class OutOfTimeError(Exception):
    """The clock stopped a solve. Whoever holds the best point so far catches this."""


@dataclass(frozen=True, eq=False)
class Basis:
    """HiGHS's status of each of a program's columns and rows. It fits any program of the same shape."""

    columns: Integers
    rows: Integers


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


class Lp:
    """Speaks in the program's own columns and rows, although HiGHS sees only the reduced ones."""

    def __init__(self, program: Program, clock: Clock, basis: Basis | None = None) -> None:
        self.program, self.clock, self.part = program, clock, reduce(program)
        self.lower, self.upper = program.lower.copy(), program.upper.copy()
        self.value = np.inf
        self._place = np.full(len(program.cost), -1, np.int32)
        self._place[self.part.columns] = np.arange(len(self.part.columns))
        self._highs = load(program, self.part)
        # On these models presolve and scaling cost more than they save.
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self._budgets = np.flatnonzero(program.is_budget[self.part.kept_rows]).astype(np.int32)
        self._overruns = np.arange(len(self._budgets), dtype=np.int32) + len(self.part.columns)
        for row in self._budgets:
            self._highs.addCol(0.0, 0.0, 0.0, 1, np.array([row], np.int32), np.array([-1.0]))
        self.overrun = 0.0
        if basis is not None and (len(basis.rows), len(basis.columns)) == program.rows.shape:
            start = highspy.HighsBasis()
            columns = np.pad(basis.columns[self.part.columns], (0, len(self._budgets)))
            start.col_status = _STATUSES[columns].tolist()
            start.row_status = _STATUSES[basis.rows[self.part.kept_rows]].tolist()
            start.alien = True  # the reduction differs, so HiGHS must mend the basis
            self._highs.setBasis(start)

    def basis(self) -> Basis | None:
        if not self.part.rows.nnz:
            return None
        _, basic = self._highs.getBasicVariables()
        at_upper = self._point > self.lower + 1e-7
        columns = np.where(at_upper, _AT_UPPER, _AT_LOWER)
        columns[self.part.columns[basic[(basic >= 0) & (basic < len(self.part.columns))]]] = _BASIC
        rows = np.full(len(self.program.row_upper), _BASIC)
        rows[self.part.kept_rows] = _AT_UPPER
        rows[self.part.kept_rows[-1 - basic[basic < 0]]] = _BASIC
        return Basis(columns, rows)

    def solve(self) -> Floats | None:
        """The best point, or None when there is none."""
        if self.part.contradictory:
            return None
        if not len(self.part.columns):
            self.value = self.program.value(self.part.fixed)
            return self.part.fixed.copy()
        status = self._run()
        if status != Status.kOptimal and status not in NO_POINT:
            self._highs.clearSolver()
            self._highs.setOptionValue("simplex_scale_strategy", 2)
            status = self._run()
        if status in NO_POINT:
            return None
        if status != Status.kOptimal:
            raise ArithmeticError(f"HiGHS could not solve a linear program: {status.name}")
        values = np.array(self._highs.getSolution().col_value)
        self.value = self._highs.getObjectiveValue()
        self.overrun = float(values[self._overruns].sum())
        self._point = self.part.whole(values)
        return self._point

    def _run(self) -> Any:
        # Short runs let the clock be read without a callback on every pivot.
        while not self.clock.stopped():
            self._highs.setOptionValue("simplex_iteration_limit", 3000)
            self._highs.run()
            status = self._highs.getModelStatus()
            if status != Status.kIterationLimit:
                return status
        raise OutOfTimeError

    def bound(self, columns: Integers, lower: Floats, upper: Floats) -> None:
        self.lower[columns], self.upper[columns] = lower, upper
        places = self._place[columns]
        left = columns[places >= 0]
        self._highs.changeColsBounds(len(left), self._place[left], self.lower[left], self.upper[left])

    def fix(self, columns: Integers, values: Floats) -> None:
        self.bound(columns, values, values)

    def free(self, columns: Integers) -> None:
        self.bound(columns, self.program.lower[columns], self.program.upper[columns])

    def prices(self) -> Floats:
        """How the value moves with each row's limit."""
        prices = np.zeros(len(self.program.row_upper))
        if len(self.part.columns):
            prices[self.part.kept_rows] = self._highs.getSolution().row_dual
        return prices

    def allow_overrun(self, price: float | None) -> None:
        """Lets the budgets be overrun at this price, or with None, not at all."""
        count = len(self._overruns)
        most = np.full(count, 0.0 if price is None else np.inf)
        self._highs.changeColsBounds(count, self._overruns, np.zeros(count), most)
        self._highs.changeColsCost(count, self._overruns, np.full(count, price or 0.0))
