"""Reads Demand's first column: which week, day or month each row is."""

import contextlib
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, Literal

from xl_annual.domain.dates import date_of, day_of, days_of_year
from xl_annual.languages import msgid, tr, written_date
from xl_annual.workbook.names import DEMAND, MAX_WEEKS
from xl_annual.workbook.reading.columns import read_column
from xl_annual.workbook.reading.dates import WeekLabel, day_first, moment, month_of
from xl_annual.workbook.reading.lists import question_swapped
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, refusal, shown
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.tables.synonyms import MONTH, ranked
from xl_annual.workbook.reading.text import capitalised, letters
from xl_annual.workbook.reading.weeks import Calendar

Period = Literal["week", "day", "month"]

_DAY = replace(DEMAND.columns[0], name="Date", kind="date")
_ONE_ROW = {
    "week": msgid("Give each week one row. If the year crosses New Year, write weeks as 2027-W01."),
    "day": msgid("Give each day one row."),
    "month": msgid("Give each month one row."),
}
_UNDATED = {
    "day": msgid("Demand is given by day, but {setting} is blank."),
    "month": msgid("Demand is given by month, but {setting} is blank."),
}


def read_periods(layout: Layout, calendar: Calendar, log: Log, *, whole: bool) -> tuple[Period, list[Any]]:
    """A week's number, a day or a month's first day for each row. Rows of other years leave the layout."""
    j = layout.header.declared["Week"]
    order = day_first(layout.cells(j))
    labels: list[Any] = []
    for cell in layout.cells(j):
        labels.append(None)
        with contextlib.suppress(UnreadableError):
            labels[-1] = moment(cell, order, calendar.date1904)
    question_swapped(layout, [j], log)
    period = _period(layout, j, labels, calendar)
    if period == "week":
        rows = _weeks(layout, j, labels, calendar, log, whole=whole)
    elif not _has_dates(layout, j, period, calendar, log):
        return period, [BAD] * len(labels)
    else:
        rows = (_days if period == "day" else _months)(layout, j, labels, calendar, log)
    place, first = layout.places(j), dict[Any, int]()
    for i, row in enumerate(rows):
        if known(row) and first.setdefault(row, i) != i:
            name = capitalised(in_words(period, row, calendar))
            message = tr("{period} is in {cell} too.", period=name, cell=place(first[row]).cell)
            log.error(place(i), message, tr(_ONE_ROW[period]))
    if calendar.weeks is None and first:
        last = max(first) if period == "week" else day_of(calendar.settings, max(first)) // 7 + 1
        calendar.weeks = max(last, len(rows) if period == "week" and len(first) < len(rows) else 0)
    if whole and period != "day" and len(first) == len(rows) and calendar.weeks:
        _check_complete(layout, j, period, first, calendar, log)
    return period, rows


def in_words(period: Period, row: Any, calendar: Calendar) -> str:
    if period == "week":
        return calendar.in_words([row])
    return shown(row) if period == "day" else written_date(row, "yMMM")


def months_of_year(calendar: Calendar) -> list[date]:
    days = days_of_year(calendar.settings, calendar.weeks or 0)
    return sorted({date_of(calendar.settings, day).replace(day=1) for day in days})


