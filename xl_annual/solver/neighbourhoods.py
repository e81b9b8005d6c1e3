"""Improves a plan by branch and bound on a few employees at a time."""

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.search import Search, Solution

NODES = 30
WORTHWHILE = 0.05  # of the gap that is left


def with_kinds_of(program: Program, hours: Floats, search: Search) -> Floats | None:
    """The best point whose weeks are of the same kinds as these hours."""
    same = program.with_kinds_of(hours)
    point = Lp(same, search.clock).solve()
    return Lp(same.loosened(), search.clock).solve() if point is None and program.budgeted else point


def neighbourhood(program: Program) -> int:
    """How many employees are searched at a time."""
    return 2 if program.counts_changes else 5


def improve(program: Program, search: Search, best: Solution, relaxed: Floats, prices: Floats) -> None:
    """Favours the employees who, at the relaxation's prices, lose the most against it."""
    if best.hours is None or not search.patience or best.within(search):
        return
    switches, priced, staff = program.switches.column, program.untied(prices).cost, program.owner != FIRM
    size = min(program.employees, neighbourhood(program))
    patience = search.patience * (5 if search.persist else 1)
    random, failures = np.random.default_rng(0), 0
    point = with_kinds_of(program, best.hours, search)
    while point is not None and failures < patience and not best.within(search):
        loss = np.maximum(np.bincount(program.owner[staff], (priced * (point - relaxed))[staff]), 0)
        weight = loss + loss.mean() + 1e-9
        chosen = random.choice(program.employees, size, replace=False, p=weight / weight.sum())
        held = staff & ~np.isin(program.owner, chosen)
        if program.counts_changes:
            # The others have few weeks that may move, so leaving those free adds little work.
            held &= np.isin(np.arange(len(point)), switches)
        near = program.fixing(held, point[held])
        found = branch(near, switches, search.clock, gap=search.gap / 100, nodes=NODES, start=point).point
        before = best.value
        if found is not None and program.value(found) < before - 1e-6:
            best.offer(program, found)
            point = with_kinds_of(program, program.hours_at(found), search)
            best.offer(program, point)
        failures = 0 if before - best.value > WORTHWHILE * (before - best.bound) else failures + 1
