"""Past activity, in the units that Demand is typed in."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from xl_annual.domain.arrays import Floats

GROWTH, LEAVES_OUT = "ForecastGrowth", "ForecastLeavesOut"

Span = tuple[date, date]  # both ends included


@dataclass(frozen=True, eq=False)
class History:
    """A `week` is the plan's week that holds the row's day. An `ISO week` begins on it."""

    period: Literal["day", "week", "ISO week"]
    days: tuple[date, ...]  # one for each row, in order of time
    figures: Floats  # rows by tasks; NaN is not known
    left_out: tuple[Span, ...] = ()


def iso_week(day: date) -> str:
    year, week, _ = day.isocalendar()
    return f"{year}-W{week:02}"
