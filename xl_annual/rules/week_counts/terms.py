"""Every band in force, whether a row or the shorthand states it."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.allowed_hours.terms import has_hours
from xl_annual.rules.reach import Range, Reach, part_under, prorated_down, prorated_up, running_sums
from xl_annual.rules.week_counts.inputs import STRONG, STRONG_HOURS, WEAK, WEAK_HOURS, WEEK_COUNTS


@dataclass(frozen=True, eq=False)
class Band:
    """The whole working weeks with above < hours <= up_to. Those three arrays are staff by weeks."""

    key: str
    row: RuleRow | None  # None is the shorthand
    weeks: Flags
    above: Floats
    up_to: Floats
    fewest: Floats  # for each employee, prorated
    most: Floats

    @property
    def most_in_a_row(self) -> int | None:
        return (
            None if self.row is None or self.row["Most in a row"] is None else int(self.row["Most in a row"])
        )

    @property
    def rests_after_any_run(self) -> bool:
        return self.row is not None and self.row["Then after"] == "any run"

    def edges(self, year: Year, way: int) -> Range:
        """A past week within the clock's tolerance of an edge is in the band if `way` is 1, and out if -1."""
        return self.above - way * year.clock_tolerance, self.up_to + way * year.clock_tolerance

    def may_hold(self, year: Year, hours: Range) -> Flags:
        """The weeks that can count toward `fewest`, given their fewest and most hours."""
        above, up_to = self.edges(year, 1)
        weeks = self.weeks & (hours[1] > above + WEEK_TOLERANCE) & (hours[0] <= up_to + WEEK_TOLERANCE)
        # A band with two sides can fall between two steps, or two timetables.
        return weeks & has_hours(year, hours, above + 2 * WEEK_TOLERANCE, up_to) if self.row else weeks

    def must_hold(self, year: Year, hours: Range) -> Flags:
        """And those that cannot but count toward `most`."""
        above, up_to = self.edges(year, -1)
        return self.weeks & (hours[0] > above + WEEK_TOLERANCE) & (hours[1] <= up_to + WEEK_TOLERANCE)


def resting(year: Year, band: Band, row: RuleRow, held: Flags) -> Flags:
    """The weeks that must be short, after these weeks in the band."""
    run, rest = int(row["Most in a row"]), int(row["Then weeks"])
    if band.rests_after_any_run:
        ended = np.pad(held[:, :-1] & ~held[:, 1:], ((0, 0), (rest, 0)))
    else:
        ended = np.pad(running_sums(held, run) == run, ((0, 0), (run + rest - 1, 0)))
    return (running_sums(ended, rest)[:, : year.problem.weeks] > 0) & year.under(row)


def longest_rest(year: Year, band: Band, row: RuleRow, reach: Reach) -> Floats:
    """`Then up to`, or a week's fewest hours where closed weeks have put that out of reach."""
    longest = year.hours_of(row, "Then up to", np.inf) * year.attendance.share
    begun = resting(year, band, row, year.closed & band.must_hold(year, (year.kept, year.kept)))
    return np.where(
        begun | (reach.low <= longest + WEEK_TOLERANCE), np.maximum(longest, reach.least), longest
    )


def strong_band(year: Year) -> Band:
    above = year.weekly(STRONG_HOURS, np.inf)
    most = prorated_up(year.yearly(STRONG, np.inf, scaled=False), year.span)
    weeks = (year.attendance.share == 1) & np.isfinite(above)
    return Band(STRONG, None, weeks, above, np.full(above.shape, np.inf), np.zeros(len(above)), most)


def weak_band(year: Year) -> Band:
    up_to = year.weekly(WEAK_HOURS, -np.inf)
    fewest = prorated_down(year, year.yearly(WEAK, 0.0, scaled=False), np.ones(up_to.shape, bool))
    weeks = (year.attendance.share == 1) & np.isfinite(up_to)
    return Band(WEAK, None, weeks, np.full(up_to.shape, -np.inf), up_to, fewest, np.full(len(up_to), np.inf))


def band_of(year: Year, row: RuleRow) -> Band:
    under = year.under(row)
    return Band(
        row.key,
        row,
        under & (year.attendance.share == 1),
        year.hours_of(row, "Above", -np.inf),
        year.hours_of(row, "Up to", np.inf),
        prorated_down(year, row["Fewest"] or 0, under),
        prorated_up(np.inf if row["Most"] is None else row["Most"], part_under(year, under)),
    )


@once_a_year
def bands_of(year: Year) -> dict[str, Band]:
    """The shorthand is always among them, if only with no weeks."""
    bands = (weak_band(year), strong_band(year), *(band_of(year, row) for row in year.rows(WEEK_COUNTS.name)))
    return {band.key: band for band in bands}
