"""Made-up histories whose right forecast can be worked out by hand."""

from datetime import date, timedelta

import pandas as pd

import xl_annual
from xl_annual.domain.history import iso_week

TASKS = pd.DataFrame({"Task": ["Desk"], "Temp cost": [30]})
ISO_2027 = {"YearStart": date(2027, 1, 4), "YearEnd": date(2028, 1, 2)}
CALENDAR_2027 = {"YearStart": date(2027, 1, 1), "YearEnd": date(2027, 12, 31)}


def mondays(first, last):
    """Of these ISO years."""
    start, stop = date.fromisocalendar(first, 1, 1), date.fromisocalendar(last + 1, 1, 1)
    return [start + timedelta(days) for days in range(0, (stop - start).days, 7)]


def weekly(figure, first=2024, last=2026, until=date.max):
    """`figure` is given each week's Thursday."""
    weeks = [monday for monday in mondays(first, last) if monday < until]
    return pd.DataFrame({"Week": map(iso_week, weeks), "Desk": [figure(m + timedelta(3)) for m in weeks]})


def daily(figure, first=2024, last=2026):
    """A day whose figure is None has no row."""
    days = [day.date() for day in pd.date_range(date(first, 1, 1), date(last, 12, 31))]
    return pd.DataFrame({"Date": days, "Desk": map(figure, days)}).dropna()


def forecast(history, settings=ISO_2027, tables=None, **more):
    return xl_annual.forecast({"Tasks": TASKS, "History": history} | (tables or {}), settings | more)


def weeks(history, settings=ISO_2027, tables=None, **more):
    return forecast(history, settings, tables, **more).demand["Desk"]
