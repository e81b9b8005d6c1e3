"""A program's linear relaxation, held in HiGHS so that each solve starts from the last one's basis."""

from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Floats, Integers, dot
from xl_annual.solver.clock import Clock
from xl_annual.solver.highs import OTHER_WAYS, Status, answer, load, run_afresh
from xl_annual.solver.program import FEASIBLE, Program
from xl_annual.solver.reduction import Reduction, reduce

DEAR = 1e5  # a price for missing a limit, at which nothing else is worth it
WEEK = 168.0  # no column without a bound holds more than this for each employee
_STATUSES = np.array([highspy.HighsBasisStatus(k) for k in range(5)], dtype=object)
_AT_LOWER, _BASIC, _AT_UPPER = 0, 1, 2


@dataclass(frozen=True, eq=False)
class Basis:
    """HiGHS's status of each of a program's columns and rows. It fits any program of the same shape."""

    columns: NDArray[np.int8]
    rows: NDArray[np.int8]


class Lp:
    """Speaks in the program's own columns and rows, although HiGHS sees only the reduced ones."""

    def __init__(
        self, program: Program, clock: Clock, basis: Basis | None = None, part: Reduction | None = None
    ) -> None:
        self.program, self.clock, self.part = program, clock, part or reduce(program)
        self.lower, self.upper = program.lower.copy(), program.upper.copy()
        self.value = np.inf
        self._place = np.full(len(program.cost), -1, np.int32)
        self._place[self.part.columns] = np.arange(len(self.part.columns))
        self._highs = load(program, self.part)
        # Presolve and scaling cost more than they save, unless settled switches leave most weeks no choice.
        settled = program.is_lumpy and not np.isin(program.switches.column, self.part.columns).any()
        self._highs.setOptionValue("presolve", "on" if settled else "off")
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        # Many plans cost the same. A stronger nudge on the costs keeps the simplex from wandering among them.
        self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 50.0)
        self._warm = False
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
            self._warm = True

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
        return Basis(columns.astype(np.int8), rows.astype(np.int8))

    def solve(self, *, proof: bool = False) -> Floats | None:
        """The best point, or None when there is none. For a `proof`, None takes a second opinion."""
        highs = self._highs
        if self.part.contradictory:
            return None
        if not highs.getNumCol():
            self.value = self.program.value(self.part.fixed)
            return self.part.fixed.copy()
        # Exact edge weights are free from a cold start, and dear to set up from a basis.
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1 if self._warm else 2)
        found, self._warm = answer(highs, self.clock, warm=self._warm), True
        if not found and not (proof and run_afresh(highs, self.clock, OTHER_WAYS[0]) == Status.kOptimal):
            return None
        values = np.array(highs.getSolution().col_value)
        self.value = highs.getObjectiveValue()
        self.overrun = float(values[self._overruns].sum())
        self._point = self.part.whole(values)
        return self._point

    @property
    def keeps_budgets(self) -> bool:
        """Whether the last point does, with room to spare for the checks that follow."""
        return self.overrun <= FEASIBLE / 10

    def floor(self) -> float:
        """The last value, less what the columns that HiGHS took for priced at nothing could still save."""
        if not self._highs.getNumCol():
            return self.value
        columns = self.part.columns
        reduced, point = np.array(self._highs.getSolution().col_dual)[: len(columns)], self._point[columns]
        upper = np.minimum(self.upper[columns], point + WEEK * self.program.employees)
        return self.value + dot(reduced, np.where(reduced < 0, upper, self.lower[columns]) - point)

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
        if self._highs.getNumCol():
            prices[self.part.kept_rows] = self._highs.getSolution().row_dual
        return prices

    def regrets(self, columns: Integers) -> Floats:
        """For switches that are fixed: how fast the value would fall, were each to go the other way."""
        places = self._place[columns]
        reduced = np.where(places >= 0, np.array(self._highs.getSolution().col_dual)[places], 0.0)
        return reduced * (2 * self.lower[columns] - 1) * (self.lower[columns] == self.upper[columns])

    def budget_price(self) -> float:
        return float(np.abs(self.prices()[self.program.is_budget]).max())

    def allow_overrun(self, price: float | None) -> None:
        """Lets the budgets be overrun at this price, or with None, not at all."""
        count = len(self._overruns)
        most = np.full(count, 0.0 if price is None else np.inf)
        self._highs.changeColsBounds(count, self._overruns, np.zeros(count), most)
        self._highs.changeColsCost(count, self._overruns, np.full(count, price or 0.0))
