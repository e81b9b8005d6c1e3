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
FEW = 2000  # weeks between two steps, which branch and bound can choose all together


class Stepped:
    """A program with one more whole-number column for each open week: its hours, counted in steps."""

    def __init__(self, program: Program, step: float) -> None:
        self.weeks = program.open_weeks
        self.step = step * program.grain[self.weeks]
        count, hours, pivot = len(self.weeks), program.hours[self.weeks], program.pivot[self.weeks]
        self.columns = len(program.cost) + np.arange(count)
        length = len(program.pivot) // program.employees
        owner = program.keeper[self.weeks // length]
        self.crowds = program.category[owner] * length + self.weeks % length
        most = pivot + hours.maximum(0) @ np.where(np.isfinite(program.upper), program.upper, 0.0)
        self.program = program.counting(hours, pivot, self.step, np.ceil(most / self.step), owner)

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
        settled, on_step = near.lower[self.columns] == near.upper[self.columns], np.full(hours.size, np.nan)
        on_step[self.weeks] = np.where(settled, self.nearest(hours), np.nan)
        return near.holding(on_step).with_kinds_of(hours)

    def nearest(self, hours: Floats) -> Floats:
        """For the open weeks."""
        return np.round(hours.ravel()[self.weeks] / self.step) * self.step

    def hours_at(self, point: Floats) -> Floats:
        hours = self.program.hours_at(point)
        hours.ravel()[self.weeks] = np.round(point[self.columns]) * self.step
        return hours


def round_hours(program: Program, hours: Floats, step: float, search: Search) -> Floats | None:
    """Hours on the step that keep every rule but perhaps a budget, or None if none were found nearby."""
    stepped = Stepped(program, step)
    # A team's hours must suit all its members at once, which can take long to find.
    for mend in (False,) if search.hasty and program.has_teams else (False, True):
        near = _mend(stepped, hours, search) if mend else hours
        with suppress(StuckError):
            if near is not None and (rounded := _round(stepped, near, search)) is not None:
                return rounded
    return None


def _round(stepped: Stepped, hours: Floats, search: Search) -> Floats | None:
    around = stepped.around(hours)
    if around.has_teams and not search.hasty:
        # A team's step is many people's, so it takes a wider choice to come near each week's demand.
        around = stepped.near(hours, 1).with_kinds_of(hours)
    lp = Lp(around, search.clock)
    lp.allow_overrun(DEAR)

    def choose(point: Floats) -> tuple[Integers, Floats]:
        steps = point[stepped.columns]
        distance = np.abs(steps - np.round(steps))
        # HiGHS can leave a week that is fixed a hair beside its step.
        at = np.flatnonzero((distance > ON_STEP) & (lp.lower < lp.upper)[stepped.columns])
        best = at[spread(lp.program, stepped.columns[at], stepped.crowds[at], distance[at])]
        return stepped.columns[best], np.round(steps[best])

    if (point := lp.solve()) is None:
        return None
    least, fits = around.value(point), lp.overrun <= FEASIBLE
    if around.has_teams:
        point = _all_at_once(lp, stepped.columns, search)
        return None if point is None else stepped.hours_at(point)
    point = dive(lp, point, stepped.columns, choose)
    poor = point is None or not (search.hasty or search.met(around.value(point), least, 0.5))
    few = np.count_nonzero((around.lower < around.upper)[stepped.columns]) <= FEW
    if point is None or (few and fits and (lp.overrun > FEASIBLE or poor)):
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


def _all_at_once(lp: Lp, columns: Integers, search: Search) -> Floats | None:
    """A team's last weeks would have to put every member's total right, which leaves a dive no way out."""
    program, budgets = lp.program, lp.program.is_budget
    # A budget may be overrun, at a price.
    price = np.where(budgets & np.isfinite(program.row_upper), np.clip(-3 * lp.prices(), 0.1, 1e3), 0.0)
    priced = replace(
        program,
        cost=program.cost + price @ program.rows,
        offset=program.offset - float(price[price > 0] @ program.row_upper[price > 0]),
        row_upper=np.where(budgets, np.inf, program.row_upper),
    )
    return branch(priced, columns, search.clock, gap=search.gap / 2, nodes=1, light=search.hasty).point


def _mend(stepped: Stepped, hours: Floats, search: Search) -> Floats | None:
    """A limit on mean change can rule out every plain rounding. Looks further for those it binds."""
    hours, program = hours.copy(), stepped.program
    between = np.abs(hours.ravel()[stepped.weeks] - stepped.nearest(hours)) > ON_STEP * stepped.step
    for owner in np.unique(program.owner[stepped.columns[between]]):
        for reach in (0, 2, 8, np.inf):
            wide = stepped.near(hours, reach) if reach else stepped.around(hours)
            alone, columns, _ = wide.untied().among(np.array([owner]))
            integer = np.flatnonzero(np.isin(columns, stepped.integer) & (alone.owner != FIRM))
            point = branch(alone, integer, search.clock, gap=0.05, nodes=SMALL_NODES).point
            if point is not None:
                if reach:
                    hours[program.keeper == owner] = alone.hours_at(point)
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
