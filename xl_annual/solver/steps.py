"""Puts hours on the step, last of all.

With the kinds of week fixed, one employee's range, total and windows form an interval matrix, so each week
can go up or down to the step and keep them all. The relaxation passes each rounding error on to a colleague.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.solver.dive import StuckError, dive, spread
from xl_annual.solver.highs import NoAnswerError
from xl_annual.solver.lp import DEAR, Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.whole import LAST_NODES, SMALL_NODES, is_quick

ON_STEP = 1e-6


class Stepped:
    """A program with one more whole-number column for each open week: its hours, counted in steps."""

    def __init__(self, program: Program, step: float) -> None:
        self.step, self.weeks = step, program.open_weeks
        count, hours, pivot = len(self.weeks), program.hours[self.weeks], program.pivot[self.weeks]
        self.columns = len(program.cost) + np.arange(count)
        length = len(program.pivot) // program.employees
        owner = self.weeks // length
        self.crowds = program.category[owner] * length + self.weeks % length
        most = pivot + hours.maximum(0) @ np.where(np.isfinite(program.upper), program.upper, 0.0)
        self.program = program.counting(hours, pivot, step, np.ceil(most / step), owner)

    @property
    def integer(self) -> Integers:
        return np.concatenate([self.program.switches.column, self.columns])

    def near(self, hours: Floats, reach: float) -> Program:
        """Each week within `reach` steps of the two steps around these hours."""
        steps = hours.ravel()[self.weeks] / self.step
        lower, upper = self.program.lower.copy(), self.program.upper.copy()
        lower[self.columns] = np.maximum(np.floor(steps + ON_STEP) - reach, 0)
        upper[self.columns] = np.minimum(np.ceil(steps - ON_STEP) + reach, upper[self.columns])
        return replace(self.program, lower=lower, upper=upper)

    def around(self, hours: Floats) -> Program:
        """The same kinds of week, each on one of the two steps around these hours."""
        near = self.near(hours, 0)
        settled = np.zeros(hours.size, bool)
        settled[self.weeks] = near.lower[self.columns] == near.upper[self.columns]
        on_step = np.where(settled, np.round(hours.ravel() / self.step) * self.step, np.nan)
        return near.holding(on_step).with_kinds_of(hours)

    def hours_at(self, point: Floats) -> Floats:
        hours = self.program.hours_at(point)
        hours.ravel()[self.weeks] = np.round(point[self.columns]) * self.step
        return hours


def round_hours(program: Program, hours: Floats, step: float, search: Search) -> Floats | None:
    """Hours on the step that keep every rule but perhaps a budget, or None if none were found nearby."""
    stepped = Stepped(program, step)
    for mend in (False, True):
        near = _mend(stepped, hours, search) if mend else hours
        with suppress(StuckError):
            if near is not None and (rounded := _round(stepped, near, search)) is not None:
                return rounded
    return None


def _round(stepped: Stepped, hours: Floats, search: Search) -> Floats | None:
    around = stepped.around(hours)
    lp = Lp(around, search.clock)
    lp.allow_overrun(DEAR)

    def choose(point: Floats) -> tuple[Integers, Floats]:
        steps = point[stepped.columns]
        distance = np.abs(steps - np.round(steps))
        at = np.flatnonzero(distance > ON_STEP)
        best = at[spread(lp.program, stepped.columns[at], stepped.crowds[at], distance[at])]
        return stepped.columns[best], np.round(steps[best])

    if (point := lp.solve()) is None:
        return None
    least, fits = around.value(point), lp.overrun <= FEASIBLE
    point = dive(lp, point, stepped.columns, choose)
    poor = point is None or not (search.hasty or search.met(around.value(point), least, 0.5))
    if point is None or (fits and (lp.overrun > FEASIBLE or poor)):
        # Few weeks lie between two steps, so choosing them all together is a small search at any size.
        with suppress(NoAnswerError):
            found = branch(
                around.loosened(),
                stepped.columns,
                search.clock,
                gap=search.gap / 2,
                slack=search.slack / 2,
                nodes=1,
                light=True,
            ).point
            if found is not None and (
                point is None or lp.overrun > FEASIBLE or around.value(found) < around.value(point)
            ):
                point = found
    return None if point is None else stepped.hours_at(point)


def _mend(stepped: Stepped, hours: Floats, search: Search) -> Floats | None:
    """A limit on mean change can rule out every plain rounding. Looks further for those it binds."""
    hours = hours.copy()
    for employee, row in enumerate(hours / stepped.step):
        if np.abs(row - np.round(row)).max() <= ON_STEP:
            continue
        for reach in (0, 2, 8, np.inf):
            wide = stepped.near(hours, reach) if reach else stepped.around(hours)
            alone, columns, _ = wide.untied().among(np.array([employee]))
            integer = np.flatnonzero(np.isin(columns, stepped.integer) & (alone.owner != FIRM))
            point = branch(alone, integer, search.clock, gap=0.05, nodes=SMALL_NODES).point
            if point is not None:
                hours[employee] = alone.hours_at(point)[0] if reach else hours[employee]
                break
        else:
            return None
    return hours


def branch_on_steps(
    program: Program,
    step: float,
    search: Search,
    start: Floats | None,
    *,
    nodes: int = SMALL_NODES,
    light: bool = True,
) -> Solution:
    """Branch and bound on the steps too. With no `start` it goes far, as it may be the only way to one."""
    best, stepped = Solution(), Stepped(program.loosened(), step)
    with suppress(NoAnswerError):
        found = branch(
            stepped.program,
            stepped.integer,
            search.clock,
            gap=search.gap
            if start is not None or search.persist or is_quick(program, 1)
            else max(search.gap, 0.05),
            slack=search.slack,
            nodes=None if search.persist else LAST_NODES if start is None else nodes,
            start=None if start is None else Lp(stepped.around(start), search.clock).solve(),
            light=start is not None and light,
        )
        if found.point is not None and best.offer(stepped.program, found.point):
            best.hours = stepped.hours_at(found.point)
        best.prove(program, found.bound)
    return best
