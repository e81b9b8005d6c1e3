"""Solves one program undivided: bound, dives, neighbourhoods, and branch and bound as the last resort."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.solver.crowds import count_crowds, dive_in
from xl_annual.solver.cuts import raise_bound
from xl_annual.solver.dive import OVERRUN, TRIFLE, Choose, StuckError, dive, switch_chooser
from xl_annual.solver.highs import NoAnswerError, OutOfTimeError, UnsureError
from xl_annual.solver.lp import DEAR, Basis, Lp
from xl_annual.solver.lumps import calm, solve_lumpy
from xl_annual.solver.mip import GRACE, branch
from xl_annual.solver.neighbourhoods import WORTHWHILE, improve, neighbourhood, with_kinds_of
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.sparing import gather_changes

SMALL = 150  # switches; up to here branch and bound is quick enough to try unasked
MEDIUM = 12000  # and up to here its first node is, given a good plan to cut against
QUICK = (60, 600, 1500, 3000)  # open weeks, of all employees together
FEW_PEOPLE = 5  # with lumpy weeks; for more, the first node takes long and gives little
FOR_DIVES, FOR_CUTS = 60, 160  # employees
FEW_NODES = 100
# HiGHS's own cuts raise the bound on changed weeks well, but slowly. Where few change, its nodes are quick.
COUNTED_GAP, COUNTED_NODES, FEW_WEEKS = 0.05, (20, 300), 40
SPARE = 0.1  # of what groups may overrun by; an undivided search has other dives to try
FROM_AFAR = 5000  # columns
SMALL_NODES = 2000
LAST_NODES = 50_000


def solve_whole(
    program: Program, search: Search, start: Floats | None = None, basis: Basis | None = None
) -> Solution:
    """`start` is hours to steer by and fall back on. With them, finding no plan proves nothing."""
    best = Solution()
    try:
        _solve(program, search, start, basis, best)
    except OutOfTimeError:
        pass
    except UnsureError:
        # Branch and bound has a presolve, a scaling and a simplex of its own.
        with suppress(NoAnswerError):
            _branch(program, search, best, search.gap, nodes=FEW_NODES)
    except StuckError:
        best.prove(program, np.inf)
    return best


def _solve(
    program: Program, search: Search, start: Floats | None, basis: Basis | None, best: Solution
) -> None:
    lumpy = goes_by_lumps(program)
    if lumpy and start is not None:
        fits = best.offer(program, with_kinds_of(program, start, search))
        if program.budgeted and not (fits or search.persist):
            return  # a new search would lose more than the budget allows
    lp = Lp.lean(program, search.clock, basis)
    if search.hasty and basis is None and len(program.cost) > FROM_AFAR:
        lp.approach()
    root = lp.solve(proof=start is None)
    if root is None and start is not None:
        program = program.loosened()
        held = Lp(program.holding(start).with_kinds_of(start), search.clock)
        held.allow_overrun(DEAR)
        if held.solve() is not None and held.overrun > TRIFLE:
            return  # the start plainly overruns a budget too, so there is no cause to doubt the answer
        # The audit's sum of a least cost can lie a hair below the model's.
        program = replace(program, row_upper=program.row_upper + held.overrun * program.is_budget)
        lp = Lp(program, search.clock)
        if (root := lp.solve()) is None:
            return
    if root is None:
        best.prove(program, np.inf)
        return
    best.prove(program, lp.floor())
    best.basis = lp.basis()
    if best.bound >= search.enough:
        return
    switches, prices = program.switches.column, lp.prices()
    if lumpy:
        solve_lumpy(lp, root, search, best)
        if best.hours is not None and not search.persist:
            if program.owners <= FEW_PEOPLE and search.patience and not (program.budgeted or search.hasty):
                branch_from(program, search, best)
            return
    elif program.has_gaps and not program.budgeted:
        _dive_calmly(program, search, best)
        if best.within(search, 0.2):
            return
    lp.allow_overrun(OVERRUN * (1 + lp.budget_price()))
    relaxed = root

    # Prices are differences between costs, so a cost is worth a second dive even when it meets the gap.
    budgeted, wary = program.budgeted, program.has_floors and not (program.counts_changes or search.hasty)
    ways = styles(program, guided=budgeted and start is not None)
    if program.whole and len(switches) > SMALL and not lumpy:
        gather_changes(program, search, best)
        # The other dives take long on a large staff, and end no better.
        enough = not search.patience or program.owners > FOR_DIVES or best.within(search)
        ways = () if search.hasty or (enough and best.hours is not None) else ways
    elif search.hasty and start is not None:
        ways = ("home",) if program.counts_changes else (ways[0], "home")
    for tries, style in enumerate(ways):
        if tries:
            lp.free(switches)
            root = lp.solve()
        choose = switch_chooser(program, style, start)
        point = None if root is None else dive(lp, root, switches, choose, hasty=search.hasty, wary=wary)
        if lp.keeps_budgets or lp.overrun <= SPARE * search.spare:
            best.offer(program, point)
        if wary and point is not None:
            _dive_again(lp, search, best, choose)
        if best.within(search, 1.0 if tries or budgeted else 0.2):
            return
        if search.hasty and (best.hours is not None or tries):
            break
    if start is not None and not (search.hasty and "home" in ways and best.hours is not None):
        best.offer(program, with_kinds_of(program, start, search))
    if not search.hasty:
        _after_the_dives(program, search, start, best, relaxed, prices)


def _after_the_dives(
    program: Program, search: Search, start: Floats | None, best: Solution, relaxed: Floats, prices: Floats
) -> None:
    """Each way is dearer than the one before, and does nothing once the gap is met."""
    switches, lumpy = program.switches.column, goes_by_lumps(program)
    small = len(switches) <= SMALL
    if best.hours is None and (small or start is None or search.persist):
        # Only a proof may say that no plan exists, so this search goes far.
        far = LAST_NODES if start is None else FEW_NODES
        _branch(program, search, best, gap=1.0, nodes=None if search.persist else far)
    if best.hours is None or (
        search.before_steps and is_quick(program, search.patience > 0) and not search.persist
    ):
        return
    worth_cuts = search.patience and program.budgeted and program.owners <= FOR_CUTS and not (small or lumpy)
    if worth_cuts and not best.within(search, 3 if program.counts_changes else 1):
        tighter = raise_bound(program, search, best)
        if not program.counts_changes:
            dive_in(tighter, program, search, best, start)
            if not best.within(search):
                count_crowds(_narrowed(tighter, search, best), program, search, best)
    if best.within(search):
        return
    if not small and program.owners <= neighbourhood(program) and search.patience:
        _branch(_narrowed(program, search, best), search, best, search.gap, nodes=FEW_NODES)
    elif not small:
        if not program.counts_changes and len(switches) <= MEDIUM and search.patience:
            _branch(_narrowed(program, search, best), search, best, search.gap, nodes=1)
        improve(program, search, best, relaxed, prices)
        if worth_cuts and program.whole and not best.within(coarse := replace(search, gap=COUNTED_GAP)):
            _branch(program, coarse, best, COUNTED_GAP, nodes=COUNTED_NODES[best.value <= FEW_WEEKS])
    if small or search.persist:
        nodes = SMALL_NODES if search.patience else FEW_NODES
        _branch(program, search, best, search.gap, nodes=None if search.persist else nodes)


def _dive_calmly(program: Program, search: Search, best: Solution) -> None:
    lp, choose = Lp(calm(program), search.clock), switch_chooser(program, styles(program)[0])
    point = lp.solve()
    if (
        point is not None
        and (point := dive(lp, point, program.switches.column, choose, hasty=True)) is not None
    ):
        best.offer(program, with_kinds_of(program, program.hours_at(point), search))


def _dive_again(lp: Lp, search: Search, best: Solution, choose: Choose) -> None:
    """Frees the switches that the last dive regrets, and dives from there, for as long as that pays."""
    switches = lp.program.switches.column
    while not best.within(search, 0.5) and (dear := lp.regrets(switches) > TRIFLE).any():
        before = lp.value
        lp.free(switches[dear])
        root = lp.solve()
        if root is None or (point := dive(lp, root, switches, choose, hasty=True, wary=True)) is None:
            return
        if lp.keeps_budgets:
            best.offer(lp.program, point)
        if before - lp.value < WORTHWHILE * (before - best.bound):
            return


def branch_from(program: Program, search: Search, best: Solution) -> None:
    """One node with all of HiGHS's own heuristics, which often close what dives and neighbourhoods leave."""
    with suppress(NoAnswerError):
        _branch(program, search, best, search.gap, nodes=1, light=False)


