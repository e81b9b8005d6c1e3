"""Where next year lies, and where this year's closures and demand fall in it."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
from dateutil.relativedelta import relativedelta

from xl_annual.domain.activity import open_days
from xl_annual.domain.contracts import by_week
from xl_annual.domain.dates import date_of, day_of, days_of_year, origin, plain_date
from xl_annual.domain.problem import Activity, Closure, Problem
from xl_annual.domain.settings import Settings

_DAY, _YEAR, _WEEKS = timedelta(1), relativedelta(years=1), timedelta(weeks=52)


def moved_year(settings: Settings, weeks: int) -> Settings:
    start, end = settings.year_start, settings.year_end
    if start is None:
        return settings
    if end is None:
        return replace(settings, year_start=start + timedelta(weeks=max(weeks, 52)))
    after = end + _DAY
    if start.isocalendar()[1:] == after.isocalendar()[1:] == (1, 1) and weeks <= 53:
        first, stop = after, date.fromisocalendar(after.isocalendar().year + 1, 1, 1)
    elif start == origin(settings) and (after - start).days % 7 == 0 and after != start + _YEAR:
        first = max(after, start + _WEEKS)
        stop = first + (_WEEKS if weeks == 53 else after - start)
    else:
        # A season comes again a year later. A longer period follows on.
        first = max(after, start + _YEAR)
        stop = first + relativedelta(after, start)
    return replace(settings, year_start=first, year_end=stop - _DAY)


def moved_closures(old: Problem, new: Settings) -> list[Closure]:
    """Whole weeks stay whole weeks, and other days keep their date. One that reaches next year stays too."""
    closures, year = [], days_of_year(old.settings, old.weeks)
    for closure in old.closures:
        start, end = closure.start, closure.end or closure.start
        if not (
            isinstance(start, date) and isinstance(end, date) and old.settings.year_start and new.year_start
        ):
            closures += [closure] if type(start) is type(end) else []
            continue
        if plain_date(end) >= new.year_start:
            closures.append(closure)
        if day_of(old.settings, start) in year:
            weekly = start.weekday() == 0 and end.weekday() >= 4
            shift = relativedelta(new.year_start, old.settings.year_start)
            step = _same_weekday(old.settings, new) if weekly else relativedelta(months=_months(shift))
            closures.append(replace(closure, start=start + step, end=closure.end and end + step))
    return list(dict.fromkeys(closures))


def with_moved_windows(old: Settings, new: Settings) -> Settings:
    """Each date in a table of rules keeps its day of the month."""
    if not (old.year_start and new.year_start):
        return new
    step = relativedelta(months=_months(relativedelta(new.year_start, old.year_start)))
    rows = (
        row.with_cells({column: cell + step for column, cell in row.cells.items() if isinstance(cell, date)})
        for row in new.rule_rows
    )
    return replace(new, rule_rows=tuple(rows))


def _months(shift: relativedelta) -> int:
    return 12 * shift.years + shift.months + (shift.days > 15)


def _same_weekday(old: Settings, new: Settings) -> timedelta:
    assert old.year_start and new.year_start
    return timedelta(weeks=round((new.year_start - old.year_start).days / 7))


def moved_activity(old: Problem, new: Problem) -> Activity:
    """Each open day has the demand of the open day nearest to its like a year before."""
    typed = old.activity or Activity("week", tuple(range(1, old.weeks + 1)), old.demand)
    if old.settings.year_start is None or new.settings.year_start is None:
        return typed
    if typed.period == "month":
        days = days_of_year(new.settings, new.weeks)
        months = sorted({date_of(new.settings, day).replace(day=1) for day in days})
        rows = {row.month: k for k, row in enumerate(typed.rows) if isinstance(row, date)}
        order = [rows.get(month.month, len(typed.rows) - 1) for month in months]
        return Activity("month", tuple(months), typed.figures[order])
    # The day of this year that matches next year's first.
    offset = day_of(old.settings, date_of(new.settings, 0) - _same_weekday(old.settings, new.settings))
    was_open, is_open = open_days(old), open_days(new)
    if typed.period == "week":
        before, now = by_week(was_open), by_week(is_open)
        usable = np.flatnonzero(before) if before.any() else np.arange(old.weeks)
        like = usable[np.abs(usable - (np.arange(new.weeks) + offset // 7)[:, None]).argmin(axis=1)]
        scale = now / np.maximum(before[like], 1)
        figures = np.where(
            scale[:, None] == 1, typed.figures[like], (typed.figures[like] * scale[:, None]).round(2)
        )
        return Activity("week", tuple(range(1, new.weeks + 1)), figures)
    by_day = np.zeros((len(was_open), typed.figures.shape[1]))
    by_day[[day_of(old.settings, row) for row in typed.rows]] = typed.figures
    usable, days_open = np.flatnonzero(was_open), np.flatnonzero(is_open)
    apart = usable - (days_open + offset)[:, None]
    like = usable[(np.abs(apart) + len(was_open) * (apart % 7 != 0)).argmin(axis=1)]
    return Activity("day", tuple(date_of(new.settings, day) for day in days_open.tolist()), by_day[like])
