"""Every average in force, whether a row or the shorthand states it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.domain.dates import months_of_weeks
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.averages.inputs import AVERAGE, AVERAGES, LEAVE, LENGTH, MONTHS


@dataclass(frozen=True, eq=False)
class Average:
    """Arrays are staff by weeks. A bound that is not set is NaN."""

    row: RuleRow | None  # None is the shorthand
    weeks: Flags  # in which it applies
    length: int
    mode: str  # how a rolling window meets leave; "" for blocks
    blocks: Integers | None  # a rising number for each week
    lowest: Floats
    highest: Floats
    lowest_total: Floats
    short_spans: bool = False

    @property
    def key(self) -> str:
        return self.row.key if self.row else AVERAGE

    def counts(self, year: Year) -> Flags:
        """The weeks that a window may hold."""
        present = year.attendance
        return self.weeks & (present.employed if self.mode in ("zero", "") else present.share > 0)

    def has_too_few_weeks(self, year: Year) -> Flags:
        """Those who work, but have no room for one rolling window."""
        span = self.weeks & (year.attendance.share > 0 if self.mode == "skip" else year.attendance.employed)
        return self.counts(year).any(axis=1) & (span.sum(axis=1) < self.length) & bool(self.mode)

    def size(self, year: Year) -> Floats:
        """What each week adds to the weeks that `highest` is multiplied by."""
        share = year.attendance.share
        return np.where(share > 0, share, 1.0) if self.mode == "zero" else share


@once_a_year
def averages_of(year: Year) -> list[Average]:
    return [
        *_shorthand(year),
        *(average for row in year.rows(AVERAGES.name) for average in _of_row(year, row)),
    ]


def _shorthand(year: Year) -> Iterator[Average]:
    if not year.has(AVERAGE):
        return
    highest, lengths = year.weekly(AVERAGE, np.nan), year.by_main_contract(LENGTH, 0)
    unset = np.full(highest.shape, np.nan)
    for length in np.unique(lengths[lengths > 0]).tolist():
        for mode, weeks in _by_mode(year, (lengths == length) & ~np.isnan(highest)):
            yield Average(None, weeks, int(length), mode, None, unset, highest, unset)


def _of_row(year: Year, row: RuleRow) -> Iterator[Average]:
    bounds = [year.hours_of(row, column, np.nan) for column in ("Lowest", "Highest", "Lowest total")]
    length, count = int(row["Weeks"] or 0), year.problem.weeks
    if row["Kind"] in (None, "rolling"):
        for mode, weeks in _by_mode(year, year.under(row)):
            yield Average(
                row, weeks, length, mode, None, bounds[0], bounds[1], bounds[2], bool(row["Short spans"])
            )
    else:
        blocks = (
            np.arange(count) // length
            if row["Kind"] == "fixed"
            else months_of_weeks(year.problem.settings, count) // MONTHS[row["Kind"]]
        )
        yield Average(row, year.under(row), length, "", blocks, bounds[0], bounds[1], bounds[2])


def _by_mode(year: Year, weeks: Flags) -> Iterator[tuple[str, Flags]]:
    modes = year.latest(LEAVE, "skip")
    for mode in np.unique(modes[weeks.any(axis=1)]).tolist():
        yield mode, weeks & (modes == mode)[:, None]
