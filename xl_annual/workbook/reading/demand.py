"""Reads Demand: a row for each week, day or month. Without YearEnd, its rows set the year's length."""

import contextlib
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

import numpy as np

from xl_annual.domain.problem import Activity
from xl_annual.languages import msgid, tr
from xl_annual.workbook.names import DEMAND
from xl_annual.workbook.reading.columns import name_of, read_column
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import Listing
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, shown
from xl_annual.workbook.reading.periods import read_periods
from xl_annual.workbook.reading.records import Places
from xl_annual.workbook.reading.tables.body import is_total
from xl_annual.workbook.reading.tables.extra_columns import report_beside, report_unused
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, did_you_mean, nearest, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar

_OWN_COLUMNS = vocabulary(
    "note, notes, comment, comments, remark, remarks, extra, date, day, days, week, month, quarter, "
    "year, last, previous, old, id, no, index, row, check, mois, année, monat, jahr, datum, mes, año, fecha"
)


_ALL_BLANK = {
    "week": msgid("{column} is blank in every week."),
    "day": msgid("{column} is blank in every day."),
    "month": msgid("{column} is blank in every month."),
}


@dataclass(frozen=True)
class Demand:
    activity: Activity  # in order of time. NaN is a figure that is missing.
    places: Places
    layout: Layout


def task_of(tasks: Roll, cell: object) -> int | None:
    with contextlib.suppress(UnreadableError):
        return tasks.find(name_of(cell)[0], cell)
    return None


def read_demand(directory: Directory, tasks: Listing, calendar: Calendar, log: Log) -> Demand | None:
    """Sets `calendar.weeks` too, where the rows are sound."""

    def recognise(cell: object) -> object:
        # Without the tasks' names any header may be one, and the figures can still be checked.
        return task_of(tasks.roll, cell) if tasks.roll.complete else cell if isinstance(cell, str) else None

    layout = lay_out(directory, DEMAND, log, recognise)
    return None if layout is None or layout is BAD else demand_in(layout, tasks, calendar, log, whole=True)


def demand_in(layout: Layout, tasks: Listing, calendar: Calendar, log: Log, *, whole: bool) -> Demand:
    """Unless `whole`, it may lack rows, tasks and figures."""
    period, rows = read_periods(layout, calendar, log, whole=whole)
    found = {j: task_of(tasks.roll, cell) for j, cell in layout.other_columns()}
    columns = _task_columns(layout, tasks.roll, found, log if whole else Log(""))
    cells = {task: layout.cells(j) for task, j in columns.items()}
    texts = list({cell for column in cells.values() for cell in column if isinstance(cell, str)})
    figures = np.full((len(rows), len(tasks.roll.names)), np.nan)
    assert DEMAND.cells
    for task, j in columns.items():
        name = tr("{table} for {task}", table=DEMAND.name, task=shown(tasks.roll.names[task]))
        spec = replace(DEMAND.cells, name=name, required=whole)
        if tasks.records[task]["Hours per unit"] is not None:
            spec = replace(spec, kind="money", unit="units")
        if whole and not layout.has_content(j):
            log.error(
                layout.places(j)(0),
                tr(_ALL_BLANK[period], column=name),
                tr("Fill it in, with 0 for none."),
            )
            continue
        values = read_column(spec, cells[task], layout.places(j), log, calendar, texts)
        _question_lost_thousands(layout, j, values, log)
        figures[:, task] = [value if known(value) else np.nan for value in values]
    area, order = (
        layout.block.area,
        sorted((i for i, row in enumerate(rows) if known(row)), key=rows.__getitem__),
    )
    places = Places(area.sheet, {tasks.roll.names[task]: area.left + j for task, j in columns.items()})
    places.rows = {rows[i]: layout.rows[i][0] for i in order}
    return Demand(Activity(period, tuple(rows[i] for i in order), figures[order]), places, layout)


def _task_columns(layout: Layout, tasks: Roll, found: dict[int, int | None], log: Log) -> dict[int, int]:
    columns: dict[int, int] = {}
    for j, task in found.items():
        if task is None:
            continue
        place, cell = layout.header_place(j), layout.header.cells[j]
        if columns.setdefault(task, j) == j:
            tasks.refer(name_of(cell)[0], cell, place, log)
            if j >= layout.block.width:
                report_beside(layout, j, log)
        elif j < layout.block.width:
            message = tr(
                "{header} has a column in {cell} too.",
                header=shown(cell),
                cell=layout.header_place(columns[task]).cell,
            )
            log.error(place, message, tr("Add the two up, or delete one."))
    lacking = [name for task, name in enumerate(tasks.names) if task not in columns]
    for j, cell in layout.other_columns():
        if found[j] is not None or j >= layout.block.width or not tasks.complete or not layout.has_content(j):
            continue
        meant = nearest(cell, lacking) if isinstance(cell, str) else None
        if meant or _looks_like_a_task(layout, j, cell):
            lacking = [name for name in lacking if name != meant]
            remedy = tr(
                "Correct it, or add it to Tasks. If it is a column of your own, put its header in brackets."
            )
            log.error(
                layout.header_place(j),
                tr("{header} is not in Tasks.", header=shown(cell)),
                did_you_mean(meant) + remedy,
            )
        else:
            report_unused(layout, j, cell, log)
    for name in lacking:
        remedy = tr("Add one with that header, or delete the task from Tasks and Skills.")
        log.error(
            layout.header_place(), tr("Demand has no column for the task {task}.", task=shown(name)), remedy
        )
    return columns


def _looks_like_a_task(layout: Layout, index: int, cell: object) -> bool:
    """A column of figures that went unread would be work left out of the plan."""
    if not isinstance(cell, str) or cell.strip()[0] in "([" or is_total(cell):
        return False
    figures = sum(isinstance(value, float) for value in layout.cells(index))
    return figures > len(layout.rows) / 2 and not _OWN_COLUMNS & set(words(cell).split())


def _question_lost_thousands(layout: Layout, index: int, hours: list[Any], log: Log) -> None:
    """1.607 typed into an English Excel is stored as a number just over one."""
    usual = median([value for value in hours if known(value) and value] or [0])
    for i, value in enumerate(hours):
        if (
            known(value)
            and value > 1
            and value % 1
            and round(value, 3) == value
            and usual / 4 < 1000 * value < 4 * usual
        ):
            report = log.remark if round(value, 2) == value else log.error
            report(
                layout.places(index)(i),
                tr(
                    "{hours} hours is a thousandth of the other weeks. Did you mean {meant}?",
                    hours=shown(value),
                    meant=shown(1000 * value),
                ),
                tr("Type it with no thousands mark. If it is right, round it to two decimals."),
            )
