"""Drops fixed columns and rows that cannot bind. HiGHS does so only when it has no basis to start from."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.solver.program import FEASIBLE, Program


@dataclass(frozen=True, eq=False)
class Reduction:
    columns: Integers  # the program's columns and rows that are left
    kept_rows: Integers
    rows: csr_array
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    fixed: Floats  # a whole point, with 0 in the columns that are left
    contradictory: bool  # the bounds alone prove that no point exists
    waits: Flags  # rows that are left out until a point breaks them

    def whole(self, values: Floats) -> Floats:
        point = self.fixed.copy()
        point[self.columns] = values[: len(self.columns)]
        return point

    def costs(self, cost: Floats) -> Floats:
        return cost[self.columns]

    def bounds(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        return lower[self.columns], upper[self.columns]

    def in_order(self, values: Floats, bounds: tuple[Floats, Floats], rows: Integers) -> Floats:
        """The same hours, written so that they keep these waiting rows if they can."""
        return values


def reduce(program: Program) -> Reduction:
    is_free = program.upper - program.lower > 1e-9
    columns = np.flatnonzero(is_free)
    fixed = np.where(is_free, 0.0, program.lower)
    used = program.rows @ fixed
    rows = program.rows[:, columns]
    rows.data[np.abs(rows.data) < 1e-9] = 0.0
    rows.eliminate_zeros()
    lower, upper = program.lower[columns], program.upper[columns]
    row_lower, row_upper = program.row_lower - used, program.row_upper - used

    size = np.diff(rows.indptr)
    row, rising = np.repeat(np.arange(len(size)), size), rows.data > 0
    ends = lower[rows.indices] * rows.data, upper[rows.indices] * rows.data
    least = np.bincount(row, np.where(rising, *ends), len(size))
    most = np.bincount(row, np.where(rising, *ends[::-1]), len(size))
    contradictory = bool(
        (program.lower > program.upper + FEASIBLE).any()
        or ((least > row_upper + FEASIBLE) & ~program.is_budget).any()  # a budget may be allowed to overrun
        or (most < row_lower - FEASIBLE).any()
    )
    kept = np.flatnonzero(
        ((size > 0) | program.is_budget) & ((most > row_upper + 1e-9) | (least < row_lower - 1e-9))
    )
    limits, waits = (row_lower[kept], row_upper[kept]), np.zeros(len(kept), bool)
    return Reduction(columns, kept, rows[kept], lower, upper, *limits, fixed, contradictory, waits)
