"""Forecasts each past year from the years before it, to see how far the method would have been out."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.forecasting.method import project
from xl_annual.forecasting.record import YEAR, Record

MOST_YEARS = 10


@dataclass(frozen=True, eq=False)
class Trial:
    """Weeks by tasks, in hours. All are NaN where a week cannot be compared."""

    starts: Integers
    came: Floats
    forecast: Floats
    year_before: Floats  # what repeating the latest year would have said

    @property
    def weeks(self) -> int:
        return int((~np.isnan(self.came)).any(axis=1).sum())

    @property
    def total_error(self) -> float:
        """Above 0, the forecast was too high."""
        return float(np.nansum(self.forecast) / np.nansum(self.came) - 1)

    def weekly_error(self, guess: Floats) -> float:
        """The hours by which each task's weeks were missed, either way, as a share of those that came."""
        return float(np.nansum(np.abs(guess - self.came)) / np.nansum(self.came))


def trials(record: Record, so_far: int, hours_per_unit: Floats) -> tuple[Trial, ...]:
    """The oldest first. Each knows as many of its weeks as the forecast does, and is judged on the rest."""
    record, found = record.between(-np.inf, record.opens), []
    for back in range(min(record.years, MOST_YEARS), 0, -1):
        starts = record.nearest_weeks(record.starts[:52] - round(back * YEAR))
        # The growth that is expected now says nothing of what would have been expected then.
        then = project(record, starts, starts[0], so_far, growth=0.0)
        came, weight = record.sums(starts)
        ahead = (np.arange(len(starts)) >= so_far)[:, None]
        scale = np.where(ahead & (weight > 0) & ~np.isnan(then.latest), hours_per_unit, np.nan)
        trial = Trial(starts, came * scale, then.rates * weight * scale, then.latest * weight * scale)
        if 2 * trial.weeks > ahead.sum() and np.nansum(trial.came) > 0:
            found.append(trial)
    return tuple(found)