def _period(layout: Layout, j: int, labels: list[Any], calendar: Calendar) -> Period:
    header, days = layout.header.cells[j], sorted({label for label in labels if isinstance(label, date)})
    named = sum(month_of(cell) is not None for cell in layout.cells(j))
    if 2 * named > len(labels) or (isinstance(header, str) and letters(header) in ranked(MONTH)):
        return "month"
    if len(days) > 1 and all(1 in (day.day, (day + timedelta(1)).day) for day in days):
        return "month" if len({(day.year, day.month) for day in days}) == len(days) else "day"
    zero = calendar.start if calendar.start and known(calendar.start) else date.min
    in_week = Counter((day - zero).days // 7 for day in days)
    # One slip among weekly dates is no list of days.
    several = 2 * sum(count for count in in_week.values() if count > 1) > len(labels)
    by_day = isinstance(header, str) and letters(header) in ranked("day, jour, tag, día")
    return "day" if several or (by_day and bool(days)) else "week"


def _has_dates(layout: Layout, j: int, period: Period, calendar: Calendar, log: Log) -> bool:
    needed = "YearStart" if calendar.start is None else "YearEnd"
    if calendar.start is not BAD and (
        calendar.start is None or (period == "month" and not calendar.settings.year_end)
    ):
        log.error(
            layout.places(j)(0),
            tr(_UNDATED[period], setting=needed),
            tr("Fill in {setting}.", setting=needed),
        )
        return False
    return calendar.start is not BAD


def _keep(layout: Layout, j: int, rows: list[Any], inside: list[bool], log: Log) -> list[Any]:
    for i in (i for i, wanted in enumerate(inside) if not wanted):
        # A template has a spare row, for a year of one more week.
        if sum(cell is not None for cell in layout.rows[i][1]) > 1:
            log.remark(layout.places(j)(i), tr("Demand that lies outside the year is left out."))
    if not any(inside):
        log.error(
            layout.places(j)(0),
            tr("All of Demand lies outside the year."),
            tr("Correct its dates, or YearStart."),
        )
        return [BAD] * len(rows)
    layout.rows = [row for row, wanted in zip(layout.rows, inside, strict=True) if wanted]
    return [row for row, wanted in zip(rows, inside, strict=True) if wanted]


def _weeks(
    layout: Layout, j: int, labels: list[Any], calendar: Calendar, log: Log, *, whole: bool
) -> list[Any]:
    if None not in labels and (whole or calendar.weeks is None):
        calendar.follow(labels, layout.places(j)(0), log)
    if weeks := calendar.weeks:

        def inside(label: WeekLabel | date | None, row: list[Any]) -> bool:
            if isinstance(label, date) or (label and label.year):
                return 1 <= calendar.week(label) <= weeks
            return not label or label.number <= weeks or sum(cell is not None for cell in row) > 1

        _keep(
            layout,
            j,
            labels,
            [inside(label, row[1]) for label, row in zip(labels, layout.rows, strict=True)],
            log,
        )
    if len(layout.rows) > MAX_WEEKS:
        message = tr("Demand is too large: the limit is {most} weeks.", most=MAX_WEEKS)
        raise refusal(message, tr("Split it over several workbooks."), layout.block.area.place)
    return read_column(DEMAND.columns[0], layout.cells(j), layout.places(j), log, calendar)


def _days(layout: Layout, j: int, labels: list[Any], calendar: Calendar, log: Log) -> list[Any]:
    days = read_column(_DAY, layout.cells(j), layout.places(j), log, calendar)
    year = days_of_year(calendar.settings, calendar.weeks or MAX_WEEKS)
    return _keep(layout, j, days, [day is BAD or day_of(calendar.settings, day) in year for day in days], log)


def _months(layout: Layout, j: int, labels: list[Any], calendar: Calendar, log: Log) -> list[Any]:
    months, rows = months_of_year(calendar), list[Any]()
    for i, (cell, label) in enumerate(zip(layout.cells(j), labels, strict=True)):
        year, month = month_of(cell) or (None, 0)
        if not month and isinstance(label, date):
            year, month = label.year, label.month
        elif not month and isinstance(label, WeekLabel) and not label.prefix:
            month = label.number
        fitting = [date(year, month, 1)] if year else [each for each in months if each.month == month]
        if len(fitting) != 1:
            message = tr("{content} is not one month of the year.", content=shown(cell or ""))
            log.error(layout.places(j)(i), message, tr("Type it with its year, as in 2027-03."))
        rows.append(fitting[0] if len(fitting) == 1 else BAD)
    return _keep(layout, j, rows, [row is BAD or row in months for row in rows], log)


def _check_complete(
    layout: Layout, j: int, period: Period, first: dict[Any, int], calendar: Calendar, log: Log
) -> None:
    wanted: Any = months_of_year(calendar) if period == "month" else range(1, (calendar.weeks or 0) + 1)
    if not (missing := sorted(set(wanted) - set(first))):
        return
    if period == "month":
        lacking, remedy = (
            ", ".join(in_words(period, row, calendar) for row in missing),
            tr("Add a row for each month."),
        )
    elif calendar.settings.year_end:
        lacking = calendar.in_words(missing)
        remedy = tr(
            "From YearStart to YearEnd there are {weeks} weeks, and week 1 holds YearStart.",
            weeks=calendar.weeks,
        )
    else:
        lacking = calendar.in_words(missing)
        remedy = tr(
            "Add a row for each week from 1 on. If these are calendar weeks, set YearStart to the first."
        )
    after = min((row for row in first if row > missing[0]), default=max(first))
    log.error(layout.places(j)(first[after]), tr("Demand lacks {periods}.", periods=lacking), remedy)
