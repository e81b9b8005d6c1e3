"""Ties the plan's weeks to the calendar. Days are counted from 0 at the first day of week 1."""

from datetime import date, datetime, timedelta

import numpy as np

from xl_annual.domain.arrays import Flags, Integers
from xl_annual.domain.problem import Moment
from xl_annual.domain.settings import Settings
from xl_annual.languages import ENGLISH, language, written_date

# As the code has them. A user sees them through `term`.
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SHORT_WEEKDAYS = tuple(day[:3] for day in WEEKDAYS)


def origin(settings: Settings) -> date | None:
    """The first day of week 1. With `YearEnd`, that may be before the year begins."""
    start = settings.year_start
    if start is None or settings.year_end is None:
        return start
    return start - timedelta((start.weekday() - WEEKDAYS.index(settings.week_starts_on)) % 7)


def weeks_in_year(settings: Settings) -> int | None:
    """None without `YearEnd`: the rows of `Demand` then say."""
    return None if settings.year_end is None else day_of(settings, settings.year_end) // 7 + 1


def plain_date(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def day_of(settings: Settings, moment: Moment, *, last: bool = False) -> int:
    """Of a week, its first day or its `last`."""
    if not isinstance(moment, date):
        return 7 * (moment - 1) + 6 * last
    if (zero := origin(settings)) is None:
        raise ValueError("Dates need YearStart.")
    return (plain_date(moment) - zero).days


def date_of(settings: Settings, day: int) -> date:
    if (zero := origin(settings)) is None:
        raise ValueError("Dates need YearStart.")
    return zero + timedelta(int(day))


def days_of_year(settings: Settings, weeks: int) -> range:
    if settings.year_start is None or settings.year_end is None:
        return range(7 * weeks)
    return range(day_of(settings, settings.year_start), day_of(settings, settings.year_end) + 1)


def days_between(settings: Settings, weeks: int, start: Moment | None, end: Moment | None) -> range:
    """The days of the year from `start` to `end`, both included. None is the year's own end."""
    year = days_of_year(settings, weeks)
    first = year.start if start is None else max(day_of(settings, start), year.start)
    stop = year.stop if end is None else min(day_of(settings, end, last=True) + 1, year.stop)
    return range(first, max(stop, first))


def flagged(days: range, weeks: int) -> Flags:
    number = np.arange(7 * weeks)
    return (number >= days.start) & (number < days.stop)


def weeks_between(settings: Settings, weeks: int, start: Moment, end: Moment) -> Flags:
    """The weeks whose fourth day lies from `start` to `end` or, if none does, the week of `start`."""
    first, last = day_of(settings, start), day_of(settings, end, last=True)
    middle = 7 * np.arange(weeks) + 3
    inside = (middle >= first) & (middle <= last)
    return inside if inside.any() else np.arange(weeks) == first // 7


def weekdays(settings: Settings, days: range) -> Integers:
    """0 is Monday."""
    zero = origin(settings)
    return (np.arange(days.start, days.stop) + (zero.weekday() if zero else 0)) % 7


def week_start(settings: Settings, week: int) -> date:
    return date_of(settings, 7 * (week - 1))


def calendar_week(settings: Settings, week: int) -> int:
    """The ISO week that holds most of the plan's week."""
    return (week_start(settings, week) + timedelta(3)).isocalendar().week


def months_of_weeks(settings: Settings, weeks: int) -> Integers:
    """A rising number for each week's month: that of its fourth day, or the nearest day of the year."""
    year = days_of_year(settings, weeks)
    days = (date_of(settings, min(max(7 * t + 3, year[0]), year[-1])) for t in range(weeks))
    return np.array([12 * day.year + day.month - 1 for day in days])


def date_in_words(day: date) -> str:
    return written_date(day, "yMMMd")


def date_in_digits(day: date) -> str:
    return str(day) if language() == ENGLISH else written_date(day, "yMMdd")
