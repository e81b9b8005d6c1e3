"""The fewest and the most hours that each week can have, and counts of weeks for part of a year."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.year import Year

Range = tuple[Floats, Floats]

LONG_ABSENCE = 4  # whole weeks in a row


@dataclass(frozen=True, eq=False)
class Reach:
    """Staff by weeks, before any limit on changes.

    A breach is settled when the rule could have been kept with the whole year open, the closed weeks have
    put that out of reach, and the open weeks add as little as they can.
    """

    # Were the week open. Closed weeks need not be on the step, so sums are judged by the first pair.
    bottom: Floats
    top: Floats
    low: Floats  # on the step
    high: Floats
    # As things stand: a closed week has its settled hours.
    least: Floats
    most: Floats


def part_under(year: Year, weeks: Flags) -> Floats:
    """The part of the year in which each person is employed, in these weeks."""
    employed = year.attendance.employed
    return year.span * (employed & weeks).sum(axis=1) / np.maximum(employed.sum(axis=1), 1)


def prorated_up(most: Floats | float, span: Floats) -> Floats:
    return np.where(span > 0, np.ceil(most * np.maximum(span, 1e-12) - 1e-9), np.inf)


def prorated_down(year: Year, fewest: Floats | float, weeks: Flags) -> Floats:
    """For the weeks not employed and for long absence. No absence makes the count unreachable."""
    present = year.attendance
    away = (present.share == 0) & (present.absent > 0) & weeks
    lost = np.zeros(len(away))
    for i in np.flatnonzero(away.sum(axis=1) >= LONG_ABSENCE):
        # Holiday does not end a spell; a day at work does.
        spells = np.bincount(np.cumsum(present.share[i] > 0), away[i])
        lost[i] = spells[spells >= LONG_ABSENCE].sum()
    due = np.floor(fewest * np.maximum(part_under(year, weeks) - lost / year.problem.weeks, 0.0) + 1e-9)
    had_room = (np.isclose(present.share + present.absent, 1) & weeks).sum(axis=1) >= due
    return np.where(had_room, np.minimum(due, ((present.share == 1) & weeks).sum(axis=1)), due)


def running_sums(values: Floats | Flags, length: int) -> Floats:
    """The sum of each `length` columns in a row. A row that is too short has none."""
    totals = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=totals[:, 1:])
    return totals[:, length:] - totals[:, :-length]


def as_settled(year: Year, hours: Floats) -> tuple[tuple[bool, Flags], ...]:
    """The weeks in which a breach of a rule on one week is settled, and the others."""
    settled = year.closed & (np.abs(hours - year.kept) <= WEEK_TOLERANCE)
    return (True, settled), (False, ~settled)
