"""While holidays are placed: which weeks a person is away, as the lowest rung of each week.

Other families loosen their rules by `m.away`, so that every plan with any such weeks is a point of the model.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Expression, Var

from xl_annual.algebra.ladder import Rung, above
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.domain.arrays import Flags, Integers
from xl_annual.rules.holidays.terms import booked_weeks, proposed_in, windows_of, wished_weeks
from xl_annual.rules.reach import running_sums

EVENNESS = 0.2  # a person's first wished week is worth this much more than their last


def weeks_away(m: ConcreteModel, b: Any) -> None:
    """So many weeks are away. Each has no hours, and any other has at least its minimum."""
    parameters(b, "count")
    parameters(b, "has_minimum", m.weeks)
    at_work = above(m, b, "at_work")
    b.in_all = Constraint(expr=sum(m.away.values()) == b.count)
    b.no_hours = Constraint(m.weeks, rule=lambda b, t: m.away[t] + at_work[t] <= 1)
    b.else_at_work = Constraint(
        m.weeks, rule=lambda b, t: b.has_minimum[t] * (1 - m.away[t] - at_work[t]) <= 0
    )


def in_a_row(m: ConcreteModel, b: Any, run: int) -> None:
    """A run starts in some week, and each of its weeks that is not holiday already is away."""
    parameters(b, "needs")
    parameters(b, "may_start to_place", m.weeks)
    b.starts = Var(m.weeks, bounds=lambda b, t: (0, b.may_start[t]))
    b.once = Constraint(expr=sum(b.starts.values()) == b.needs)

    def rule(b: Any, t: int) -> object:
        return b.to_place[t] * sum(b.starts[s] for s in range(max(t - run + 1, 0), t + 1)) <= m.away[t]

    b.covered = Constraint(m.weeks, rule=rule)


def wishes(m: ConcreteModel, b: Any, most: int) -> None:
    """The weeks refused, where the first that someone is granted weighs most."""
    parameters(b, "wished", m.weeks)
    parameters(b, "exists", range(most))
    b.granted = Var(range(most), bounds=lambda b, k: (0, b.exists[k]))
    b.are_away = Constraint(expr=sum(b.granted.values()) <= sum(b.wished[t] * m.away[t] for t in m.weeks))
    m.refused = Expression(
        expr=sum((1 + EVENNESS * (1 - k / most)) * (b.exists[k] - b.granted[k]) for k in range(most))
    )


def missed_hours(m: ConcreteModel, b: Any) -> None:
    """The hours of the team's timetable that a member who is away does not work."""
    parameters(b, "low high", m.weeks)
    m.missed = Var(m.weeks, bounds=lambda m, t: (0, b.high[t]))
    b.at_least = Constraint(m.weeks, rule=lambda b, t: m.missed[t] >= b.low[t] * m.away[t])
    b.at_most = Constraint(m.weeks, rule=lambda b, t: m.missed[t] <= b.high[t] * m.away[t])


def parts(solve: Solve) -> Iterator[Part]:
    year, low = solve.year, solve.reach.low
    if (unplaced := year.unplaced) is None:
        return
    free = unplaced.free
    nothing = np.where(free, 0.0, np.inf)
    data = {"count": unplaced.count, "has_minimum": free & (low > 0)}
    at_work = Rung(nothing, nothing, np.where(free, low, -np.inf))
    yield Part(weeks_away, data, (), "holiday", {"at_work": at_work})
    had = booked_weeks(year) | proposed_in(year)
    for k, (window, runs) in enumerate(zip(windows_of(year), unplaced.runs, strict=True)):
        for run in np.unique(runs[(runs > 0) & (unplaced.count > 0)]).tolist():
            needs = (runs == run) & (unplaced.count > 0)
            yield _run(window.weeks & (had | free) & needs[:, None], free, run, f"window_{k}_{run}")
    if solve.aim.goal == "wishes":
        yield _wishes(wished_weeks(year) & free, unplaced.count)
    if year.teams is not None:
        ends = {"low": low * free, "high": solve.reach.high * free}
        yield Part(missed_hours, ends, (), "timetable")


def _run(room: Flags, free: Flags, run: int, block: str) -> Part:
    may_start = np.pad(running_sums(room, run) == run, ((0, 0), (0, run - 1)))
    data = {"needs": may_start.any(axis=1), "may_start": may_start, "to_place": room & free}
    return Part(in_a_row, data, (run,), block)


def _wishes(wished: Flags, count: Integers) -> Part:
    possible = np.minimum(wished.sum(axis=1), count)
    most = max(int(possible.max()), 1)
    return Part(wishes, {"wished": wished, "exists": np.arange(most) < possible[:, None]}, (most,), "wishes")
