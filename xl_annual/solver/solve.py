"""The solver's front door: chooses between solving a staff whole and in groups."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.solver.clock import Clock
from xl_annual.solver.groups import Groups
from xl_annual.solver.highs import NoAnswerError
from xl_annual.solver.interior import relax
from xl_annual.solver.largest import bound_on_the_largest
from xl_annual.solver.lp import Basis
from xl_annual.solver.neighbourhoods import with_kinds_of
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.segments import in_segments
from xl_annual.solver.split import point_of, solve_split
from xl_annual.solver.steps import round_hours
from xl_annual.solver.whole import solve_whole

MODEST, LARGE = 160, 400  # employees; between these, the rules decide whether groups are quicker
MANY_ROWS, MANY_COLUMNS = 12_000, 50_000  # in one relaxation
GRACE = 1.0  # seconds


def solve(
    program: Program, search: Search, start: Floats | None = None, basis: Basis | None = None
) -> Solution:
    """`start` is hours that guide the search. If they keep the program's rules, the result is no worse."""
    if is_large(program, MANY_COLUMNS):
        return solve_split(program, search, start)
    return solve_whole(program, search, start, basis)


def is_large(program: Program, columns: float = np.inf) -> bool:
    if not MODEST < program.employees <= LARGE:
        return program.employees > LARGE
    if program.is_lumpy or program.has_teams or program.has_floors or program.counts_changes:
        return True
    part = in_segments(program)
    return int(np.count_nonzero(~part.waits)) > MANY_ROWS or len(part.lower) > columns


def largest_at_least(program: Program, search: Search, start: Floats) -> float:
    """For a large staff and a goal such as the largest burden: a bound, with no search for a plan."""
    bound = 0.0
    with suppress(NoAnswerError):
        inside = relax(program, search)
        bound = max(bound, inside.bound)
        if inside.point is None and (known := point_of(program, start, search.clock)) is not None:
            bound = max(bound, bound_on_the_largest(Groups(program, search), known))
    return bound


def put_on_step(program: Program, hours: Floats, step: float, search: Search) -> Floats | None:
    """A plan that is not rounded is of no use, so rounding may run on a little after the clock stops."""
    search = replace(search, clock=search.clock.with_grace(GRACE))
    try:
        if program.whole and program.budgeted:
            program, hours = _thrifty(program, hours, search)
        if not is_large(program):
            return round_hours(program, hours, step, search)
        point = point_of(program, hours, search.clock)
        if point is not None:
            point = Groups(program, search).in_waves(point, _rounded, step, search.clock)
    except NoAnswerError:
        return None
    return None if point is None else program.hours_at(point)


def _thrifty(program: Program, hours: Floats, search: Search) -> tuple[Program, Floats]:
    """A count of weeks does not mind how far they move, so the same weeks may leave room for rounding."""
    spent = program.rows[np.flatnonzero(program.is_budget & np.isfinite(program.row_upper))].sum(axis=0)
    program = replace(program, cost=program.cost + spent, whole=False)
    point = with_kinds_of(program, hours, search)
    return program, hours if point is None else program.hours_at(point)


def _rounded(part: Program, point: Floats, step: float, clock: Clock) -> Floats | None:
    hours = round_hours(part, part.hours_at(point), step, Search(clock))
    return None if hours is None else point_of(part, hours, clock)
