"""Which open weeks each row of the table takes."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.dates import months_of_weeks
from xl_annual.domain.settings import APPLIES_TO, RuleRow
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.notice.inputs import MOST, NOTICE, SCALE


@dataclass(frozen=True, eq=False)
class Tier:
    row: RuleRow
    weeks: Flags  # staff by weeks; a forced change is in none
    free_up_to: Floats  # hours that are added below these cost nothing
    most: float


@once_a_year
def tiers_of(year: Year) -> list[Tier]:
    """A row whose limit is turned off keeps its weeks, which would else go to the next row."""
    distance, taken, tiers = np.arange(year.problem.weeks) + 1 - year.past_weeks, dict[object, Flags](), []
    rows = year.problem.settings.rows(NOTICE.name) if year.replanning else []
    for row in sorted(rows, key=lambda row: (row["Within"], row[APPLIES_TO] is None)):
        weeks = year.counted & year.under(row) & (distance <= row["Within"])
        if row["Published up to"] is not None:
            short = year.baseline <= year.hours_of(row, "Published up to", 0.0) + WEEK_TOLERANCE
            weeks &= short & (year.attendance.share == 1)
        scale = tuple(row[column] for column in SCALE)
        earlier = taken.get(scale, np.zeros(weeks.shape, bool))
        taken[scale] = earlier | weeks
        free = np.fmax(year.baseline, year.hours_of(row, "Added above", 0.0))
        tiers.append(
            Tier(
                row, weeks & ~earlier, free, np.inf if row[MOST] is None or row.key in year.off else row[MOST]
            )
        )
    return tiers


def months_of(year: Year) -> Integers:
    """Each week's month, counted from 0."""
    months = months_of_weeks(year.problem.settings, year.problem.weeks)
    return months - months[0]
