"""Each person's usual week and pools."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.steps import nearest_step
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.allowed_hours.terms import has_hours
from xl_annual.rules.pools.inputs import FLEXIBLE, POOL, USUAL
from xl_annual.rules.reach import Range, prorated_up


@dataclass(frozen=True, eq=False)
class Pools:
    usual: Floats  # staff by weeks, scaled in a part week
    hours: Floats  # for each employee; inf where there is no limit
    weeks: Floats

    def drawn(self, hours: Floats) -> Floats:
        """Each week's hours above the usual ones."""
        return np.maximum(hours - self.usual, 0.0)

    def must_differ(self, year: Year, hours: Range) -> Flags:
        """The whole weeks that cannot be usual, given their fewest and most hours."""
        slack = year.clock_tolerance + WEEK_TOLERANCE
        outside = (hours[0] > self.usual + slack) | (hours[1] < self.usual - slack)
        return (year.attendance.share == 1) & (
            outside | ~has_hours(year, hours, self.usual - slack, self.usual + slack)
        )


@once_a_year
def pools_of(year: Year) -> Pools | None:
    if not (year.has(POOL) or year.has(FLEXIBLE)):
        return None
    typed, present = year.weekly(USUAL, np.nan), year.attendance
    whole = nearest_step(np.where(np.isnan(typed), present.mean_week, typed), year.whole_step)
    # A part week too is on the step, or working its usual days would draw on the pool.
    usual = nearest_step(whole * present.share, year.step)
    hours = year.yearly(POOL, np.inf) * np.maximum(year.span, 1e-12)
    return Pools(usual, hours, prorated_up(year.yearly(FLEXIBLE, np.inf, scaled=False), year.span))
