"""The cells of a workbook's inputs, wherever they come from and however they are to be drawn."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import isnan
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.contracts import by_week
from xl_annual.domain.dates import date_of, weeks_in_year
from xl_annual.domain.declaration import Table
from xl_annual.domain.history import iso_week
from xl_annual.domain.implied import TEMP_COST, Implied
from xl_annual.domain.problem import Axis, Problem, Task
from xl_annual.domain.settings import Settings, field_of
from xl_annual.languages import tr
from xl_annual.workbook import names
from xl_annual.workbook.names.topics import Topic

PERIOD_HEADERS = {"week": "Week", "day": "Day", "month": "Month"}

# What a new workbook starts with, where a blank would mean something else.
STARTING = {"HoursStep": 0.25, "FairnessMargin": 0.05}

_BLANK_WEEKS = 52
_BLANK_ROWS = 5
_BLANK_STAFF = 50  # only Excel makes a table grow as names are typed below it


@dataclass(frozen=True)
class Content:
    headers: Sequence[str]
    rows: Sequence[Sequence[Any]]

    @property
    def has_rows(self) -> bool:
        return any(cell is not None for row in self.rows for cell in row)

    def column(self, header: str) -> list[Any]:
        j = self.headers.index(header)
        return [row[j] if j < len(row) else None for row in self.rows]

    def is_blank(self, header: str) -> bool:
        return all(cell is None for cell in self.column(header))


@dataclass(frozen=True)
class Contents:
    settings: Mapping[str, object]
    tables: Mapping[str, Content]  # every one of `names.TABLES`
    dates: Settings  # what week 1 is
    preset: Sequence[Sequence[object]] = ()  # the rows of its sheet
    asked: Sequence[Topic] = ()  # in sight, even while blank
    unshown: Sequence[str] = ()  # tables whose rows do not bring them into sight


def contents_of(problem: Problem, preset: Sequence[Sequence[object]] = ()) -> Contents:
    return Contents(setting_values(problem), table_contents(problem), problem.settings, preset)


def setting_values(problem: Problem) -> dict[str, object]:
    typed = {name: problem.settings[name] for name in names.SETTINGS}
    return {name: names.SETTINGS[name].default if value is None else value for name, value in typed.items()}


def table_contents(problem: Problem) -> dict[str, Content]:
    """The cells of every input table, by its name."""
    return {name: content_of(problem, table) for name, table in names.TABLES.items()}


def blank_content(table: Table, dates: Settings, tasks: Sequence[str] = ()) -> Content:
    tasks = tasks or [tr("Hours needed")]
    weeks = range(1, (weeks_in_year(dates) or _BLANK_WEEKS) + 1)
    if table is names.DEMAND:
        return Content(["Week", *tasks], [[week] for week in weeks])
    if table is names.HISTORY:
        return Content(["Week", *tasks], [])
    if table.shape == "by week":
        return Content(["Employee", *map(str, weeks)], [])
    if table.shape == "axis":
        return Content(["MaxWeeklyChange" if table is names.NEGOTIATION_ROWS else "MaxMeanChange"], [])
    spare = 0 if table.aside or table is names.TRADE_OFF_MARGINS else _BLANK_ROWS
    spare = _BLANK_STAFF if table is names.STAFF else spare
    return Content([column.name for column in table.columns], [[None] * len(table.columns)] * spare)


def content_of(problem: Problem, table: Table) -> Content:
    if table is names.DEMAND:
        return _demand(problem)
    if table is names.HISTORY:
        return _history(problem)
    if table is names.ACTUALS and problem.daily_actuals is not None:
        return _clock(problem, problem.daily_actuals)
    if table.name in names.OF_RULES:
        headers = [column.name for column in table.columns]
        return Content(
            headers, [[_typed(row[name]) for name in headers] for row in problem.settings.rows(table.name)]
        )
    value = getattr(problem, field_of(table.name))
    if table.shape == "by week":
        return _plan(table, problem, value)
    if table.shape == "axis":
        return axis_content(value) if value else blank_content(table, problem.settings)
    if table is names.TRADE_OFF_MARGINS:
        return Content(["Margin"], [[margin] for margin in value])
    if table is names.TASKS:
        price = problem.settings[TEMP_COST]
        value = [
            task for task in value if not (isinstance(task.name, Implied) and task == Task(task.name, price))
        ]
    if table is names.SKILLS:
        value = [skill for skill in value if not isinstance(skill.task, Implied)]
    if table is names.STAFF:
        value = [*(row for employee in problem.staff for row in employee.contracts), *problem.other_staff]
    return _list(table, [*value, *problem.other_leave] if table is names.LEAVE else value)


def _list(table: Table, items: Iterable[object]) -> Content:
    fields = [column.field for column in table.columns]
    if table in (names.STAFF, names.TASKS):
        fields[0] = "name"

    def cell(item: object, name: str) -> object:
        value = getattr(item, name)
        if table is names.STAFF and isinstance(value, Implied):
            return None
        return names.EVERYONE if value is None and name == "employee" else _typed(value)

    return Content([c.name for c in table.columns], [[cell(item, name) for name in fields] for item in items])


def _typed(value: object) -> object:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _demand(problem: Problem) -> Content:
    typed, tasks = problem.activity, [task.name for task in problem.tasks]
    if typed is None:
        return Content(
            ["Week", *tasks], [[week, *row] for week, row in enumerate(problem.demand.tolist(), 1)]
        )
    labels = [
        month_label(row) if typed.period == "month" and isinstance(row, date) else row for row in typed.rows
    ]
    rows = [[label, *row] for label, row in zip(labels, typed.figures.tolist(), strict=True)]
    return Content([PERIOD_HEADERS[typed.period], *tasks], rows)


def _history(problem: Problem) -> Content:
    history, tasks = problem.history, [task.name for task in problem.tasks]
    if history is None:
        return Content(["Week", *tasks], [])
    labels = map(iso_week, history.days) if history.period == "ISO week" else history.days
    figures = [[None if isnan(cell) else cell for cell in row] for row in history.figures.tolist()]
    rows = [[label, *row] for label, row in zip(labels, figures, strict=True)]
    return Content(["Day" if history.period == "day" else "Week", *tasks], rows)


def month_label(month: date) -> str:
    return f"{month:%Y-%m}"


def _plan(table: Table, problem: Problem, hours: Floats | None) -> Content:
    headers = ["Employee", *map(str, range(1, problem.weeks + 1))]
    if hours is None:
        return Content(headers, [])
    # A blank in a plan is refused once that week's leave is cancelled; the mark is not.
    gap = names.LEAVE_MARK if table in (names.PREVIOUS_PLAN, names.FIRST_PLAN) else None
    cells = [[gap if isnan(cell) else cell for cell in row] for row in hours.tolist()]
    return Content(
        headers, [[employee.name, *row] for employee, row in zip(problem.staff, cells, strict=True)]
    )


def _clock(problem: Problem, daily: Floats) -> Content:
    """Days stay days, so that a later export can finish a week that this one began."""
    assert problem.actuals is not None
    people = [employee.name for employee in problem.staff]
    totals = np.where(by_week(~np.isnan(daily)) > 0, np.nan, problem.actuals)
    days = (
        [date_of(problem.settings, day) for day in range(daily.shape[1])] if (~np.isnan(daily)).any() else []
    )
    rows: list[list[object]] = [
        [people[i], t + 1, float(totals[i, t])] for i, t in np.argwhere(~np.isnan(totals)).tolist()
    ]
    rows += [
        [people[i], days[day], float(daily[i, day])] for i, day in np.argwhere(~np.isnan(daily)).tolist()
    ]
    return Content(["Employee", "Date", "Hours"], rows)


def axis_content(axis: Axis) -> Content:
    return Content([axis.limit], [[names.NO_LIMIT if value is None else value] for value in axis.values])
