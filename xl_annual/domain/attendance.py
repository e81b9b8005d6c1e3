"""Who can work how much of each week, and what their absence is credited."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class Unplaced:
    """Weeks of holiday that are still to choose."""

    free: Flags  # staff by weeks
    count: Integers  # for each employee
    runs: tuple[Integers, ...]  # for each window and employee: the weeks in a row to be had in it
    steered: bool = False  # a week away eases no average. That chooses better weeks, and proves nothing.
    held: Floats | None = None  # members' hours were they not away, with NaN where a timetable is free


@dataclass(frozen=True, eq=False)
class Attendance:
    """Staff by weeks, unless a field says otherwise."""

    employed: Flags
    share: Floats  # of the week's working days that are left: 0 is leave, 1 a whole week
    absent: Floats  # share of the week lost to absence other than holiday
    as_planned: Floats  # the part of `absent` that earns the published hours
    holiday: Floats  # share of the week that is booked against the entitlement
    public: Floats  # and that public holidays take
    credited: Floats
    mean_week: Floats  # of the contract in force
    expected: Floats  # the contract's hours, spread evenly over the days that are not holiday
    size: Floats  # of the contract in force, against the person's first
    mix: Floats  # staff by contracts by weeks: each one's part in the week. They add up to 1.
    annual: Floats  # staff by contracts
    span: Floats  # staff by contracts: the part of the year
    days: Floats  # for each employee: working days a week, under their first contract
    leaving: Flags  # for each employee: gone before the year ends

    @property
    def weight(self) -> Floats:
        """Hours that are even over the year are in proportion to this."""
        return self.share * self.size

    def of_most_days(self, values: NDArray[Any]) -> NDArray[Any]:
        """From a value for each contract to that of each week's main one."""
        return np.take_along_axis(values, self.mix.argmax(axis=1), axis=1)

    def blended(self, values: Floats) -> Floats:
        """From a figure for each contract to one for each week, day by day."""
        return (np.where(self.mix > 0, values[:, :, None], 0.0) * self.mix).sum(axis=1)
