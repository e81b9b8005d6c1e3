"""A band is the weeks that are above one rung and not above another."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint

from xl_annual.algebra.ladder import Rung, above, more_than
from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.algebra.weeks import if_away
from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.rules.reach import running_sums
from xl_annual.rules.week_counts.inputs import NEW_STRONG, STRONG
from xl_annual.rules.week_counts.terms import Band, bands_of, longest_rest


def _in_band(m: ConcreteModel, b: Any) -> list[Any]:
    floor, ceiling, holiday = above(m, b, "floor"), above(m, b, "ceiling"), if_away(m, b, "holds_zero")
    return [floor[t] - ceiling[t] - holiday(t) for t in m.weeks]


def fewest_weeks(m: ConcreteModel, b: Any) -> None:
    """At least `Fewest` weeks are in the band."""
    parameters(b, "fewest")
    b.count = Constraint(expr=sum(_in_band(m, b)) >= b.fewest)


def most_weeks(m: ConcreteModel, b: Any) -> None:
    """At most `Most` weeks are in the band."""
    parameters(b, "most")
    b.count = Constraint(expr=sum(_in_band(m, b)) <= b.most)


def most_in_a_row(m: ConcreteModel, b: Any, run: int, rest: int, after_any: bool) -> None:
    """Of any `run` + 1 weeks, at most `run` are in the band. After a run, `rest` weeks are not long."""
    held, starts = _in_band(m, b), range(len(m.weeks) - run)
    parameters(b, "most", starts)
    b.count = Constraint(starts, rule=lambda b, t: sum(held[t : t + run + 1]) <= b.most[t])
    if not rest:
        return
    long, last = above(m, b, "long"), len(m.weeks) - 1
    later = [
        (t, then)
        for t in range(0 if after_any else run - 1, last)
        for then in range(t + 1, min(t + rest, last) + 1)
    ]

    def rule(b: Any, t: int, then: int) -> object:
        ends = held[t] - held[t + 1] if after_any else sum(held[t - run + 1 : t + 1]) - (run - 1)
        return ends + long[then] <= 1

    b.rest = Constraint(later, rule=rule)


def parts(solve: Solve) -> Iterator[Part]:
    for part in _parts(solve):
        # A week away has no hours, but is in no band.
        zero = (part.rungs["floor"].threshold < 0) & (part.rungs["ceiling"].threshold >= 0)
        yield replace(part, data={**part.data, "holds_zero": zero})


def _parts(solve: Solve) -> Iterator[Part]:
    year, bands = solve.year, bands_of(solve.year)
    for n, band in enumerate(bands.values()):
        if band.fewest.any():
            rungs = _rungs(solve, band, band.weeks & (band.fewest > 0)[:, None], 1)
            yield Part(fewest_weeks, {"fewest": _fewest(solve, band)}, (), f"fewest_{n}", rungs, ("count",))
        most = np.minimum(_most(solve, band), year.rations.get(band.key, np.inf))
        if np.isfinite(most).any() and band.weeks.any():
            rungs = _rungs(solve, band, band.weeks & np.isfinite(most)[:, None], -1)
            yield Part(most_weeks, {"most": most}, (), f"most_{n}", rungs, ("count",))
        if band.most_in_a_row and band.most_in_a_row < year.problem.weeks:
            yield _runs(solve, band, band.most_in_a_row, f"runs_{n}")
    if year.replanning and year.has(NEW_STRONG):
        strong, most = bands[STRONG], year.latest(NEW_STRONG, np.inf)
        was_not = strong.weeks & (year.baseline <= strong.above + WEEK_TOLERANCE) & np.isfinite(most)[:, None]
        yield Part(
            most_weeks, {"most": most}, (), "new_strong", _rungs(solve, strong, was_not, -1), ("count",)
        )


def _rungs(solve: Solve, band: Band, weeks: Flags, way: int) -> dict[str, Rung]:
    """`way` is 1 for a rule that gains by a week in the band, and -1 for one that loses."""
    floor, ceiling = (np.where(weeks, edge, np.inf) for edge in band.edges(solve.year, way))
    # The clock's tolerance may leave a narrow band with no hours at all.
    floor = np.minimum(floor, ceiling)
    return {
        "floor": more_than(solve.year, floor, both_ways=way > 0),
        "ceiling": more_than(solve.year, ceiling, both_ways=way < 0),
    }


def _fewest(solve: Solve, band: Band) -> Floats:
    """What the closed weeks have used up cannot be asked of the open ones."""
    year, reach = solve.year, solve.reach
    ever, still = (
        band.may_hold(year, hours).sum(axis=1)
        for hours in ((reach.low, reach.high), (reach.least, reach.most))
    )
    fewest = np.where(ever >= band.fewest, np.minimum(band.fewest, still), band.fewest)
    return np.minimum(fewest, band.weeks.sum(axis=1) - year.unplaced.count) if year.unplaced else fewest


def _most(solve: Solve, band: Band) -> Floats:
    year, reach = solve.year, solve.reach
    ever, still = (
        band.must_hold(year, hours).sum(axis=1)
        for hours in ((reach.low, reach.high), (reach.least, reach.most))
    )
    return np.where(ever <= band.most, np.maximum(band.most, still), band.most)


def _runs(solve: Solve, band: Band, run: int, block: str) -> Part:
    year, reach, row = solve.year, solve.reach, band.row
    ever, still = (
        running_sums(band.must_hold(year, hours), run + 1)
        for hours in ((reach.low, reach.high), (reach.least, reach.most))
    )
    rungs, rest = _rungs(solve, band, band.weeks, -1), int((row and row["Then weeks"]) or 0)
    if row and rest:
        longest, applies = longest_rest(year, band, row, reach), year.is_open & year.under(row)
        if band.rests_after_any_run:
            # A week in the band may put the rest off, so this rule can gain by it too.
            rungs["floor"] = more_than(year, rungs["floor"].threshold, both_ways=True)
        rungs["long"] = more_than(year, np.where(applies, longest, np.inf))
    most = np.where(ever <= run, np.maximum(run, still), run)
    return Part(
        most_in_a_row,
        {"most": most},
        (run, rest, band.rests_after_any_run),
        block,
        rungs,
        ("count", "rest") if rest else ("count",),
    )
