"""Solves the normal equations of an interior-point step, one person at a time and then for the firm.

People meet only in the border: the firm's rows, and any column that they all share. So the work grows no
faster than the staff.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, csr_array

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.solver.program import FIRM
from xl_annual.solver.search import Search

BATCH = 64  # people whose blocks are inverted in one call
STIFFENING = 1e-15  # of the diagonal, since rows may repeat each other


class _Batch:
    """Some people's rows, padded to one height."""

    def __init__(self, rows: Integers, owner: Integers, matrix: csr_array, border: csc_array) -> None:
        _, first, person = np.unique(owner[rows], return_index=True, return_inverse=True)
        place = np.arange(len(rows)) - first[person]
        self.rows, self.people, self.height = rows, len(first), int(place.max()) + 1
        self.places = person * self.height + place
        wide = matrix[rows]
        self.columns, local = np.unique(wide.indices, return_inverse=True)
        own = csr_array((wide.data, local, wide.indptr), (len(rows), len(self.columns))).tocsc()
        shared = border[:, self.columns]
        self.border, at = np.unique(shared.indices, return_inverse=True)
        starts = self.places[own.indices]
        self._inner = self._products(own, starts, own, place[own.indices], self.height)
        self._outer = self._products(own, starts, shared, at, len(self.border))

    def _products(
        self, left: csc_array, line: Integers, right: csc_array, at: Integers, width: int
    ) -> csc_array:
        """Times the columns' weights, this is each person's `left @ weights @ right.T`, laid out flat."""
        sizes = np.diff(left.indptr)
        times, starts = np.repeat(np.diff(right.indptr), sizes), np.repeat(right.indptr[:-1], sizes)
        ends = np.append(0, np.cumsum(times))
        other = np.arange(ends[-1]) + np.repeat(starts - ends[:-1], times)
        values = np.repeat(left.data, times) * right.data[other]
        places = (np.repeat(line * width, times) + at[other]).astype(np.int32)
        shape = self.people * self.height * width, len(sizes)
        return csc_array((values, places, ends[left.indptr].astype(np.int32)), shape)

    @np.errstate(all="raise", under="ignore")  # on whichever thread it runs
    def eliminated(self, weights: Floats, sharing: Floats) -> tuple[Floats, Floats, Floats]:
        """Each person's inverse, how their rows follow the border's, and what that takes from the border."""
        weights, shape = weights[self.columns], (self.people, self.height)
        inverse = _inverse((self._inner @ weights).reshape(*shape, self.height))
        outer = (self._outer @ weights).reshape(self.people * self.height, len(self.border))
        outer = np.hstack([outer, self.padded(sharing)]) if sharing.size else outer
        through = (inverse @ outer.reshape(*shape, outer.shape[1])).reshape(outer.shape)
        return inverse, through, outer.T @ through

    def padded(self, values: Floats) -> Floats:
        found = np.zeros((self.people * self.height, *values.shape[1:]))
        found[self.places] = values[self.rows]
        return found


class NormalEquations:
    """`matrix @ weights @ matrix.T`, for any positive weight on each column."""

    def __init__(self, matrix: csr_array, owner: Integers, category: Integers, is_shared: Flags) -> None:
        """`owner` is that of each row, and `category` that of each owner. No two share any other column."""
        own = np.flatnonzero(owner != FIRM)
        self._firm, self._shared = np.flatnonzero(owner == FIRM), np.flatnonzero(is_shared)
        self._sharing = matrix[:, self._shared].toarray()
        matrix = csr_array(matrix.multiply(~is_shared))
        matrix.eliminate_zeros()
        self._border = matrix[self._firm]
        by_column, heights = self._border.tocsc(), np.bincount(owner[own], minlength=len(category))
        # Colleagues touch the same rows of the firm's, and those of one height need no padding.
        order = np.lexsort((heights, category))
        ahead = np.arange(len(order)) - np.searchsorted(category[order], category[order])
        batch = np.cumsum(ahead % BATCH == 0)[np.argsort(order)]
        own = own[np.lexsort((owner[own], batch[owner[own]]))]
        cuts = np.flatnonzero(np.diff(batch[owner[own]])) + 1
        self._batches = [_Batch(rows, owner, matrix, by_column) for rows in np.split(own, cuts) if len(rows)]

    def factorised(self, weights: Floats, search: Search) -> Callable[[Floats], Floats]:
        """Gives what solves the equations for a right-hand side."""
        firm, border, extra = self._firm, self._border, len(self._firm) + np.arange(len(self._shared))
        weighted = csr_array(
            (border.data * weights[border.indices], border.indices, border.indptr), border.shape
        )
        corner = _stiffened((weighted @ border.T).toarray())
        sharing = self._sharing[firm]
        schur = np.block([[corner, sharing], [sharing.T, -np.diag(1 / weights[self._shared])]])
        eliminated, jobs = [], [(batch, weights, self._sharing) for batch in self._batches]
        answers = search.workers.here.run(_Batch.eliminated, jobs, search.clock)
        for batch, (inverse, through, taken) in zip(self._batches, filter(None, answers), strict=True):
            at = np.append(batch.border, extra).astype(np.int64)
            schur[np.ix_(at, at)] -= taken
            eliminated.append((batch, inverse, through, at))
        scale = 1 / np.sqrt(np.abs(np.diag(schur)) + 1e-30)
        schur = scale * np.linalg.inv(schur * scale * scale[:, None]) * scale[:, None]

        def solve(target: Floats) -> Floats:
            left, found = np.pad(target[firm], (0, len(extra))), np.zeros(len(target))
            parts = [batch.padded(target) for batch in self._batches]
            for (_, _, through, at), part in zip(eliminated, parts, strict=True):
                left[at] -= part @ through
            common = schur @ left
            found[firm] = common[: len(firm)]
            for (batch, inverse, through, at), part in zip(eliminated, parts, strict=True):
                alone = (inverse @ part.reshape(batch.people, -1, 1)).ravel()
                found[batch.rows] = (alone - through @ common[at])[batch.places]
            return found

        return solve


def _inverse(blocks: Floats) -> Floats:
    return np.asarray(np.linalg.inv(_stiffened(blocks)), float)


def _stiffened(blocks: Floats) -> Floats:
    diagonal = np.einsum("...ii->...i", blocks)
    diagonal += np.where(diagonal > 0, STIFFENING * diagonal, 1.0)
    return blocks
