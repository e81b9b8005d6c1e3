"""Finds a plan that changes few weeks.

The relaxation counts a small move as part of a week, and so makes many. Here each solve charges a week less,
the more of it the last one used, which gathers the moves into whole weeks.
"""

from contextlib import suppress

import numpy as np

from xl_annual.domain.arrays import Floats, Integers, dot
from xl_annual.solver.dive import dive, switch_chooser
from xl_annual.solver.highs import UnsureError
from xl_annual.solver.lp import Lp
from xl_annual.solver.neighbourhoods import with_kinds_of
from xl_annual.solver.program import FEASIBLE, Program
from xl_annual.solver.search import Search, Solution

ROUNDS = 3
EASE = (2.0, 1.0, 0.5, 0.3, 0.15, 0.1)  # the smaller, the more a part of a week is charged
WIDE_EASE = 0.5  # from here up, new weeks may come in, and no plan is sought yet
FRESH = 1.3  # the most that such a week is charged
NOISE = 0.1  # shakes the search out of a point that it has seen
WEIGHT = 10.0  # against the goal's own count


def gather_changes(program: Program, search: Search, best: Solution) -> None:
    """For a goal that counts changed weeks."""
    switches, random, counters = program.switches.column, np.random.default_rng(0), program.cost > 0
    way = np.sign(program.counts[np.flatnonzero(program.counts @ program.cost)].sum(axis=0))[switches]
    counted = (way != 0) & (program.lower < program.upper)[switches]
    lp, chooser, fewest = Lp(program, search.clock, best.basis), switch_chooser(program, "off"), np.inf

    def choose(point: Floats) -> tuple[Integers, Floats]:
        """Only the rules' counts need mending. The goal's is taken from the hours."""
        return chooser(np.where(counters, program.upper, point))

    with suppress(UnsureError):
        point = lp.solve()
        for ease in EASE * (ROUNDS if search.patience else 1):
            if point is None:
                break
            used = np.where(way > 0, point[switches], 1 - point[switches])
            charge = (1 + ease) / (used + ease) * (1 + NOISE * random.standard_normal(len(way))).clip(0.5)
            charge = np.where((used < FEASIBLE) & (ease >= WIDE_EASE), np.minimum(charge, FRESH), charge)
            lp.charge(switches[counted], (WEIGHT * way * charge)[counted])
            point = lp.solve()
            if point is None or ease >= WIDE_EASE:
                continue
            if (point := dive(lp, point, switches, choose, hasty=True)) is None:
                lp.free(switches)
                point = lp.solve()
            elif (count := dot(way, program.needed(program.hours_at(point)))) < fewest:
                fewest = count
                best.offer(program, with_kinds_of(program, program.hours_at(point), search))
