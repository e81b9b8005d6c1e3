"""Solves one program undivided: bound, dives, neighbourhoods, and branch and bound as the last resort."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.solver.dive import StuckError, dive, switch_chooser
from xl_annual.solver.lp import Basis, Lp, OutOfTimeError
from xl_annual.solver.mip import branch
from xl_annual.solver.neighbourhoods import improve, with_kinds_of
from xl_annual.solver.program import FEASIBLE, Program
from xl_annual.solver.search import Search, Solution

SMALL = 150  # switches; up to here branch and bound is quick enough to try unasked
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
    switches, prices = program.switches.column, lp.prices()
    lp.allow_overrun(OVERRUN * (1 + lp.budget_price()))
    relaxed = root

    # Prices are differences between costs, so a cost is worth a second dive even when it meets the gap.
    budgeted = program.budgeted
    for tries, style in enumerate(styles(program, guided=budgeted and start is not None)):
        if tries:
            lp.free(switches)
            root = lp.solve()
        point = None if root is None else dive(lp, root, switches, switch_chooser(program, style, start))
        if lp.overrun <= FEASIBLE / 10:
            best.offer(program, point)
        if best.within(search.gap if tries or budgeted else search.gap / 5):
            return
    if start is not None:
        best.offer(program, with_kinds_of(program, start, search))
    small = len(switches) <= SMALL
    if best.hours is None and (small or start is None or search.persist):
        # Without a plan there is no giving up: only a proof may say that none exists.
        _branch(program, search, best, gap=1.0)
    if not small:
        improve(program, search, best, relaxed, prices)
    if best.hours is not None and not best.within(search.gap) and (small or search.persist):
        _branch(program, search, best, gap=search.gap, nodes=None if search.persist else SMALL_NODES)


def styles(program: Program, *, guided: bool = False) -> tuple[str, ...]:
    """The dives to try, the most promising first."""
    if program.counts_changes:
        return ("nearest", "on")
    return ("off", "guided", "nearest") if guided else ("off", "nearest", "on")


def _branch(program: Program, search: Search, best: Solution, gap: float, nodes: int | None = None) -> None:
    start = None if best.hours is None else with_kinds_of(program, best.hours, search)
    found = branch(program, program.switches.column, search.clock, gap=gap, nodes=nodes, start=start)
    best.offer(program, found.point)
    best.prove(program, found.bound)
