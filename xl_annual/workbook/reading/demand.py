"""Reads Demand, whose rows set the length of the year and the naming of its weeks."""

import contextlib
from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.workbook.names import DEMAND
from xl_annual.workbook.reading.columns import name_of, read_column
from xl_annual.workbook.reading.dates import day_first, moment
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, shown, weeks_in_words
from xl_annual.workbook.reading.records import Places
from xl_annual.workbook.reading.tables.body import is_total
from xl_annual.workbook.reading.tables.extra_columns import report_beside, report_unused
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, did_you_mean, nearest, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar

_OWN_COLUMNS = vocabulary(
    "note, notes, comment, comments, remark, remarks, extra, date, day, days, week, month, quarter, "
    "year, last,"
    "previous, old, id, no, index, row, check, mois, année, monat, jahr, datum, mes, año, fecha"
)


def read_demand(
    directory: Directory, tasks: Roll, calendar: Calendar, log: Log
) -> tuple[Floats, Places] | None:
    """Sets `calendar.weeks` too, where the weeks are sound."""

    def task_of(cell: object) -> int | None:
        with contextlib.suppress(UnreadableError):
            return tasks.find(name_of(cell)[0], cell)
        return None

    # Without the tasks' names any header may be one, and the figures can still be checked.
    layout = lay_out(
        directory, DEMAND, log, task_of if tasks.complete else lambda c: c if isinstance(c, str) else None
    )
    if layout is None or layout is BAD:
        return None
    weeks = _weeks(layout, calendar, log)
    columns = _task_columns(layout, tasks, {j: task_of(cell) for j, cell in layout.other_columns()}, log)
    cells = {task: layout.cells(j) for task, j in columns.items()}
    texts = list({cell for column in cells.values() for cell in column if isinstance(cell, str)})
    demand = np.zeros((calendar.weeks or 0, len(tasks.names)))
    assert DEMAND.cells
    for task, j in columns.items():
        spec = replace(DEMAND.cells, name=f"Demand for {shown(tasks.names[task])}")
        if not layout.has_content(j):
            log.error(
                layout.places(j)(0), f"{spec.name} is blank in every week.", "Fill it in, with 0 for none."
            )
            continue
        hours = read_column(spec, cells[task], layout.places(j), log, calendar, texts)
        _question_lost_thousands(layout, j, hours, log)
        for week, value in zip(weeks, hours, strict=True):
            if calendar.weeks and known(week, value):
                demand[week - 1, task] = value
    area = layout.block.area
    places = Places(area.sheet, {tasks.names[task]: area.left + j for task, j in columns.items()})
    places.rows = {week: row for week, (row, _) in zip(weeks, layout.rows, strict=True) if known(week)}
    return demand, places


def _weeks(layout: Layout, calendar: Calendar, log: Log) -> list[Any]:
    j = layout.header.declared["Week"]
    cells, place = layout.cells(j), layout.places(j)
    order, labels = day_first(cells), []
    for cell in cells:
        with contextlib.suppress(UnreadableError):
            labels.append(moment(cell, order, calendar.date1904))
    if labels and None not in labels:
        calendar.follow([label for label in labels if label], place(0), log)
    weeks = read_column(DEMAND.columns[0], cells, place, log, calendar)
    first: dict[int, int] = {}
    for i, week in enumerate(weeks):
        if known(week) and first.setdefault(week, i) != i:
            remedy = "Give each week one row. If the year crosses New Year, write weeks as 2027-W01."
            log.error(place(i), f"Week {week} is in {place(first[week]).cell} too.", remedy)
    missing = set(range(1, max(first, default=0))) - set(first)
    if missing and len(first) == len(weeks):
        remedy = "Add a row for each week from 1 on. If these are calendar weeks, set YearStart to the first."
        log.error(
            place(first[min(w for w in first if w > min(missing))]),
            f"Demand lacks {weeks_in_words(missing)}.",
            remedy,
        )
    calendar.weeks = max(*first, len(weeks) if len(first) < len(weeks) else 0) if first else None
    return weeks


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
            message = f"{shown(cell)} has a column in {layout.header_place(columns[task]).cell} too."
            log.error(place, message, "Add the two up, or delete one.")
    lacking = [name for task, name in enumerate(tasks.names) if task not in columns]
    for j, cell in layout.other_columns():
        if found[j] is not None or j >= layout.block.width or not tasks.complete or not layout.has_content(j):
            continue
        meant = nearest(cell, lacking) if isinstance(cell, str) else None
        if meant or _looks_like_a_task(layout, j, cell):
            lacking = [name for name in lacking if name != meant]
            remedy = (
                "Correct it, or add it to Tasks. If it is a column of your own, put its header in brackets."
            )
            log.error(layout.header_place(j), f"{shown(cell)} is not in Tasks.", did_you_mean(meant) + remedy)
        else:
            report_unused(layout, j, cell, log)
    for name in lacking:
        remedy = "Add one with that header, or delete the task from Tasks and Skills."
        log.error(layout.header_place(), f"Demand has no column for the task {shown(name)}.", remedy)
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
                f"{shown(value)} hours is a thousandth of the other weeks. Did you mean "
                f"{shown(1000 * value)}?",
                "Type it with no thousands mark. If it is right, round it to two decimals.",
            )
