"""Finds plans where weeks have only a few figures to choose from, as with a list of timetables.

A dive would pass each odd remainder from week to week, and lose it in the end. Choosing one person's whole
year at a time finds the weeks that add up, and the relaxation lets the others make up for what they moved.
"""

from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.money import USUAL_RATE
from xl_annual.solver.clock import Clock
from xl_annual.solver.dive import StuckError
from xl_annual.solver.highs import OutOfTimeError
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import ALONE_NODES, Found, branch
from xl_annual.solver.neighbourhoods import with_kinds_of
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.search import Search, Solution

NODES = 30
WAVE = 4  # a wave settles one in so many of those who are left
PULL = 0.05  # toward the relaxation's hours, against the price of an hour
CALM = 0.01 * USUAL_RATE  # what an hour moved weighs while a cost is lowered
RESERVE = 20 * USUAL_RATE  # of a budget, for what the last people lose


def solve_lumpy(lp: Lp, root: Floats, search: Search, start: Floats | None, best: Solution) -> None:
    """`lp` stands at its `root`. No two searches reach the same cost, so the first must be calm already."""
    program, prices = lp.program, lp.prices()
    best.offer(program, None if start is None else with_kinds_of(program, start, search))
    if best.within(search):
        return
    slack = max(search.gap * lp.value, search.slack) / program.employees
    if not program.budgeted or best.point is None:
        calm = replace(program, cost=program.cost + CALM * program.moved * (not program.budgeted))
        best.offer(program, settle(Lp(calm, search.clock, best.basis), search, 2 * slack))
        if program.is_separable and not (search.hasty or best.within(search)):
            best.prove(program, lp.floor() + _least_loss(program.untied(prices), root, search, slack / 2))
        return
    room = np.where(program.is_budget, program.row_upper - program.rows @ best.point, 0.0)
    if program.is_separable and (room[program.is_budget] > RESERVE / 4).all():
        tight = Lp(
            replace(program, row_upper=program.row_upper - np.minimum(room / 2, RESERVE)), search.clock
        )
        tight.allow_overrun(3 * lp.budget_price() + 1e-3)
        point = settle(tight, search, 2 * slack)
        if (
            point is not None
            and (program.rows @ point <= program.row_upper + FEASIBLE / 10)[program.is_budget].all()
        ):
            best.offer(program, point)


def settle(lp: Lp, search: Search, slack: float) -> Floats | None:
    """None is a dead end. `slack` is what each person's choice may lose."""
    program, switches, point = lp.program, lp.program.switches.column, lp.solve()
    owner, left = program.owner[switches], np.unique(program.owner[switches])
    while len(left) and point is not None:
        priced = program.untied(lp.prices())
        priced = replace(priced, cost=priced.cost + _pull(priced, point))
        wave, left = left[::WAVE], np.delete(left, np.s_[::WAVE])
        for employee, (alone, found) in zip(wave, _each_alone(priced, wave, search, slack), strict=True):
            if found.point is None:
                return None
            lp.fix(switches[owner == employee], np.round(found.point[alone.switches.column]))
        point = lp.solve()
    return point


def _least_loss(priced: Program, root: Floats, search: Search, slack: float) -> float:
    """At the relaxation's prices, what everyone must lose against it. Any prices give a bound."""
    staff = priced.owner != FIRM
    relaxed = np.bincount(priced.owner[staff], (priced.cost * root)[staff])
    least = [found.bound for _, found in _each_alone(priced, np.arange(priced.employees), search, slack)]
    return float(np.maximum(least - relaxed - 1e-4, 0.0).sum())


def _pull(priced: Program, point: Floats) -> Floats:
    """Prices are the same in many weeks, and would send everyone to the same ones."""
    s, pull = priced.switches, np.zeros(len(point))
    width = np.maximum(s.gap_end - s.threshold, 0.0)
    level = np.clip((priced.hours_at(point).ravel()[s.week] - s.threshold) / np.maximum(width, 1e-9), 0, 1)
    pull[s.column] = (
        PULL * max(np.abs(priced.cost[priced.hours.indices]).mean(), 1.0) * width * (1 - 2 * level)
    )
    return pull


def _each_alone(
    priced: Program, employees: Integers, search: Search, slack: float
) -> list[tuple[Program, Found]]:
    programs = [priced.among(np.array([employee]))[0] for employee in employees]
    answers = search.workers.run(_alone, [(alone, slack, search.clock) for alone in programs], search.clock)
    if search.clock.stopped():
        raise OutOfTimeError
    if any(found and found.bound == np.inf for found in answers):
        raise StuckError
    return [(alone, found or Found(None, -np.inf)) for alone, found in zip(programs, answers, strict=True)]


def _alone(alone: Program, slack: float, clock: Clock) -> Found:
    found = branch(alone, alone.switches.column, clock, gap=0.0, slack=slack, nodes=NODES, light=True)
    if found.point is None and found.bound < np.inf:
        found = branch(alone, alone.switches.column, clock, gap=0.0, slack=slack, nodes=ALONE_NODES)
    return found
