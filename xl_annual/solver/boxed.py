"""A relaxation as `matrix @ x = target` and `0 <= x <= room`, for the interior-point method."""

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from xl_annual.domain.arrays import Flags, Floats, Integers, dot
from xl_annual.solver.linked import linked
from xl_annual.solver.lp import WEEK
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.reduction import Reduction

PLAY = 1e-5  # hours, in everyone's rows: someone with no choice would leave the relaxation no inside
NOISE = 1e-12
LARGEST_BLOCK = 400  # rows, whose matrix is dense
SMALL_FIRM = 1000  # rows; taking its weeks apart loses accuracy, so only a larger one's are


class Boxed:
    """After the reduction's columns comes one for each row's slack. Its waiting rows are left out."""

    def __init__(self, program: Program, part: Reduction) -> None:
        held, room = np.flatnonzero(~part.waits), part.upper - part.lower
        self.program, self._part, self._free = program, part, np.flatnonzero(room > 0)
        self.owner = program.row_owner[part.kept_rows[held]]
        self.is_budget = program.is_budget[part.kept_rows[held]]
        used, rows = (part.rows @ part.lower)[held], part.rows[held][:, self._free]
        # What has no bound of its own is a sum of hours, or lies under something that has one.
        room = np.minimum(room, room[np.isfinite(room)].max(initial=WEEK * program.employees))[self._free]
        play = PLAY * (self.owner != FIRM)
        most = np.minimum(part.row_upper[held] - used, rows.maximum(0) @ room) + play
        slack = most - np.maximum(part.row_lower[held] - used, rows.minimum(0) @ room) + play
        loose, cost = np.flatnonzero(slack > 0), part.costs(program.cost)
        self.room, self.cost = np.append(room, slack[loose]), np.pad(cost[self._free], (0, len(loose)))
        self.offset = program.value(part.fixed) + dot(cost, part.lower)
        self.dearest = float(np.abs(self.cost).max(initial=1e-6))
        of_firm = np.pad(program.owner[part.columns] == FIRM, (0, len(part.lower) - len(part.columns)))
        self.of_firm = np.append(of_firm[self._free], self.owner[loose] == FIRM)

        # Taking one row from another changes no solution, and can leave far fewer entries.
        of_staff = rows[:, np.flatnonzero(~of_firm[self._free])]
        taken = _windows_before(rows, self.owner) + _same_sums(of_staff, self.owner == FIRM, slack <= 0)
        sparser = csr_array(eye_array(len(held)) - taken)
        self.matrix = csr_array(sparser @ hstack([rows, eye_array(len(held), format="csc")[:, loose]]))
        self.matrix.data[np.abs(self.matrix.data) < NOISE] = 0.0
        self.matrix.eliminate_zeros()
        self.columns, self.target = csr_array(self.matrix.T), sparser @ most

    def blocks(self) -> tuple[Integers, Flags]:
        """Each row's block, or FIRM for those that join them. Also the columns that everyone shares.

        A block is a person or, where its rows name nobody, a week of the firm's.
        """
        block, of_people = self.owner.copy(), self.matrix[np.flatnonzero(self.owner != FIRM)]
        is_shared = self.of_firm & (np.bincount(of_people.indices, minlength=len(self.cost)) > 0)
        apart = (abs(self.matrix) @ (is_shared | ~self.of_firm).astype(float) == 0) & ~self.is_budget
        apart &= np.count_nonzero(block == FIRM) > SMALL_FIRM
        entries = self.matrix[at := np.flatnonzero(apart & (block == FIRM))].tocoo()
        found = linked(entries.row, entries.col, entries.shape)[0]
        block[at] = self.program.owners + np.unique(found, return_inverse=True)[1]
        return np.where(np.bincount(block - FIRM)[block - FIRM] > LARGEST_BLOCK, FIRM, block), is_shared

    def point(self, x: Floats) -> Floats:
        values = self._part.lower.copy()
        values[self._free] += x[: len(self._free)]
        return self._part.whole(values)

    def value(self, x: Floats, prices: Floats) -> float:
        """With a generous charge for what it misses the rows by."""
        return self.offset + dot(self.cost, x) + 2 * abs(dot(prices, self.target - self.matrix @ x))

    def bound(self, prices: Floats) -> float:
        """For any prices, and less what arithmetic could have got wrong."""
        terms = self.target * prices, np.minimum(self.cost - self.columns @ prices, 0) * self.room
        return self.offset + float(sum(each.sum() - 100 * NOISE * np.abs(each).sum() for each in terms))


def _windows_before(rows: csr_array, owner: Integers) -> csr_array:
    """A rolling window less the one before it names two weeks in place of twelve."""
    count, step = len(owner), csr_array(rows[1:] - rows[:-1])
    pays = (2 * np.diff(step.indptr) < np.diff(rows.indptr)[1:]) & (owner[1:] == owner[:-1])
    at = np.flatnonzero(pays & (owner[1:] != FIRM))
    return csr_array((np.ones(len(at)), (at + 1, at)), (count, count))


def _same_sums(of_staff: csr_array, is_firm: Flags, is_equation: Flags) -> csr_array:
    """Several of the firm's rows add up a category's week. Less the equation that does, they name nobody."""
    rows, equations = np.flatnonzero(is_firm & ~is_equation), np.flatnonzero(is_firm & is_equation)
    squares = of_staff.multiply(of_staff).sum(axis=1)
    products = csr_array(of_staff[rows] @ of_staff[equations].T).tocoo()
    row, equation = rows[products.row], equations[products.col]
    alike = np.flatnonzero(products.data**2 > (1 - NOISE) * squares[row] * squares[equation])
    at = alike[np.unique(row[alike], return_index=True)[1]]
    return csr_array(
        (products.data[at] / squares[equation[at]], (row[at], equation[at])), (len(squares),) * 2
    )
