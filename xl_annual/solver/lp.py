"""A program's linear relaxation, held in HiGHS so that each solve starts from the last one's basis."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Floats, Integers, dot
from xl_annual.solver.clock import Clock
from xl_annual.solver.highs import OTHER_WAYS, Status, UnsureError, answer, load, run_afresh
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.reduction import Reduction, reduce
from xl_annual.solver.segments import in_segments

DEAR = 1e5  # a price for missing a limit, at which nothing else is worth it
GUESS = 5.0  # times the dearest column: what the dearest use of a budget is first taken to be worth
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
        part = self.part
        self.lower, self.upper = program.lower.copy(), program.upper.copy()
        self.value, self.overrun = np.inf, 0.0
        self.misses = 0  # solves that a dive had to take back
        self._bounds = part.lower, part.upper
        if basis is not None and (len(basis.rows), len(basis.columns)) != program.rows.shape:
            basis = None
        self._waits = part.waits & (basis is None or basis.rows[part.kept_rows] == _BASIC)
        self._held = np.flatnonzero(~self._waits)
        self._highs = load(program, part, self._held)
        # Presolve and scaling cost more than they save, unless settled switches leave most weeks no choice.
        settled = program.is_lumpy and not np.isin(program.switches.column, part.columns).any()
        self._highs.setOptionValue("presolve", "on" if settled else "off")
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        # Many plans cost the same. A stronger nudge on the costs keeps the simplex from wandering among them.
        self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 50.0)
        # Exact edge weights are free from a cold start, but dear to set up from a basis of many rows.
        exact = basis is None or len(self._held) < len(part.kept_rows) / 2
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 2 if exact else 1)
        self._warm = basis is not None
        budgets = np.flatnonzero(program.is_budget[part.kept_rows[self._held]]).astype(np.int32)
        self._overruns = np.arange(len(budgets), dtype=np.int32) + len(part.lower)
        for row in budgets:
            self._highs.addCol(0.0, 0.0, 0.0, 1, np.array([row], np.int32), np.array([-1.0]))
        if basis is not None:
            start = highspy.HighsBasis()
            columns = np.pad(basis.columns[part.columns], (0, self._highs.getNumCol() - len(part.columns)))
            start.col_status = _STATUSES[columns].tolist()
            start.row_status = _STATUSES[basis.rows[part.kept_rows[self._held]]].tolist()
            start.alien = True  # the reduction differs, so HiGHS must mend the basis
            self._highs.setBasis(start)

    @classmethod
    def lean(cls, program: Program, clock: Clock, basis: Basis | None = None) -> "Lp":
        """Quicker, for one who fixes only switches, and asks for the prices of the firm's rows alone."""
        return cls(program, clock, basis, in_segments(program))

    def basis(self) -> Basis | None:
        if not self._highs.getNumNz():
            return None
        part, held, (_, basic) = self.part, self.part.kept_rows[self._held], self._highs.getBasicVariables()
        count, columns = len(part.columns), np.full(len(self.lower), _AT_LOWER, np.int8)
        columns[part.columns[(self._values > self._bounds[0] + 1e-7)[:count]]] = _AT_UPPER
        columns[part.columns[basic[(basic >= 0) & (basic < count)]]] = _BASIC
        rows = np.full(len(self.program.row_upper), _BASIC, np.int8)
        rows[held] = _AT_UPPER
        rows[held[-1 - basic[basic < 0]]] = _BASIC
        return Basis(columns, rows)

    def solve(self, *, proof: bool = False) -> Floats | None:
        """The best point, or None when there is none. For a `proof`, None takes a second opinion."""
        highs, part = self._highs, self.part
        if part.contradictory or (self._bounds[0] > self._bounds[1] + FEASIBLE).any():
            return None
        if not highs.getNumCol():
            self.value = self.program.value(part.fixed)
            return part.fixed.copy()
        while True:
            found, self._warm = answer(highs, self.clock, warm=self._warm), True
            if not found and not (proof and run_afresh(highs, self.clock, OTHER_WAYS[0]) == Status.kOptimal):
                return None
            self._solution = highs.getSolution()
            values = _array(self._solution.col_value)
            self._values = values[: len(part.lower)]
            tidy, broken = self._tidied()
            if not len(broken):
                break
            self._take_in(broken)
        self.value, self.overrun = highs.getObjectiveValue(), float(values[self._overruns].sum())
        return part.whole(tidy)

    def approach(self) -> None:
        """From cold, a budget that binds makes every pivot dear. Goes most of the way at a guessed price."""
        budgets = np.flatnonzero(self.program.is_budget[self.part.kept_rows])
        if len(budgets) == 1 and (dearest := np.abs(self.part.rows[budgets].data).max(initial=0.0)):
            self._highs.changeColBounds(int(self._overruns[0]), -np.inf, np.inf)
            self._highs.changeColCost(int(self._overruns[0]), GUESS * self.program.cost.max() / dearest)
            with suppress(UnsureError):
                self.solve()
            self.allow_overrun(None)

    def _tidied(self) -> tuple[Floats, Integers]:
        """Values as good as the last, and the waiting rows that cannot be kept without solving again."""
        part, values = self.part, self._values
        if not self._waits.any():
            return values, np.zeros(0, np.int64)
        used = part.rows @ values
        if not len(broken := np.flatnonzero(self._waits & (used > part.row_upper + FEASIBLE / 10))):
            return values, broken
        tidy = part.in_order(values, self._bounds, broken)
        if dot(part.costs(self.program.cost), tidy - values) > FEASIBLE / 10:
            return values, broken
        most, now = np.where(self._waits, part.row_upper, np.maximum(part.row_upper, used)), part.rows @ tidy
        worse = (now > most + FEASIBLE / 10) | (now < np.minimum(part.row_lower, used) - FEASIBLE / 10)
        owner = self.program.row_owner[part.kept_rows]
        return tidy, broken if FIRM in owner[worse] else broken[np.isin(owner[broken], owner[worse])]

    def _take_in(self, new: Integers) -> None:
        part = self.part
        rows, self._waits[new], self._held = part.rows[new], False, np.concatenate([self._held, new])
        starts, columns = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
        self._highs.addRows(
            len(new), part.row_lower[new], part.row_upper[new], rows.nnz, starts, columns, rows.data
        )

    @property
    def keeps_budgets(self) -> bool:
        """Whether the last point does, with room to spare for the checks that follow."""
        return self.overrun <= FEASIBLE / 10

    def blamed(self) -> int:
        """After a solve that found no point: the one owner whose rows prove that, or else FIRM."""
        if not self._highs.getDualRayExist()[1]:
            return FIRM
        rows = self._held[np.abs(self._highs.getDualRay()[2]) > FEASIBLE]
        owners = np.unique(self.program.row_owner[self.part.kept_rows[rows]])
        return int(owners[0]) if len(owners) == 1 else FIRM

    def floor(self) -> float:
        """The last value, less what the columns that HiGHS took for priced at nothing could still save."""
        if not self._highs.getNumCol():
            return self.value
        values, (lower, upper) = self._values, self._bounds
        reduced = _array(self._solution.col_dual)[: len(values)]
        upper = np.minimum(upper, values + WEEK * self.program.employees)
        return self.value + dot(reduced, np.where(reduced < 0, upper, lower) - values)

    def bound(self, columns: Integers, lower: Floats, upper: Floats) -> None:
        self.lower[columns], self.upper[columns] = lower, upper
        (low, high), self._bounds = self._bounds, self.part.bounds(self.lower, self.upper)
        new_low, new_high = self._bounds
        at = np.flatnonzero((new_low != low) | (new_high != high)).astype(np.int32)
        self._highs.changeColsBounds(len(at), at, new_low[at], np.maximum(new_low, new_high)[at])

    def fix(self, columns: Integers, values: Floats) -> None:
        self.bound(columns, values, values)

    def free(self, columns: Integers) -> None:
        self.bound(columns, self.program.lower[columns], self.program.upper[columns])

    def charge(self, columns: Integers, costs: Floats) -> None:
        """Other costs for some free columns."""
        places = np.searchsorted(self.part.columns, columns).astype(np.int32)
        self._highs.changeColsCost(len(places), places, costs)
        self._highs.setOptionValue("simplex_strategy", 0)  # primal, where the basis still fits the rows

    def prices(self) -> Floats:
        """How the value moves with each row's limit."""
        prices = np.zeros(len(self.program.row_upper))
        if self._highs.getNumCol():
            known = _array(self._solution.row_dual)
            prices[self.part.kept_rows[self._held[: len(known)]]] = known
        return prices

    def regrets(self, columns: Integers) -> Floats:
        """For switches that are fixed: how fast the value would fall, were each to go the other way."""
        reduced = np.zeros(len(self.lower))
        reduced[self.part.columns] = _array(self._solution.col_dual)[: len(self.part.columns)]
        return reduced[columns] * (2 * self.lower[columns] - 1) * (self.lower[columns] == self.upper[columns])

    def budget_price(self) -> float:
        return float(np.abs(self.prices()[self.program.is_budget]).max())

    def allow_overrun(self, price: float | None) -> None:
        """Lets the budgets be overrun at this price, or with None, not at all."""
        count = len(self._overruns)
        most = np.full(count, 0.0 if price is None else np.inf)
        self._highs.changeColsBounds(count, self._overruns, np.zeros(count), most)
        self._highs.changeColsCost(count, self._overruns, np.full(count, price or 0.0))


def _array(values: Any) -> Floats:
    return np.fromiter(values, float, len(values))
