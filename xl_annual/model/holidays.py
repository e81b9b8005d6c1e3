"""Turns a program into one that chooses weeks of holiday, and leaves all else relaxed."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, vstack

from xl_annual.domain.arrays import Flags, Integers
from xl_annual.domain.year import Year
from xl_annual.rules.holidays.terms import booked_weeks, proposed_in, windows_of
from xl_annual.solver.program import FIRM, Program, Switches


def choosing_weeks(program: Program, year: Year, away: Integers) -> Program:
    """Its "hours" are then 1 in a week away and 0 in any other. `away` has the column of each week."""
    assert year.unplaced is not None
    (count, length), free = year.kept.shape, np.flatnonzero(year.unplaced.free)
    hours = picking(away, len(program.cost))
    crowds, most = _most_away(year, year.unplaced.free)
    crowd = year.terms.category.ravel()[free] * length + free % length
    return replace(
        program,
        counts_changes=False,
        holds_weeks=False,
        rows=csr_array(vstack([program.rows, crowds @ hours], format="csr")),
        row_lower=np.pad(program.row_lower, (0, len(most)), constant_values=-np.inf),
        row_upper=np.concatenate([program.row_upper, most]),
        row_owner=np.pad(program.row_owner, (0, len(most)), constant_values=FIRM),
        is_count=np.zeros(len(program.is_count) + len(most), bool),
        is_cut=np.zeros(len(program.is_cut) + len(most), bool),
        is_budget=np.pad(program.is_budget, (0, len(most))),
        hours=hours,
        pivot=np.zeros(count * length),
        grain=np.ones(count * length),
        switches=Switches(away[free], free, np.zeros(len(free)), np.ones(len(free)), crowd),
    )


def picking(columns: Integers, width: int) -> csr_array:
    return csr_array((np.ones(len(columns)), (np.arange(len(columns)), columns)), (len(columns), width))


def _most_away(year: Year, free: Flags) -> tuple[csr_array, Integers]:
    """A line of people's weeks for each week of a window, and how many of them may still be away."""
    had, length = booked_weeks(year) | proposed_in(year), free.shape[1]
    lines, most = [csr_array((0, free.size))], [np.zeros(0, np.int64)]
    for window in windows_of(year):
        if np.isfinite(window.most_away):
            i, t = np.nonzero(window.weeks & free)
            lines.append(csr_array((np.ones(len(i)), (t, i * length + t)), (length, free.size))[np.unique(t)])
            most.append(np.maximum(window.most_away - (window.weeks & had).sum(axis=0), 0)[np.unique(t)])
    return csr_array(vstack(lines, format="csr")), np.concatenate(most)
