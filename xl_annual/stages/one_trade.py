"""Solves one trade among colleagues. It is a job that may run on another machine."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.audit import keeps_rules, staff_costs
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.money import money_unit
from xl_annual.domain.year import Year
from xl_annual.model.build import build
from xl_annual.rules.changes.audit import changes_of
from xl_annual.rules.together import kinship
from xl_annual.solver.clock import Clock
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search
from xl_annual.solver.solve import put_on_step, solve
from xl_annual.solver.whole import goes_by_lumps
from xl_annual.stages.peers import sets_of
from xl_annual.stages.plans import hours_moved
from xl_annual.stages.swaps import swapped

TRIES = 3
ROUNDING = 0.005  # of their irregularity, which putting a first plan back on the step may add


@dataclass(frozen=True, eq=False)
class Traded:
    hours: Floats | None  # of the members
    bound: float = 0.0


def traded(few: Year, aim: Aim, start: Floats, clock: Clock) -> Traded:
    offer, room = _within_room(few, aim, start, clock), aim.room
    if offer.hours is not None or room is None or few.replanning or not room.is_short.any():
        return offer
    # On a coarse step, rounding may overrun the regularity. With temps held still it seldom does.
    free = ~room.is_short
    held = replace(
        room, fewer=room.fewer * free, more=np.where(free, room.more, 0.0), temp_weight=0 * room.temp_weight
    )
    return replace(_within_room(few, replace(aim, room=held), start, clock), bound=offer.bound)


def _within_room(few: Year, aim: Aim, start: Floats, clock: Clock) -> Traded:
    if clock.stopped():
        return Traded(None)
    assert aim.room is not None
    step, (hours, bound) = few.problem.settings.hours_step, _within_cost(few, aim, start, clock)
    if hours is None or not keeps_rules(few, hours):
        return Traded(None, bound)
    most_moved = aim.room.moved * (1 + ROUNDING * (bool(step) and not few.replanning))
    most_moved += aim.room.uneven_temps(aim.room.hours) - aim.room.uneven_temps(hours.sum(axis=0))
    borne = changes_of(few, hours).borne
    overruns = hours_moved(few, hours).sum() - most_moved, borne.sum() - aim.change_budget
    if max(*overruns, 0.0 if aim.own_changes is None else (borne - aim.own_changes).max()) > 1e-5:
        return Traded(None, bound)
    return Traded(hours, bound)


def _within_cost(few: Year, aim: Aim, start: Floats, clock: Clock) -> tuple[Floats | None, float]:
    """Hours on the step, and a bound. Whoever rounding makes dearer keeps their long weeks next time."""
    program, step, noise = build(few, aim), few.problem.settings.hours_step, 1e-5 * money_unit(few.problem)
    search, bounds = Search(clock, gap=0.02 if aim.goal == "raggedness" else 0.001, hasty=True), []
    if aim.goal == "raggedness" and goes_by_lumps(program):
        # The relaxation would take long to prove next to nothing.
        start = start if few.replanning else swapped(few, start, clock)
        program, bounds = program.with_kinds_of(start), [0.0]
    for _ in range(TRIES):
        found = solve(program, search, start)
        bounds.append(found.bound)
        hours = exact = found.hours
        if exact is not None and aim.goal == "raggedness":
            hours = exact = _alike_for_twins(few, program, exact)
        if exact is not None and step:
            hours = put_on_step(program, exact, step, search)
        if (
            hours is None
            or exact is None
            or (costs := staff_costs(few, hours)).sum() <= aim.cost_budget + noise
        ):
            return hours, bounds[0]
        dearer = (costs > staff_costs(few, exact) + noise)[program.owner[program.switches.column]]
        if not dearer.any():
            break
        program = _held(program, dearer, start)
    return None, bounds[0]


def _held(program: Program, switches: Flags, hours: Floats) -> Program:
    """These switches stay as the hours have them, and so do the weeks in which they are on."""
    s, on, kept = program.switches, program.needed(hours), np.full(hours.size, np.nan)
    weeks = s.week[switches & (on > 0)]
    kept[weeks] = hours.ravel()[weeks]
    return program.fixing(s.column[switches], on[switches]).holding(kept)


def _alike_for_twins(few: Year, program: Program, hours: Floats) -> Floats:
    """Those whom nothing tells apart get their mean hours. The rules are convex, so it keeps them all."""
    kinds = np.zeros(hours.size)
    np.add.at(kinds, program.switches.week, program.needed(hours))
    terms = [values for name, values in vars(few.terms).items() if name not in ("category", "overtime_cost")]
    alike = (
        few.attendance.weight,
        few.in_a_row,
        kinship(few),
        few.kept,
        few.baseline,
        hours.sum(axis=1),
        kinds.reshape(hours.shape),
        *([few.teams.number] if few.teams else []),
    )
    hours = hours.copy()
    for twins in sets_of(*terms, *alike):
        hours[twins] = hours[twins].mean(axis=0)
    return hours
