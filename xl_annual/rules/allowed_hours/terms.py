"""Each week's allowed spans of hours, and the totals that they can add up to."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.steps import nearest_step, step_at, step_down, step_up
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.allowed_hours.inputs import ALLOWED_HOURS
from xl_annual.rules.overtime.terms import weekly_tiers
from xl_annual.rules.reach import Range

Choice = tuple[tuple[float, float], ...]  # the spans of one week


@dataclass(frozen=True, eq=False)
class Spans:
    """Rows by staff by weeks, from the lowest span up. inf fills the places of rows that do not apply."""

    low: Floats
    high: Floats
    listed: Flags  # staff by weeks: some row applies

    @property
    def gaps(self) -> Range:
        """What lies between each span and the next. inf where nothing does."""
        below, above = np.maximum.accumulate(self.high, axis=0)[:-1], self.low[1:]
        is_gap = np.isfinite(above) & (above > below + WEEK_TOLERANCE)
        return np.where(is_gap, below, np.inf), np.where(is_gap, above, np.inf)


def rows_of(year: Year) -> list[RuleRow]:
    return [] if ALLOWED_HOURS.name in year.off else year.rows(ALLOWED_HOURS.name)


def as_typed(year: Year, row: RuleRow) -> Range:
    return year.hours_of(row, "From", 0.0), year.hours_of(row, "From" if row["To"] is None else "To", 0.0)


@once_a_year
def spans_of(year: Year) -> Spans | None:
    if not (rows := rows_of(year)):
        return None
    applies = np.array([year.under(row) & (year.attendance.share > 0) for row in rows])
    ends = np.array([_on_the_step(year, *as_typed(year, row)) for row in rows]).transpose(1, 0, 2, 3)
    low, high = np.where(applies, ends, np.inf)
    order, count = np.argsort(low, axis=0, kind="stable"), max(applies.sum(axis=0).max(), 1)
    low, high = (np.take_along_axis(end, order, axis=0)[:count] for end in (low, high))
    return Spans(low, high, np.isfinite(low[0]))


def _on_the_step(year: Year, low: Floats, high: Floats) -> Range:
    step, share, terms = year.step, year.attendance.share, year.terms
    if step is None:
        return step_down(low * share, None), step_down(high * share, None)
    middle, bottom, top = (low + high) / 2, terms.min_weekly_hours, terms.max_weekly_hours
    # Rounding must not take a timetable out of the weekly range.
    nearest = nearest_step(middle, full := year.whole_step)
    in_range = (middle >= bottom - WEEK_TOLERANCE) & (middle <= top + WEEK_TOLERANCE)
    nearest = np.where(in_range, np.clip(nearest, step_up(bottom, full), step_down(top, full)), nearest)
    empty = step_up(low, full) > step_down(high, full)
    whole = np.where(empty, nearest, step_up(low, full)), np.where(empty, nearest, step_down(high, full))
    # A day lost since publication scales rounded hours and rounds them either way. That must be no breach.
    near = (year.baseline > whole[0] * share - step) & (year.baseline < whole[1] * share + step)
    near &= ~year.teams.is_member if year.teams else True
    forced = np.where((share < 1) & near, year.baseline, np.nan)
    low = np.where(share < 1, step_up(low * share, step), whole[0])
    high = np.where(share < 1, step_down(high * share, step), whole[1])
    return (
        np.fmin(np.minimum(low, high), step_up(forced, step)),
        np.fmax(np.maximum(low, high), step_down(forced, step)),
    )


def narrow(year: Year, hours: Range) -> Range:
    """Each end of the range moves in to the nearest allowed hours. With none between them, they cross."""
    if (spans := spans_of(year)) is None:
        return hours
    low, high = hours
    lowest = np.where(spans.high >= low - WEEK_TOLERANCE, np.maximum(spans.low, low), np.inf).min(axis=0)
    highest = np.where(spans.low <= high + WEEK_TOLERANCE, np.minimum(spans.high, high), -np.inf).max(axis=0)
    lowest, highest = np.where(np.isinf(lowest), low, lowest), np.where(np.isinf(highest), high, highest)
    return np.where(spans.listed, lowest, low), np.where(spans.listed, highest, high)


def has_hours(year: Year, hours: Range, low: Floats, high: Floats) -> Flags:
    """False where the step or the list leaves a week's range of `hours` none from `low` to `high`."""
    step = year.step
    ends = np.maximum(hours[0], step_up(low, step)), np.minimum(hours[1], step_down(high, step))
    lowest, highest = narrow(year, ends)
    return (hours[0] >= hours[1]) | (
        np.maximum(lowest, ends[0]) <= np.minimum(highest, ends[1]) + WEEK_TOLERANCE
    )


