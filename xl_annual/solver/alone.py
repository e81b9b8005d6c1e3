"""Chooses one person's whole year, at given prices.

Timetables make that a sum of a few figures in many orders, on which branch and bound stalls. What matters
is how many of each figure a binding rule's weeks hold, so those numbers are chosen first.
"""

import numpy as np
from scipy.sparse import csr_array

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import ALONE_NODES, Found, branch
from xl_annual.solver.program import FEASIBLE, WIDE, Program

NODES = 30


def best_year(alone: Program, slack: float, clock: Clock) -> Found:
    """Within about `slack` of the best."""
    found, switches = nearly_best_year(alone, slack, clock), alone.switches.column
    if found.point is not None and alone.has_gaps:
        found = Found(_briefly(_around(alone, found.point), slack, clock).point, found.bound)
    if found.point is None and found.bound < np.inf:
        found = branch(alone, switches, clock, gap=0.05, slack=slack, nodes=ALONE_NODES)
    return found


def nearly_best_year(alone: Program, slack: float, clock: Clock) -> Found:
    """The bound holds, but the point may have weeks in a gap."""
    if not alone.has_gaps:
        return _briefly(alone, slack, clock)
    lp = Lp(alone, clock)
    if lp.solve(proof=True) is None:
        return Found(None, np.inf)
    sums, width = _alike_switches(alone, lp.prices()), len(alone.cost)
    count = sums.shape[0]
    counted = alone.counting(sums, np.zeros(count), 1.0, sums.sum(axis=1), np.zeros(count, np.int64))
    found = branch(counted, width + np.arange(count), clock, gap=0.0, slack=slack, nodes=NODES, light=True)
    return Found(None if found.point is None else found.point[:width], found.bound)


def _briefly(alone: Program, slack: float, clock: Clock) -> Found:
    return branch(alone, alone.switches.column, clock, gap=0.0, slack=slack, nodes=NODES, light=True)


def _alike_switches(alone: Program, prices: Floats) -> csr_array:
    """For each binding rule on several weeks, a line for its switches of each width of gap."""
    s, gaps = alone.switches, np.round(alone.switches.gap, 4)
    weeks = (abs(alone.rows[np.flatnonzero(np.abs(prices) > FEASIBLE)]) @ abs(alone.hours).T).toarray() > 0
    sets = [own & (gaps == gap) for own in weeks[weeks.sum(axis=1) > 1][:, s.week] for gap in set(gaps[own])]
    members = np.unique(np.array(sets).reshape(len(sets), len(gaps)), axis=0)
    line, switch = np.nonzero(members)
    return csr_array((np.ones(len(line)), (line, s.column[switch])), (len(members), len(alone.cost)))


def _around(alone: Program, point: Floats) -> Program:
    """Each week keeps its side of every gap that it does not lie in."""
    s, hours = alone.switches, alone.hours_at(point).ravel()[alone.switches.week]
    below, above = hours <= s.threshold + WEEK_TOLERANCE, hours >= s.gap_end - WEEK_TOLERANCE
    sure = (s.gap > WIDE) & (below | above)
    return alone.fixing(s.column[sure], above[sure].astype(float))
