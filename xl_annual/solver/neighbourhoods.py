"""Improves a plan a few employees at a time, while everyone else keeps their kinds of week."""

import numpy as np

from xl_annual.solver.dive import dive, switch_chooser
from xl_annual.solver.lp import Lp
from xl_annual.solver.program import FEASIBLE
from xl_annual.solver.search import Search, Solution


def improve(lp: Lp, search: Search, best: Solution) -> None:
    program = lp.program
    switches = program.switches.column
    random = np.random.default_rng(0)
    failures = 0
    while best.hours is not None and failures < search.patience and not best.within(search.gap):
        chosen = random.permutation(program.employees)[:8]
        freed = np.isin(program.owner[switches], chosen)
        lp.fix(switches, program.needed(best.hours))
        lp.free(switches[freed])
        point = lp.solve()
        failures += 1
        if point is not None and lp.value < best.value - 1e-6:
            point = dive(
                lp, point, switches, switch_chooser(program, ("off", "guided")[failures % 2], best.hours)
            )
            if lp.overrun <= FEASIBLE / 10 and best.offer(program, point):
                failures = 0
