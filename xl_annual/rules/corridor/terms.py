"""Each week's corridor."""

import numpy as np

from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.year import Year
from xl_annual.rules.corridor.inputs import CORRIDOR
from xl_annual.rules.reach import Range


def corridor_of(year: Year) -> Range:
    """NaN for those who have none."""
    mean, width = (
        year.attendance.mean_week * year.attendance.share,
        year.weekly(CORRIDOR.name, np.nan, scaled=False),
    )
    low, high = mean * (1 - width), mean * (1 + width)
    if (step := year.step) is None:
        return low, high
    part, first, last = year.attendance.share < 1, step_up(low, step), step_down(high, step)
    # A day lost since publication rounds the week either way, and that must be no breach.
    published = np.where(
        part & (year.baseline > low - step) & (year.baseline < high + step), year.baseline, low
    )
    # Nor may a short part week be left with no hours at all.
    empty = part & (first > last)
    return np.where(empty, last, np.minimum(low, published)), np.where(
        empty, first, np.maximum(high, published)
    )


def narrow(year: Year, hours: Range) -> Range:
    if not year.has(CORRIDOR.name):
        return hours
    (low, high), step = corridor_of(year), year.step
    return np.fmax(hours[0], step_up(low, step)), np.fmin(hours[1], step_down(high, step))
