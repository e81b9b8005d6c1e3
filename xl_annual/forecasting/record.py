"""History laid out day by day, beside the part of a usual week's work that each day stands for.

Days are ordinals here, since they lie in many years.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from dateutil.relativedelta import relativedelta

from xl_annual.domain.activity import open_days
from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.domain.contracts import by_week
from xl_annual.domain.dates import date_of, days_of_year, flagged
from xl_annual.domain.history import History
from xl_annual.domain.problem import Problem
from xl_annual.domain.public_holidays import between

YEAR = 365.2425
LEAST_OF_A_WEEK = 0.35  # two days in five: fewer say too little about a whole week
NEAR = 21  # days by which a shutdown may move from one year to another
_WEEK = np.arange(7)


@dataclass(frozen=True, eq=False)
class Record:
    """The arrays are days by tasks. They run from `first` to past the end of the plan's year."""

    first: int
    starts: Integers  # of the plan's weeks
    opens: int  # the year's first day
    grid: int  # a day on which one of History's weeks begins
    typed: Floats  # NaN where History says nothing
    activity: Floats  # and where it is left out
    weight: Floats  # a whole week sums to 1; a closed day is 0
    at_work: Floats  # weeks by tasks: the weight of the year's own days
    unmatched: Flags  # weeks in which the firm is closed, though History shows no shutdown near them

    @property
    def years(self) -> int:
        """How many reach back into History."""
        known = np.flatnonzero(~np.isnan(self.typed).all(axis=1))
        return max(int(np.ceil((self.opens - self.first - known[0]) / YEAR)), 0) if len(known) else 0

    def between(self, start: float, stop: float) -> "Record":
        """As if History had only these days."""
        days = self.first + np.arange(len(self.activity))
        return replace(
            self, activity=np.where(((days >= start) & (days < stop))[:, None], self.activity, np.nan)
        )

    def sums(self, starts: Integers) -> tuple[Floats, Floats]:
        """The activity that is known of the seven days from each start, and the weight of those days."""
        at = np.clip(starts[..., None] + _WEEK - self.first, 0, len(self.activity) - 1)
        activity = self.activity[at]
        return np.nansum(activity, axis=-2), (self.weight[at] * ~np.isnan(activity)).sum(axis=-2)

    def rates(self, starts: Integers) -> Floats:
        """What a whole week would have had, or NaN."""
        activity, weight = self.sums(starts)
        return np.where(weight >= LEAST_OF_A_WEEK, activity, np.nan) / np.maximum(weight, LEAST_OF_A_WEEK)

    def nearest_weeks(self, starts: Integers) -> Integers:
        """The starts of History's own weeks, so that no two of them are blended."""
        return starts + (self.grid - starts + 3) % 7 - 3


def same_dates(starts: Integers, years: int) -> Integers:
    """Years by weeks, the latest year first. Every week of a long plan looks back to before it began."""
    days = [date.fromordinal(start) for start in starts.tolist()]
    laps = laps_of(starts).tolist()
    rows = [
        [(day - relativedelta(years=back + lap)).toordinal() for day, lap in zip(days, laps, strict=True)]
        for back in range(1, years + 1)
    ]
    return np.array(rows, int).reshape(years, len(starts))


def laps_of(starts: Integers) -> Integers:
    """The whole years of the plan that lie before each week."""
    return (starts - starts[0]) // 365


