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
    return mean * (1 - width), mean * (1 + width)


def narrow(year: Year, hours: Range) -> Range:
    if not year.has(CORRIDOR.name):
        return hours
    (low, high), step = corridor_of(year), year.problem.settings.hours_step
    return np.fmax(hours[0], step_up(low, step)), np.fmin(hours[1], step_down(high, step))