@dataclass(frozen=True, eq=False)
class Totals:
    """The spans in which the sum of one person's open weeks can lie, from the lowest up."""

    low: Floats
    high: Floats
    widest_gap: float
    only_figures: bool = False  # every whole week has timetables, and no span
    in_part: bool = False  # there are part weeks beside those, or team-mates who have other weeks
    with_overtime: bool = False  # some of the choices are overtime by the week
    without_overtime: "Totals | None" = None  # what the others add up to, if every week has one

    def below(self, total: float) -> float | None:
        """The highest that is at most `total`."""
        k = np.searchsorted(self.low, total + SUM_TOLERANCE) - 1
        return None if k < 0 else min(total, float(self.high[k]))

    def above(self, total: float) -> float | None:
        k = np.searchsorted(self.high, total - SUM_TOLERANCE)
        return None if k == len(self.high) else max(total, float(self.low[k]))

    def can_meet(self, *totals: float) -> bool:
        """Overtime by the week does not count toward the hours due, so a choice that has any is no help."""
        plain = self.without_overtime if self.with_overtime else self
        return plain is not None and any(map(plain._holds, totals))

    @property
    def needs_luck(self) -> bool:
        """An exact total hangs on part weeks or on team-mates, which the next day lost would undo."""
        return self.only_figures and self.in_part

    def _holds(self, total: float) -> bool:
        return (found := self.below(total)) is not None and found >= total - SUM_TOLERANCE


@once_a_year
def totals_of(year: Year) -> dict[int, Totals]:
    """For each person who has a list, within their weekly range."""
    if (spans := spans_of(year)) is None:
        return {}
    step, share, terms = year.step, year.attendance.share, year.terms
    bottom, top = (
        step_up(terms.min_weekly_hours * share, step),
        step_down(terms.max_weekly_hours * share, step),
    )
    low = np.where(spans.listed, np.maximum(spans.low, bottom), bottom)
    high = np.where(spans.listed, np.minimum(spans.high, top), top)
    is_open, found = year.is_open, {}
    plain = np.minimum(high, step_down(weekly_tiers(year).above.min(axis=0, initial=np.inf), step))
    with_overtime = ((low <= high) & (plain < high) & is_open).sum(axis=(0, 2))
    spanned = ((high > low + WEEK_TOLERANCE) & is_open & (share == 1)).sum(axis=(0, 2))
    in_part = np.minimum((is_open & (share < 1)).sum(axis=1), (is_open & (share == 1)).sum(axis=1))

    def sums(i: int, up_to: Floats) -> Totals | None:
        ends = np.stack([low[:, i, is_open[i]].T, up_to[:, i, is_open[i]].T], axis=-1)
        weeks = Counter(tuple((a, b) for a, b in week if a <= b) for week in ends.tolist())
        return _sums(tuple(sorted(weeks.items())), step_at(year.sum_step, i) or 0.0) if all(weeks) else None

    for i in np.flatnonzero((spans.listed & is_open).any(axis=1)).tolist():
        if (totals := sums(i, high)) and year.unplaced and year.unplaced.count[i]:
            # Which totals can be made depends on the weeks away, so any may be missed by the widest gap.
            found[i] = Totals(np.zeros(1), np.full(1, np.inf), totals.widest_gap, with_overtime=True)
        elif totals:
            found[i] = replace(
                totals,
                only_figures=not spanned[i],
                in_part=bool(in_part[i] or (year.teams and year.teams.is_member[i].any())),
                with_overtime=bool(with_overtime[i]),
                without_overtime=sums(i, plain) if with_overtime[i] else None,
            )
    return found


@lru_cache(maxsize=4096)
def _sums(weeks: tuple[tuple[Choice, int], ...], step: float) -> Totals:
    low, high, widest = np.zeros(1), np.zeros(1), 0.0
    for choice, count in weeks:
        lows, highs = _joined(np.array(choice)[:, 0], np.array(choice)[:, 1], step)
        widest = max(widest, float((lows[1:] - highs[:-1]).max(initial=0.0)))
        for _ in range(count):
            low, high = _joined(np.add.outer(low, lows).ravel(), np.add.outer(high, highs).ravel(), step)
    return Totals(low.round(7), high.round(7), widest)


def _joined(low: Floats, high: Floats, step: float) -> Range:
    order = np.argsort(low, kind="stable")
    low, high = low[order], np.maximum.accumulate(high[order])
    apart = low[1:] > high[:-1] + step + WEEK_TOLERANCE
    return low[np.r_[True, apart]], high[np.r_[apart, True]]
