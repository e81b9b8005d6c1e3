"""What can be read off one row of hours, or many rows at once.

NaN is leave. `share` is the part of each week that can be worked, for rows that have part weeks.
"""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.settings import ChangeMeasure, LeaveInAverage


def strong_weeks(hours: Floats, strong_week_hours: Floats | float, share: Floats | float = 1.0) -> Flags:
    return (hours > strong_week_hours + WEEK_TOLERANCE) & (share == 1)


def weak_weeks(hours: Floats, weak_week_hours: Floats | float, share: Floats | float = 1.0) -> Flags:
    return (hours <= weak_week_hours + WEEK_TOLERANCE) & (share == 1)


def change(
    moves: Floats, measure: ChangeMeasure, *, increase_weight: float = 1.0, tolerance: float = 0.0
) -> Floats:
    """The change in each row of `moves`, which are new hours minus previous hours."""
    moves = np.nan_to_num(moves)
    if measure == "weeks":
        return changed_weeks(moves, tolerance).sum(axis=-1).astype(float)
    weight = increase_weight if measure == "weighted hours" else 1.0
    return np.where(moves > 0, weight * moves, np.abs(moves)).sum(axis=-1)


def changed_weeks(moves: Floats, tolerance: float) -> Flags:
    return np.abs(moves) > tolerance + WEEK_TOLERANCE


def running_sums(values: Floats | Flags, length: int) -> Floats:
    """The sum of each `length` columns in a row. A row that is too short has none."""
    totals = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=totals[:, 1:])
    return totals[:, length:] - totals[:, :-length]


@dataclass(frozen=True, eq=False)
class Windows:
    """The windows of a rolling average. `limited` and `size` are rows by windows."""

    length: int
    order: Integers  # each row's week columns, in the order that its windows run over them
    limited: Flags
    size: Floats  # the weeks to average over: `length`, less the days off in part weeks
    full_time: Floats  # the same, each week scaled by its FTE

    def sums(self, hours: Floats) -> Floats:
        return running_sums(np.take_along_axis(hours, self.order, axis=1), self.length)

    def columns(self, row: int, window: int) -> Integers:
        return self.order[row, window : window + self.length]


def rolling_windows(
    share: Floats, length: int, mode: LeaveInAverage, employed: Flags, fte: Floats | float = 1.0
) -> Windows:
    working = share > 0
    if mode == "skip":
        order = np.argsort(~working, axis=1, kind="stable")
    else:
        order = np.broadcast_to(np.arange(share.shape[1]), share.shape)
    allowed = np.take_along_axis(employed if mode == "zero" else working, order, axis=1)
    size = np.where(working, share, 1.0)
    sizes = (running_sums(np.take_along_axis(each, order, axis=1), length) for each in (size, size * fte))
    return Windows(length, order, running_sums(allowed, length) == length, *sizes)


def worst_rolling_average(hours: Floats, length: int, mode: LeaveInAverage = "skip") -> float | None:
    """The highest average in one row of whole weeks, or None when no window is limited."""
    row = np.atleast_2d(hours)
    windows = rolling_windows(1.0 - np.isnan(row), length, mode, np.ones(row.shape, dtype=bool))
    averages = (windows.sums(np.nan_to_num(row)) / windows.size)[windows.limited]
    return float(averages.max()) if averages.size else None