def record_of(problem: Problem, history: History) -> Record:
    """`problem` gives only the calendar and the days on which the firm is open."""
    settings, weeks = problem.settings, problem.weeks
    zero, year = date_of(settings, 0).toordinal(), days_of_year(settings, weeks)
    starts, rows = zero + 7 * np.arange(weeks), np.array([day.toordinal() for day in history.days])
    grid = int(rows[0]) if history.period == "ISO week" else zero
    # A blank week at each end stands for every day beyond.
    first = grid + 7 * ((min(rows[0], zero) - grid) // 7 - 1)
    days = np.arange(first, first + 7 * ((max(rows[-1], starts[-1] + 6) - first) // 7 + 2))
    is_open, holiday = open_days(problem), _public_holidays(settings.public_holidays, days)
    left_out = np.zeros(len(days), bool)
    for start, end in history.left_out:
        left_out |= (days >= start.toordinal()) & (days <= end.toordinal())
    if history.period == "day":
        typed = _by_day(history.figures, rows - first, len(days))
        weight = _weekday_weights(np.where((left_out | holiday)[:, None], np.nan, typed)) * ~holiday[:, None]
    else:
        weekdays = np.roll(is_open.reshape(-1, 7).any(axis=0), (zero - first) % 7)
        weight = np.tile(weekdays / max(weekdays.sum(), 1), len(days) // 7) * ~holiday
        typed = _by_week(history.figures, (rows - first) // 7, weight)
        weight, left_out = np.outer(weight, np.ones(typed.shape[1])), np.repeat(by_week(left_out) > 0, 7)
    own = weight[zero - first :][: 7 * weeks] * flagged(year, weeks)[:, None]
    activity, at_work = np.where(left_out[:, None], np.nan, typed), by_week(own.T).T
    closed = (by_week(is_open) == 0) & at_work.any(axis=1)
    record = Record(first, starts, zero + year.start, grid, typed, activity, weight, at_work, closed)
    return _with_shutdowns(record)


def _public_holidays(region: str | None, days: Integers) -> Flags:
    found: list[int] = []
    if region is not None:
        with suppress(LookupError):
            closures = between(region, date.fromordinal(days[0]), date.fromordinal(days[-1]))
            found = [closure.start.toordinal() for closure in closures if isinstance(closure.start, date)]
    return np.isin(days, found)


def _by_day(figures: Floats, rows: Integers, length: int) -> Floats:
    """As in Demand, a day with no row had no activity, if its week has others."""
    day = np.arange(length)
    typed = np.full((length, figures.shape[1]), np.nan)
    typed[rows] = figures
    in_use = np.repeat(by_week(~np.isnan(typed.T)).T > 0, 7, axis=0)
    missing = (day > rows[0]) & (day < rows[-1]) & ~np.isin(day, rows)
    return np.where(in_use & missing[:, None], 0.0, typed)


def _weekday_weights(activity: Floats) -> Floats:
    weeks = activity.reshape(-1, 7, activity.shape[1])
    means = np.nansum(weeks, axis=0) / np.maximum((~np.isnan(weeks)).sum(axis=0), 1)
    means = np.where(means.any(axis=0), means, 1.0)
    return np.tile(means / means.sum(axis=0), (len(weeks), 1))


def _by_week(figures: Floats, rows: Integers, weight: Floats) -> Floats:
    """A week's figure is spread over its open days."""
    weekly, share = np.full((len(weight) // 7, figures.shape[1]), np.nan), weight.reshape(-1, 7)
    weekly[rows] = figures
    share = np.where(share.any(axis=1, keepdims=True), share, 1.0)
    return np.repeat(weekly, 7, axis=0) * (share / share.sum(axis=1, keepdims=True)).reshape(-1, 1)


def _with_shutdowns(record: Record) -> Record:
    """An empty week of History near a closed week of the plan was that year's shutdown, not a quiet week."""
    if not record.unmatched.any():
        return record
    weekly = by_week(np.nan_to_num(record.typed).sum(axis=1))
    begins, busy = record.first + 7 * np.arange(len(weekly)), np.flatnonzero(weekly)
    empty = (weekly == 0) & (begins < record.opens)
    empty[: busy[0] if len(busy) else None] = empty[busy[-1] if len(busy) else 0 :] = False
    # Of a longer gap in History, no week was a shutdown.
    empty &= np.convolve(weekly > 0, np.ones(2 * NEAR // 7 + 1), "same") > 0
    like = same_dates(record.starts, record.years)
    near = (np.abs(like[..., None] - begins) <= NEAR).any(axis=0) & empty & record.unmatched[:, None]
    return replace(
        record,
        weight=record.weight * ~np.repeat(near.any(axis=0), 7)[:, None],
        at_work=record.at_work * ~near.any(axis=1, keepdims=True),
        unmatched=record.unmatched & ~near.any(axis=1),
    )
