"""Whether demand by day covers the days on which the firm is open."""

import numpy as np

from xl_annual.domain.activity import open_days
from xl_annual.domain.contracts import by_week
from xl_annual.domain.dates import date_of, day_of
from xl_annual.domain.problem import Problem
from xl_annual.languages import tr
from xl_annual.workbook.reading.demand import Demand
from xl_annual.workbook.reading.log import Log, shown
from xl_annual.workbook.reading.weeks import Calendar


def check_days(problem: Problem, demand: Demand, calendar: Calendar, log: Log) -> None:
    if demand.activity.period != "day" or not demand.activity.rows:
        return
    is_open, place = open_days(problem), demand.layout.header_place()
    given = np.isin(np.arange(len(is_open)), [day_of(problem.settings, day) for day in demand.activity.rows])
    if empty := (np.flatnonzero((by_week(is_open) > 0) & (by_week(given) == 0)) + 1).tolist():
        log.error(
            place,
            tr("Demand has no day in {weeks}.", weeks=calendar.in_words(empty)),
            tr("Add them, with 0 for none."),
        )
    elif missing := np.flatnonzero(is_open & ~given).tolist():
        first = shown(date_of(problem.settings, missing[0]))
        log.remark(
            place,
            tr(
                "Working days with no row in Demand have no demand: {days}, from {first} on.",
                days=len(missing),
                first=first,
            ),
        )
