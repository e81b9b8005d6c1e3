"""The input sheets, blank or holding a problem. Templates and results share them."""

from collections.abc import Mapping
from math import isnan

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.settings import field_of
from xl_annual.workbook import names
from xl_annual.workbook.declaration import Table
from xl_annual.workbook.drawing import input_tables
from xl_annual.workbook.drawing.input_tables import Content
from xl_annual.workbook.drawing.settings_sheet import draw_settings
from xl_annual.workbook.drawing.styles import Book, Styles

_BLANK_WEEKS = 52
_BLANK_ROWS = 5
_BLANK_TASKS = ("Task 1", "Task 2", "Task 3")


def draw_inputs(
    book: Book, styles: Styles, problem: Problem | None, *, starting: Mapping[str, object] | None = None
) -> None:
    """Adds every input sheet and name. With no problem they are blank, but for the `starting` cells."""
    year_start = problem.settings.year_start if problem else None
    draw_settings(book, styles, setting_values(problem) if problem else starting or {})
    contents = table_contents(problem)
    for table in (names.STAFF, names.LEAVE, names.TASKS, names.SKILLS):
        input_tables.draw_list(book, styles, table, contents.pop(table.name))
    input_tables.draw_demand(book, styles, contents.pop(names.DEMAND.name), year_start)
    for table in (names.PREVIOUS_PLAN, names.ACTUALS, names.FIRST_PLAN):
        input_tables.draw_plan(book, styles, table, contents.pop(table.name), year_start)
    if (days := contents.pop(names.PLANNED_DAYS.name)).rows:
        input_tables.draw_plan(book, styles, names.PLANNED_DAYS, days, year_start)
    input_tables.draw_negotiation(book, styles, contents)


def setting_values(problem: Problem) -> dict[str, object]:
    return {name: getattr(problem.settings, setting.field) for name, setting in names.SETTINGS.items()}


def table_contents(problem: Problem | None) -> dict[str, Content]:
    """The cells of every input table, by its name."""
    lists = (names.STAFF, names.LEAVE, names.TASKS, names.SKILLS)
    plans = (names.PREVIOUS_PLAN, names.ACTUALS, names.FIRST_PLAN, names.PLANNED_DAYS)
    rows, columns = (problem.negotiation_rows, problem.negotiation_columns) if problem else (None, None)
    margins = problem.trade_off_margins if problem else ()
    return {
        **{table.name: _list(table, problem) for table in lists},
        names.DEMAND.name: _demand(problem),
        **{table.name: _plan(table, problem) for table in plans},
        names.NEGOTIATION_ROWS.name: _axis(rows or Axis("MaxWeeklyChange", ())),
        names.NEGOTIATION_COLUMNS.name: _axis(columns or Axis("MaxMeanChange", ())),
        names.TRADE_OFF_MARGINS.name: Content(["Margin"], [[margin] for margin in margins]),
    }


def _list(table: Table, problem: Problem | None) -> Content:
    headers = [column.name for column in table.columns]
    if problem is None:
        return Content(headers, [[None] * len(headers)] * _BLANK_ROWS)
    fields = [column.field for column in table.columns]
    if table in (names.STAFF, names.TASKS):
        fields[0] = "name"
    items = getattr(problem, field_of(table.name))
    return Content(headers, [[getattr(item, field) for field in fields] for item in items])


def _demand(problem: Problem | None) -> Content:
    if problem is None:
        return Content(["Week", *_BLANK_TASKS], [[week] for week in range(1, _BLANK_WEEKS + 1)])
    rows = [[week, *hours] for week, hours in enumerate(problem.demand.tolist(), 1)]
    return Content(["Week", *(task.name for task in problem.tasks)], rows)


def _plan(table: Table, problem: Problem | None) -> Content:
    headers = ["Employee", *map(str, range(1, (problem.weeks if problem else _BLANK_WEEKS) + 1))]
    hours: Floats | None = getattr(problem, field_of(table.name), None)
    if problem is None or hours is None:
        return Content(headers, [])
    # A blank in a plan is refused once that week's leave is cancelled; the mark is not.
    gap = names.LEAVE_MARK if table in (names.PREVIOUS_PLAN, names.FIRST_PLAN) else None
    cells = [[gap if isnan(cell) else cell for cell in row] for row in hours.tolist()]
    return Content(
        headers, [[employee.name, *row] for employee, row in zip(problem.staff, cells, strict=True)]
    )


def _axis(axis: Axis) -> Content:
    return Content([axis.limit], [[names.NO_LIMIT if value is None else value] for value in axis.values])
