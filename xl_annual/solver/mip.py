"""Branch and bound in HiGHS."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.solver.clock import Clock
from xl_annual.solver.highs import NO_POINT, NoAnswerError, OutOfTimeError, Status, load, run_aside
from xl_annual.solver.lp import Lp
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
ALONE_NODES = 2000  # for one employee, who seldom needs ten
STUCK_SECONDS = 120.0  # nodes do not bound the work inside one, so a search with a limit on them has this too
GRACE = 0.5  # seconds to tidy the best point after the clock has stopped


@dataclass(frozen=True, eq=False)
class Found:
    point: Floats | None
    bound: float  # inf proves that there is no point
    by_presolve: bool = False  # it ended before any relaxation was solved


def branch(
    program: Program,
    integer: Integers,
    clock: Clock,
    *,
    gap: float,
    slack: float = 0.0,
    nodes: int | None = None,
    start: Floats | None = None,
    light: bool | None = None,
) -> Found:
    """A limit on `nodes`, unlike one on time, gives the same answer on every run.

    Such a search is `light` if it has a start, unless told otherwise.
    """
    options: dict[str, object] = {
        "mip_rel_gap": gap,
        "mip_abs_gap": 0.999 if program.whole else max(slack, 1e-7),
        "mip_feasibility_tolerance": 1e-7,
    }
    if nodes is not None:
        options |= {"mip_max_nodes": nodes, "time_limit": STUCK_SECONDS}
        options |= LIGHT if (start is not None if light is None else light) else {}
    found = _branch(program, integer, clock, nodes, start, options | {"presolve": "on"})
    if found.bound == np.inf or found.by_presolve:
        # Presolve has been known to call a feasible model infeasible. Given a start, it then calls that best.
        found = _branch(program, integer, clock, nodes, start, options | {"presolve": "off"})
    if found.point is None:
        return found
    # HiGHS lets an integer be slightly off, which would let a week slip past its threshold.
    exact = program.fixing(integer, np.round(found.point[integer]))
    try:
        return Found(Lp(exact, clock.with_grace(clock.grace + GRACE)).solve(), found.bound)
    except NoAnswerError:
        return Found(None, found.bound)


def _branch(
    program: Program,
    integer: Integers,
    clock: Clock,
    nodes: int | None,
    start: Floats | None,
    options: dict[str, object],
) -> Found:
    part = reduce(program)
    if part.contradictory:
        return Found(None, np.inf)
    if not np.isin(part.columns, integer).any():
        point = Lp(program, clock).solve(proof=True)
        return Found(point, np.inf if point is None else program.value(point))
    if clock.stopped():
        raise OutOfTimeError
    highs = load(program, part, np.arange(len(part.kept_rows)), integer)
    for option, value in options.items():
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
    proven = status in (Status.kOptimal, Status.kSolutionLimit, Status.kInterrupt, Status.kTimeLimit)
    floor = info.mip_dual_bound if proven and np.isfinite(info.mip_dual_bound) else -np.inf
    return Found(
        point, floor, start is not None and status == Status.kOptimal and info.simplex_iteration_count <= 0
    )
