"""The hours of each window lie between a floor and a cap."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pyomo.core import ConcreteModel, Constraint

from xl_annual.algebra.part import Part, Solve
from xl_annual.algebra.stencil import parameters
from xl_annual.algebra.weeks import if_away
from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats, snapped
from xl_annual.domain.steps import Step, by_row, sum_down, sum_up
from xl_annual.domain.year import Year
from xl_annual.rules.averages.terms import Average, averages_of

Total = Callable[[Floats | Flags], Floats]


def windows(m: ConcreteModel, b: Any, span: int, stride: tuple[int, ...]) -> None:
    """The hours of the window that starts in a week are at most its cap. A floor is a cap on their negative.

    Leave stretches a window, so `holds` picks its weeks from the next `span`.
    """
    parameters(b, "holds", stride, range(span))
    parameters(b, "cap", stride)
    holiday = if_away(m, b, "when_away", stride, range(span))

    def rule(b: Any, start: int) -> object:
        ahead = range(min(span, len(m.weeks) - start))
        held = (b.holds[start, k] * m.hours[start + k] + holiday(start + k, start, k) for k in ahead)
        return sum(held) <= b.cap[start]

    b.window = Constraint(stride, rule=rule)


def parts(solve: Solve) -> Iterator[Part]:
    for n, average in enumerate(averages_of(solve.year)):
        starts, member = _members(solve.year, average)
        if not member.any():
            continue

        def total(values: Floats | Flags, starts: list[int] = starts, member: Floats = member) -> Floats:
            ahead = _ahead(np.where(np.isnan(values), 0.0, values), member.shape[2])[:, starts]
            return np.einsum("itk,itk->it", member, ahead)

        sides = []
        if not np.isnan(average.highest).all():
            sides.append((1, _caps(solve, average, total), solve.weeks.high))
        if not np.isnan([average.lowest, average.lowest_total]).all():
            sides.append((-1, -_floors(solve, average, total), solve.weeks.low))
        for sign, cap, furthest in sides:
            binds = member.any(axis=2) & (sign * total(furthest) > cap)
            data = {"holds": sign * member * binds[:, :, None], "cap": np.where(binds, cap, 0.0)}
            if solve.year.unplaced:
                away = _when_away(solve, average, sign, starts, member.shape[2], cap, total)
                data["when_away"] = away * member * binds[:, :, None]
            yield Part(windows, data, (member.shape[2], tuple(starts)), f"average_{n}_{sign + 1}")


def _when_away(
    solve: Solve, average: Average, sign: int, starts: list[int], span: int, cap: Floats, total: Total
) -> Floats:
    """What a week away counts as, in place of its hours: as much as every plan that has it allows."""
    year, reach = solve.year, solve.reach
    pace = np.nan_to_num(year.attendance.share * average.highest if sign > 0 else _pace(year, average))
    assert year.unplaced is not None
    if year.unplaced.steered and average.mode in ("skip", "break"):
        return sign * _ahead(pace, span)[:, starts]
    if average.mode == "break":
        # The window is then not limited.
        spare = total(reach.high)[:, :, None] - _ahead(reach.high, span)[:, starts] if sign > 0 else 0.0
        return np.minimum(cap[:, :, None] - spare, 0.0)
    if average.mode == "skip":
        # Another week takes its place, and may be as short or as long as any.
        further = (pace - reach.low if sign > 0 else reach.high - pace) * average.counts(year)
        pace = pace - sign * np.maximum(further.max(axis=1, keepdims=True), 0.0)
    elif average.mode == "zero" and sign > 0:
        pace = pace - np.nan_to_num(average.highest)
    return sign * _ahead(pace, span)[:, starts]


def _ahead(values: Floats | Flags, span: int) -> Floats:
    return sliding_window_view(np.pad(values.astype(float), ((0, 0), (0, span - 1))), span, axis=1)


def _members(year: Year, average: Average) -> tuple[list[int], Floats]:
    """The weeks in which a window can start, and staff by those by the weeks ahead: 1 if it is in it."""
    counts, length = average.counts(year), average.length
    if average.blocks is not None:
        _, starts, lengths = np.unique(average.blocks, return_index=True, return_counts=True)
        span = int(lengths.max())
        return starts.tolist(), _ahead(counts, span)[:, starts] * (np.arange(span) < lengths[:, None])
    short = average.has_too_few_weeks(year) & average.short_spans
    span = min(length, year.problem.weeks)
    for at in map(np.flatnonzero, counts if average.mode == "skip" else ()):
        if size := min(length, len(at)) * (len(at) >= length or average.short_spans):
            span = max(span, int((at[size - 1 :] - at[: len(at) - size + 1]).max()) + 1)
    member = _ahead(counts, span)
    if average.mode == "skip":
        member = member * (member.cumsum(axis=2) <= length)
    wanted = np.where(short, counts.sum(axis=1), length)
    whole = counts & (member.sum(axis=2) == wanted[:, None])
    if year.unplaced and average.mode == "skip":
        whole &= (counts.sum(axis=1) - year.unplaced.count >= length)[:, None]
    return list(range(year.problem.weeks)), member * whole[:, :, None]


def _caps(solve: Solve, average: Average, total: Total) -> Floats:
    year, reach = solve.year, solve.reach
    cap, settled = total(average.size(year) * average.highest), total(year.kept * year.closed)
    could_be_kept = total(reach.bottom) <= cap + SUM_TOLERANCE
    cap = settled + sum_down(cap - settled, _step(year))
    for hours in () if solve.step is not None else (reach.least, year.kept):
        # What the audit would pass must not be proven impossible.
        cap = np.maximum(cap, snapped(cap, total(hours), SUM_TOLERANCE))
    return np.where(could_be_kept & (total(year.closed) > 0), np.maximum(cap, total(reach.least)), cap)


def _pace(year: Year, average: Average) -> Floats:
    length = average.length if average.blocks is None else np.bincount(average.blocks)[average.blocks]
    return year.attendance.share * np.fmax(average.lowest, average.lowest_total / length)


def _step(year: Year) -> Step:
    """A week away moves a window's limit by no whole number of steps."""
    return None if year.unplaced else by_row(year.sum_step)


def _floors(solve: Solve, average: Average, total: Total) -> Floats:
    year, reach, pace = solve.year, solve.reach, _pace(solve.year, average)
    floor, settled = total(pace), total(year.kept * year.closed)
    too_late = (total(reach.top) >= floor - SUM_TOLERANCE) & (total(reach.most) < floor - SUM_TOLERANCE)
    gentle = np.minimum(settled + total(pace * ~year.closed), total(reach.most))
    floor = settled + sum_up(
        np.where(too_late & (total(year.closed) > 0), gentle, floor) - settled, _step(year)
    )
    for hours in () if solve.step is not None else (reach.most, year.kept):
        floor = np.minimum(floor, snapped(floor, total(hours), SUM_TOLERANCE))
    return floor
