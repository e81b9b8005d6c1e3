"""Improves a plan by branch and bound on a few employees at a time."""

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.search import Search, Solution

NODES = 30
CREWS = (8, 3, 1)  # their sizes
CREW_NODES = 10
MOST_CREWS = 24  # in a sweep of the smaller sizes
WORTHWHILE = 0.05  # of the gap that is left
GOOD_SWEEP = 0.3  # of it, for going through the whole staff again


def with_kinds_of(program: Program, hours: Floats, search: Search) -> Floats | None:
    """The best point whose weeks are of the same kinds as these hours."""
    same = program.with_kinds_of(hours)
    point = Lp.lean(same, search.clock).solve()
    return Lp(same.loosened(), search.clock).solve() if point is None and program.budgeted else point


def neighbourhood(program: Program) -> int:
    """How many employees are searched at a time."""
    return 2 if program.counts_changes else 5


def improve(program: Program, search: Search, best: Solution, relaxed: Floats, prices: Floats) -> None:
    """Favours the employees who, at the relaxation's prices, lose the most against it."""
    if best.hours is None or not search.patience or best.within(search):
        return
    switches, priced, staff = program.switches.column, program.untied(prices).cost, program.owner != FIRM
    size = min(program.owners, neighbourhood(program))
    patience = search.patience * (5 if search.persist else 1)
    random, failures = np.random.default_rng(0), 0
    point = with_kinds_of(program, best.hours, search)
    while point is not None and failures < patience and not best.within(search):
        loss = np.maximum(np.bincount(program.owner[staff], (priced * (point - relaxed))[staff]), 0)
        weight = loss + loss.mean() + 1e-9
        chosen = random.choice(program.owners, size, replace=False, p=weight / weight.sum())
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


def crew_by_crew(program: Program, steered: Program, search: Search, best: Solution, slack: float) -> None:
    """Goes through the staff, a few colleagues at a time, for as long as that lowers the `steered` cost.

    Prices cannot see the point at which a week's demand is just met. These searches have the firm's own rows.
    """
    random = np.random.default_rng(0)
    point = None if best.hours is None or not search.sweeps else with_kinds_of(steered, best.hours, search)
    # Large crews find more for the time, and small ones what the large ones' few nodes miss.
    counts = sorted({-(-program.owners // size) for size in CREWS})
    for count in [counts[0], *(count for count in counts[1:] if count <= MOST_CREWS)]:
        for _ in range(search.sweeps):
            if point is None or best.within(search):
                return
            before, order = (
                steered.value(point),
                np.lexsort((random.random(program.owners), program.category)),
            )
            for crew in np.array_split(order, count):
                point = _with_new_weeks(steered, point, np.sort(crew), search, slack)
                if best.offer(program, point) and best.within(search):
                    return
            hours = program.hours_at(point)
            best.offer(program, with_kinds_of(program, hours, search))
            point = with_kinds_of(steered, hours, search)
            if point is not None and before - steered.value(point) < GOOD_SWEEP * (best.value - best.bound):
                break


def _with_new_weeks(program: Program, point: Floats, crew: Integers, search: Search, slack: float) -> Floats:
    """Searches only the switches on which the crew's relaxation and the point differ."""
    near, columns = program.beside(crew, point)
    own, switches = point[columns], near.switches.column
    if (relaxed := Lp(near, search.clock).solve()) is None:
        return point
    agreed = switches[np.abs(relaxed - own)[switches] < FEASIBLE]
    near = near.fixing(agreed, np.round(own[agreed]))
    found = branch(near, switches, search.clock, gap=0.0, slack=slack, nodes=CREW_NODES, start=own).point
    if found is not None and near.value(found) < near.value(own):
        point = point.copy()
        point[columns] = found
    return point
