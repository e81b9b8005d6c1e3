"""Branch and bound in HiGHS."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.solver.clock import Clock
from xl_annual.solver.highs import NO_POINT, Status, load, run_aside
from xl_annual.solver.lp import Lp, OutOfTimeError
from xl_annual.solver.program import Program
from xl_annual.solver.reduction import reduce

# In a short search from a good plan, these take most of the time and give little.
LIGHT = {
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
ROOT_POLLS = 30  # HiGHS polls after each round of cuts, so this bounds the work at the first node
GRACE = 0.5  # seconds to tidy the best point after the clock has stopped


@dataclass(frozen=True, eq=False)
class Found:
    point: Floats | None
    bound: float  # inf proves that there is no point


def branch(
    program: Program,
    integer: Integers,
    clock: Clock,
    *,
    gap: float,
    nodes: int | None = None,
    start: Floats | None = None,
) -> Found:
    """A limit on `nodes`, unlike one on time, gives the same answer on every run."""
    found = _branch(program, integer, clock, gap, nodes, start, presolve=True)
    if found.bound == np.inf:
        # Presolve has been known to call a feasible model infeasible.
        found = _branch(program, integer, clock, gap, nodes, start, presolve=False)
    if found.point is None:
        return found
    # HiGHS lets an integer be slightly off, which would let a week slip past its threshold.
    exact = program.fixing(integer, np.round(found.point[integer]))
    try:
        return Found(Lp(exact, Clock.starting_now(GRACE if clock.stopped() else None)).solve(), found.bound)
    except OutOfTimeError:
        return Found(None, found.bound)


def _branch(
    program: Program,
    integer: Integers,
    clock: Clock,
    gap: float,
    nodes: int | None,
    start: Floats | None,
    *,
    presolve: bool,
) -> Found:
    part = reduce(program)
    if part.contradictory:
        return Found(None, np.inf)
    if not np.isin(part.columns, integer).any():
        point = Lp(program, clock).solve()
        return Found(point, np.inf if point is None else program.value(point))
    if clock.stopped():
        raise OutOfTimeError
    highs = load(program, part, integer)
    highs.setOptionValue("presolve", "on" if presolve else "off")
    highs.setOptionValue("mip_rel_gap", gap)
    highs.setOptionValue("mip_abs_gap", 0.999 if program.whole else 1e-7)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-7)
    if nodes is not None:
        highs.setOptionValue("mip_max_nodes", nodes)
    if nodes is not None and start is not None:
        for option, value in LIGHT.items():
            highs.setOptionValue(option, value)
    if start is not None:
        highs.setSolution(
            len(part.columns), np.arange(len(part.columns), dtype=np.int32), start[part.columns]
        )

    best: list[Floats | None] = [None]
    bound, polls = [-np.inf], itertools.count()
    most_polls = np.inf if nodes is None else ROOT_POLLS + 10 * nodes

    def improved(event: Any) -> None:
        best[0] = part.whole(np.array(event.data_out.mip_solution))

    def poll(event: Any) -> None:
        bound[0] = event.data_out.mip_dual_bound
        event.interrupt(clock.stopped() or next(polls) > most_polls)

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.cbMipInterrupt.subscribe(poll)
    if not run_aside(highs, clock):
        return Found(best[0], bound[0] if np.isfinite(bound[0]) else -np.inf)
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in NO_POINT:
        return Found(None, np.inf)
    point = part.whole(np.array(highs.getSolution().col_value)) if info.primal_solution_status == 2 else None
    proven = status in (Status.kOptimal, Status.kSolutionLimit, Status.kInterrupt)
    return Found(point, info.mip_dual_bound if proven and np.isfinite(info.mip_dual_bound) else -np.inf)
