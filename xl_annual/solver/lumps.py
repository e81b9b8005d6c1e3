"""Finds plans where weeks have only a few figures to choose from, as with a list of timetables.

A dive would pass each odd remainder from week to week, and lose it in the end. Choosing one person's whole
year at a time finds the weeks that add up, and the relaxation lets the others make up for what they moved.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.money import USUAL_RATE
from xl_annual.solver.alone import best_year, nearly_best_year
from xl_annual.solver.clock import Clock
from xl_annual.solver.dive import StuckError, misfits
from xl_annual.solver.highs import OutOfTimeError
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import Found
from xl_annual.solver.neighbourhoods import WORTHWHILE, crew_by_crew
from xl_annual.solver.program import FIRM, WIDE, Program
from xl_annual.solver.search import Search, Solution

WAVE = 2  # a wave settles one in so many of those who are left
PULL = 0.05  # toward the relaxation's hours, against the price of an hour
CALM = 0.01 * USUAL_RATE  # what an hour moved weighs while a cost is lowered
NEAR_ENOUGH = 5  # times the gap
FAR = 16.0  # hours from the pivot at which one more weighs double


def solve_lumpy(lp: Lp, root: Floats, search: Search, best: Solution) -> None:
    """`lp` stands at its `root`, and `best` holds the start, if that fits."""
    program, prices = lp.program, lp.prices()
    best.offer(program, None if len(misfits(program, root)[0]) else root)
    if best.within(search):
        return
    slack = 2 * max(search.gap * lp.value, search.slack) / program.owners
    if program.budgeted:
        # At its price, the first few people cannot spend the whole budget on a trifle.
        steered = replace(program, cost=program.cost - (prices * program.is_budget) @ program.rows)
    else:
        steered = calm(program)
    settled = None
    if not program.budgeted or best.hours is None:
        settled = Lp(steered, search.clock, best.basis)
        if not best.offer(program, settle(settled, search, slack)):
            settled = None
    if search.hasty or best.within(search):
        return
    if program.is_separable and not program.budgeted:
        best.prove(program, lp.floor() + _least_loss(program.untied(prices), root, search, slack / 4))
    if program.holds_weeks and settled is not None:
        _settle_again(program, settled, search, slack, best)
        if best.within(search, NEAR_ENOUGH):
            return
    if program.is_separable:
        crew_by_crew(program, steered, search, best, slack)


def calm(program: Program) -> Program:
    """With a trifle added for each hour moved, and more for far moves.

    No two searches among lumps reach the same cost, so the first must be calm already. And where many plans
    cost the same, a dive would otherwise chase one odd week from gap to gap.
    """
    s, moves = program.switches, program.moved.copy()
    moves[s.column] += s.gap * (s.threshold + s.gap / 2 - program.pivot[s.week]) / FAR
    return replace(program, cost=program.cost + CALM * moves)


def settle(lp: Lp, search: Search, slack: float) -> Floats | None:
    """None is a dead end. `slack` is what each person's choice may lose."""
    program, switches, point = lp.program, lp.program.switches.column, lp.solve()
    owner, settled = program.owner[switches], np.zeros(0, np.int64)
    while point is not None and len(left := np.unique(owner[misfits(program, point)[0]])):
        if not len(wave := np.setdiff1d(left, settled)[::WAVE]):
            return None
        settled = np.union1d(settled, wave)
        priced = program.untied(lp.prices())
        priced = replace(priced, cost=priced.cost + _pull(priced, point))
        for employee, (alone, found) in zip(
            wave, _each_alone(best_year, priced, wave, search, slack), strict=True
        ):
            if found.point is None:
                return None
            lp.fix(switches[owner == employee], np.round(found.point[alone.switches.column]))
        point = lp.solve()
    return point


def _settle_again(program: Program, lp: Lp, search: Search, slack: float, best: Solution) -> None:
    """Those whose choices `lp` regrets choose again. The others' flexible weeks can make up for any hours."""
    switches, random, failures = program.switches.column, np.random.default_rng(0), 0
    owner, few = program.owner[switches], min(program.owners, max(5, program.owners // 8))
    while failures < search.patience and not best.within(search):
        regret = np.sqrt(np.bincount(owner, lp.regrets(switches).clip(0) ** 2, program.owners)) + 1e-6
        chosen = random.choice(program.owners, few, replace=False, p=regret / regret.sum())
        before, value, bounds = best.value, lp.value, (lp.lower[switches], lp.upper[switches])
        lp.free(switches[np.isin(owner, chosen)])
        if (point := settle(lp, search, slack)) is not None and lp.value < value:
            best.offer(program, point)
        else:
            lp.bound(switches, *bounds)
            lp.solve()
        failures = 0 if before - best.value > 2 * WORTHWHILE * (before - best.bound) else failures + 1


def _least_loss(priced: Program, root: Floats, search: Search, slack: float) -> float:
    """At the relaxation's prices, what everyone must lose against it. Any prices give a bound."""
    staff = priced.owner != FIRM
    relaxed = np.bincount(priced.owner[staff], (priced.cost * root)[staff])
    least = [
        found.bound
        for _, found in _each_alone(nearly_best_year, priced, np.arange(priced.owners), search, slack)
    ]
    return float(np.maximum(least - relaxed - 1e-4, 0.0).sum())


def _pull(priced: Program, point: Floats) -> Floats:
    """Prices are the same in many weeks, and would send everyone to the same ones."""
    s, pull = priced.switches, np.zeros(len(point))
    width = s.gap
    level = np.clip((priced.hours_at(point).ravel()[s.week] - s.threshold) / np.maximum(width, 1e-9), 0, 1)
    level, width = np.where(width > WIDE, level, point[s.column]), np.maximum(width, WIDE / 2)
    pull[s.column] = (
        PULL * max(np.abs(priced.cost[priced.hours.indices]).mean(), 1.0) * width * (1 - 2 * level)
    )
    return pull


def _each_alone(
    job: Callable[[Program, float, Clock], Found],
    priced: Program,
    employees: Integers,
    search: Search,
    slack: float,
) -> list[tuple[Program, Found]]:
    programs = [priced.among(np.array([employee]))[0] for employee in employees]
    answers = search.workers.run(job, [(alone, slack, search.clock) for alone in programs], search.clock)
    if search.clock.stopped():
        raise OutOfTimeError
    if any(found and found.bound == np.inf for found in answers):
        raise StuckError
    return [(alone, found or Found(None, -np.inf)) for alone, found in zip(programs, answers, strict=True)]
