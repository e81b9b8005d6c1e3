"""Searches for how many colleagues have each kind of week, before asking which of them.

Under a tight budget, half a strong week can meet demand that no plan meets so cheaply. Branching on one
person only hands that half to a colleague. Branching on their number gets rid of it.
"""

import numpy as np
from scipy.sparse import csr_array

from xl_annual.domain.arrays import Floats
from xl_annual.solver.dive import OVERRUN, dive, switch_chooser
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.neighbourhoods import with_kinds_of
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.search import Search, Solution

NODES = 300
SHARE = 0.6  # of the gap; the rest is for choosing the people


def dive_in(tighter: Program, program: Program, search: Search, best: Solution, guide: Floats | None) -> None:
    """`tighter` is the program with more rows, and perhaps more columns, to steer the dives."""
    lp, switches = Lp(tighter, search.clock), program.switches.column
    for style in ("guided", "nearest", "off"):
        lp.allow_overrun(None)
        lp.free(switches)
        if best.within(search) or (root := lp.solve()) is None:
            return
        lp.allow_overrun(OVERRUN * (1 + lp.budget_price()))
        point = dive(lp, root, switches, switch_chooser(tighter, style, guide))
        if point is not None and tighter.value(point) < best.value:
            best.offer(program, with_kinds_of(program, tighter.hours_at(point), search))


def count_crowds(tighter: Program, program: Program, search: Search, best: Solution) -> None:
    """`tighter` need only hold every plan that is better than the best so far."""
    s, width = program.switches, len(program.cost)
    crowd = np.unique(s.alike, return_inverse=True)[1]
    sums = csr_array((np.ones(len(crowd)), (crowd, s.column)), (crowd.max() + 1, width))
    count = sums.shape[0]
    counted = tighter.counting(sums, np.zeros(count), 1.0, sums.sum(axis=1), np.full(count, FIRM))
    numbers = width + np.arange(count)
    found = branch(counted, numbers, search.clock, gap=SHARE * search.gap, nodes=NODES, light=True)
    best.prove(program, min(found.bound, best.value))
    if found.point is not None:
        dive_in(counted.fixing(numbers, np.round(found.point[numbers])), program, search, best, best.hours)