def goes_by_lumps(program: Program) -> bool:
    """Lumpy, and too large for branch and bound."""
    return program.is_lumpy and len(program.switches.column) > SMALL


def is_quick(program: Program, effort: int) -> bool:
    """Whether an exact search is worth its time, for one who would spend this effort."""
    return len(program.open_weeks) <= QUICK[0 if program.is_lumpy or program.has_teams else max(effort, 0)]


def _narrowed(program: Program, search: Search, best: Solution) -> Program:
    """Fixes each switch that, by its reduced cost, no better plan can have the other way."""
    switches, lp = program.switches.column, Lp(program, search.clock)
    if (relaxed := lp.solve()) is None:
        return program
    reduced = (program.cost - lp.prices() @ program.rows)[switches]
    dear = switches[np.abs(reduced) > best.value - program.value(relaxed) + 1e-4]
    return program.fixing(dear, np.round(relaxed[dear]))


def styles(program: Program, *, guided: bool = False) -> tuple[str, ...]:
    """The dives to try, the most promising first."""
    if program.counts_changes:
        return ("nearest", "on")
    return ("off", "guided", "nearest", "on") if guided else ("off", "nearest", "on")


def _branch(
    program: Program,
    search: Search,
    best: Solution,
    gap: float,
    nodes: int | None = None,
    light: bool | None = None,
) -> None:
    """The program need only hold every plan that is better than the best so far."""
    if best.within(search):
        return
    exact, program = program, program.loosened()
    start = None if best.hours is None else with_kinds_of(program, best.hours, search)
    if start is None and nodes == 1:
        return
    found = branch(
        program, program.switches.column, search.clock, gap=gap, nodes=nodes, start=start, light=light
    )
    before, tidying = best.value, replace(search, clock=search.clock.with_grace(GRACE))
    if found.point is not None:
        best.offer(program, with_kinds_of(exact, program.hours_at(found.point), tidying))
    best.prove(program, min(found.bound, before))
