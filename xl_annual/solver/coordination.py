"""Solves a large relaxation by prices (Dantzig and Wolfe's decomposition).

The firm puts a price on each category's hours in each week, and on its budgets. Every employee answers with
their best year at those prices, and the firm mixes the answers. Any prices bound the whole problem.
"""

from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array, hstack, vstack

from xl_annual.domain.arrays import Floats, dot
from xl_annual.solver.clock import Clock
from xl_annual.solver.dive import StuckError
from xl_annual.solver.groups import Groups
from xl_annual.solver.highs import UnsureError, answer
from xl_annual.solver.lp import DEAR, Basis, Lp
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.reduction import Reduction
from xl_annual.solver.segments import in_segments

BUNDLES = 400  # about this many sets of colleagues answer as one, which keeps the firm's problem small
STEADINESS = 0.6  # weight of the best prices so far against the newest, which swing widely


class Market:
    def __init__(self, groups: Groups) -> None:
        self.groups, self.program = groups, groups.program
        self.bases: list[Basis | None] = [None] * len(groups.members)
        self._steadiness = STEADINESS
        program = self.program
        self._ties = program.rows[groups.firm_rows]
        self._limits = program.row_upper[groups.firm_rows]
        self._alone = [group.program.untied() for group in groups.members]
        self._parts = [in_segments(alone) for alone in self._alone]
        self._staff, self._firm = np.flatnonzero(program.owner != FIRM), np.flatnonzero(program.owner == FIRM)

        order = np.argsort(program.category, kind="stable")
        bundle = np.empty(program.owners, np.int64)
        bundle[order] = np.arange(program.owners) // -(-program.owners // BUNDLES)
        self._bundle, self._bundles = bundle[program.owner[self._staff]], int(bundle.max()) + 1
        self._answers: list[Floats] = []
        self.bound, self.value, self.missed = -np.inf, np.inf, np.inf
        self.prices = np.zeros(len(self._limits))  # those that gave the bound

        self._highs = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("threads", 1),
            ("presolve", "off"),
            ("simplex_strategy", 4),
        ):
            self._highs.setOptionValue(option, value)
        rows, ones = len(self._limits), np.ones(self._bundles)
        lower, upper = np.append(program.row_lower[groups.firm_rows], ones), np.append(self._limits, ones)
        self._highs.addRows(
            len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), np.zeros(0, np.int32), np.zeros(0)
        )
        own = hstack([self._ties[:, self._firm], -eye_array(rows)])
        self._add(
            own,
            np.append(program.cost[self._firm], np.full(rows, DEAR)),
            np.append(program.upper[self._firm], np.full(rows, np.inf)),
        )

    def _add(self, columns: Any, cost: Floats, upper: Floats) -> None:
        by_column = csc_array(columns)
        by_column.data[np.abs(by_column.data) < 1e-9] = 0.0
        by_column.eliminate_zeros()
        starts, rows = by_column.indptr[:-1].astype(np.int32), by_column.indices.astype(np.int32)
        self._highs.addCols(
            len(cost), cost, np.zeros(len(cost)), upper, by_column.nnz, starts, rows, by_column.data
        )

    def offer(self, point: Floats) -> None:
        """Adds a year for each employee, which keeps their own relaxed rules, to those that can be mixed."""
        self._answers.append(point[self._staff])
        shape = len(point), self._bundles
        bundled = csr_array((self._answers[-1], (self._staff, self._bundle)), shape=shape)
        columns = vstack([self._ties @ bundled, eye_array(self._bundles)])
        self._add(columns, np.asarray(self.program.cost @ bundled), np.full(self._bundles, np.inf))

    def ask(self, prices: Floats) -> Floats:
        """Gets everyone's answer to these prices, and keeps the prices if they prove the best bound yet."""
        program, members, clock = self.program, self.groups.members, self.groups.search.clock
        cost = program.cost - prices @ self._ties
        jobs = []
        for group, alone, part, basis in zip(members, self._alone, self._parts, self.bases, strict=True):
            jobs.append((replace(alone, cost=group.part_of(cost)), part, basis, clock))
        point = np.zeros(len(cost))
        for k, reply in enumerate(self.groups.each(_answer, jobs)):
            if reply is None:
                raise StuckError
            point[members[k].columns], self.bases[k] = members[k].own(reply[0]), reply[1]
        self.offer(point)
        gains = self._firm[cost[self._firm] < -1e-7]
        tied = prices != 0
        bound = (
            program.offset
            + dot(cost, point)
            + cost[gains] @ program.upper[gains]
            + prices[tied] @ self._limits[tied]
        )
        if bound > self.bound:
            self.bound, self.prices = float(bound), prices
        return point

    def mix(self) -> Floats:
        """Finds the best mix of the answers so far, and gives the prices to ask about next."""
        if not answer(self._highs, self.groups.search.clock):
            raise UnsureError("HiGHS found no mix, although every limit may be missed.")
        solution, rows = self._highs.getSolution(), len(self._limits)
        values = np.array(solution.col_value)[len(self._firm) :]
        self.missed, self._weights = float(values[:rows].sum()), values[rows:].reshape(-1, self._bundles)
        before, self.value = self.value, self._highs.getObjectiveValue() + self.program.offset
        # Once answers stop improving the mix, the newest prices are the ones that can prove it.
        stalled = before - self.value < 0.03 * (self.value - self.bound)
        self._steadiness = self._steadiness / 3 if stalled else STEADINESS
        newest = np.array(solution.row_dual)[:rows]
        newest = np.where(
            self.program.row_lower[self.groups.firm_rows] > -np.inf, newest, np.minimum(newest, 0)
        )
        return self._steadiness * self.prices + (1 - self._steadiness) * newest * np.isfinite(self._limits)

    def reserve(self, amounts: Floats) -> None:
        """Keeps the mix this far inside the firm's limits. Bounds are still those of the limits."""
        for row in np.flatnonzero(amounts):
            self._highs.changeRowBounds(int(row), -np.inf, self._limits[row] - amounts[row])

    def point(self) -> Floats:
        """The last mix, for the employees' columns."""
        point = np.zeros(len(self.program.cost))
        for weights, reply in zip(self._weights, self._answers, strict=False):
            point[self._staff] += weights[self._bundle] * reply
        return point


def _answer(
    alone: Program, part: Reduction, basis: Basis | None, clock: Clock
) -> tuple[Floats, Basis | None] | None:
    lp = Lp(alone, clock, basis, part)
    point = lp.solve(proof=True)
    return None if point is None else (point, lp.basis())
