"""Solves one program undivided: bound, dives, neighbourhoods, and branch and bound as the last resort."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.solver.dive import StuckError, dive, switch_chooser
from xl_annual.solver.lp import Basis, Lp, OutOfTimeError
from xl_annual.solver.mip import branch
from xl_annual.solver.neighbourhoods import improve
from xl_annual.solver.program import FEASIBLE, Program
from xl_annual.solver.search import Search, Solution

SMALL = 400  # switches; up to here branch and bound is quick enough to try unasked
SMALL_NODES = 2000
OVERRUN = 1000  # times a budget's own price: so dear that a dive overruns only when it must


def solve_whole(
    program: Program, search: Search, start: Floats | None = None, basis: Basis | None = None
) -> Solution:
    """`start` is hours that keep every rule of the program. The result is at least as good, given time."""
    best = Solution()
    try:
        _solve(program, search, start, basis, best)
    except OutOfTimeError:
        pass
    except StuckError:
        best.prove(program, np.inf)
    return best


def with_kinds_of(program: Program, hours: Floats, search: Search) -> Floats | None:
    """The best point whose weeks are of the same kinds as these hours."""
    return Lp(program.fixing(program.switches.column, program.needed(hours)), search.clock).solve()


def _solve(
    program: Program, search: Search, start: Floats | None, basis: Basis | None, best: Solution
) -> None:
    lp = Lp(program, search.clock, basis)
    root = lp.solve()
    if root is None and start is not None:
        # The start sits exactly on a budget, and arithmetic put it a hair outside.
        hair = np.where(program.is_budget, 1e-6 + 1e-10 * np.abs(program.row_upper), 0.0)
        program = replace(program, row_upper=program.row_upper + hair)
        lp = Lp(program, search.clock)
        if (root := lp.solve()) is None:
            return
    if root is None:
        best.prove(program, np.inf)
        return
    best.prove(program, lp.value)
    best.basis = lp.basis()
    switches = program.switches.column
    lp.allow_overrun(OVERRUN * (1 + np.abs(lp.prices()[program.is_budget]).max()))

    for style in ("off", "nearest") if start is None else ("off", "guided", "nearest"):
        point = dive(lp, root, switches, switch_chooser(program, style, start))
        if lp.overrun <= FEASIBLE / 10:
            best.offer(program, point)
        if best.within(search.gap):
            return
        lp.free(switches)
        if (root := lp.solve()) is None:
            break
    if start is not None:
        best.offer(program, with_kinds_of(program, start, search))
    small = len(switches) <= SMALL
    if not small:
        improve(lp, search, best)
    if not best.within(search.gap) and (small or search.persist or (best.hours is None and start is None)):
        _branch(program, search, best, first_only=not small and not search.persist)


def _branch(program: Program, search: Search, best: Solution, *, first_only: bool) -> None:
    switches = program.switches.column
    if best.hours is None:
        # Without a plan there is no giving up: only a proof may say that none exists.
        found = branch(program, switches, search.clock, gap=1.0 if first_only else max(search.gap, 0.05))
        best.offer(program, found.point)
        best.prove(program, found.bound)
        if first_only:
            improve(Lp(program, search.clock), search, best)
    if best.hours is not None and not first_only and not best.within(search.gap):
        nodes = None if search.persist else SMALL_NODES
        start = with_kinds_of(program, best.hours, search)
        found = branch(program, switches, search.clock, gap=search.gap, nodes=nodes, start=start)
        best.offer(program, found.point)
        best.prove(program, found.bound)
