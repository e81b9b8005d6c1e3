"""How ragged a plan's weeks are."""

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.year import Year

# The width of each band of a jump, and what an hour in it weighs. The last is wider than any week.
BANDS = ((1.0, 1.0), (1.0, 2.0), (2.0, 3.0), (4.0, 5.0), (1000.0, 15.0))


def links(year: Year) -> tuple[Floats, Floats]:
    """What to multiply each open week and the week before by, to compare them over the same days."""
    weight = year.attendance.weight
    before = np.pad(weight[:, :-1], ((0, 0), (1, 0)))
    common = np.minimum(weight, before) * ~year.closed
    return common / np.maximum(weight, 1e-9), common / np.maximum(before, 1e-9)


def raggedness(year: Year, hours: Floats) -> float:
    """The jumps from week to week, added up with large ones weighing more."""
    this_week, week_before = links(year)
    return float(weighed(this_week * hours - week_before * np.roll(hours, 1, axis=1)).sum())


def weighed(jumps: Floats) -> Floats:
    left, weights = np.abs(jumps), np.zeros(jumps.shape)
    for width, weight in BANDS:
        weights += weight * np.minimum(left, width)
        left = np.maximum(left - width, 0.0)
    return weights
