"""Reads History, whose rows lie in any year, and the times that a forecast is to leave out of it."""

import re
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np

from xl_annual.domain.errors import Place
from xl_annual.domain.history import LEAVES_OUT, History, Span
from xl_annual.languages import msgid, tr
from xl_annual.workbook.names.history import HISTORY, HISTORY_SINCE
from xl_annual.workbook.reading.columns import read_column, report
from xl_annual.workbook.reading.dates import WeekLabel, day_first, moment
from xl_annual.workbook.reading.demand import task_of
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import Listing, question_swapped
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, shown
from xl_annual.workbook.reading.records import Cells
from xl_annual.workbook.reading.settings import format_version
from xl_annual.workbook.reading.tables.extra_columns import report_unused
from xl_annual.workbook.reading.tables.finding import fetch_table, lay_out_block
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import did_you_mean, nearest, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar

_YEAR = vocabulary("year, iso year, année, jahr, año")
_DAY = vocabulary("day, jour, tag, día")
_TO = re.compile(r"\s+(?:to|-|à|au|bis|a|al|hasta)\s+|\s*(?:–|—|\.\.+)\s*|(?<=^\d{4})-(?=\d{4}$)", re.I)
_MONTHLY = 28  # days between rows


def read_history(
    directory: Directory, tasks: Listing, calendar: Calendar, cells: Cells, log: Log
) -> History | None:
    """None if it has no rows, or faults."""
    left_out = _spans(cells[LEAVES_OUT], cells.place(LEAVES_OUT), log)
    block, recognise = fetch_table(directory, HISTORY, log), partial(task_of, tasks.roll)
    if not block or not known(block) or not tasks.roll.complete:
        return None
    top = (cell for _, values in block.rows[:30] for cell in values if isinstance(cell, str))
    if format_version(directory) < HISTORY_SINCE and len(block.rows) > 3 and {*map(recognise, top)} <= {None}:
        directory.disown(HISTORY.name)
        return None
    layout = lay_out_block(directory, HISTORY, block, log, recognise)
    if layout is None or layout is BAD:
        return None
    years = [j for j, cell in layout.other_columns() if _is_in(cell, _YEAR) and recognise(cell) is None]
    moments = _moments(layout, years[:1], calendar, log)
    figures = np.full((len(moments), len(tasks.records)), np.nan)
    columns = _task_columns(layout, tasks, years[:1], log)
    texts = list({cell for j in columns.values() for cell in layout.cells(j) if isinstance(cell, str)})
    assert HISTORY.cells
    for task, j in columns.items():
        name = tr("{table} for {task}", table=HISTORY.name, task=shown(tasks.roll.names[task]))
        units = {} if tasks.records[task]["Hours per unit"] is None else {"kind": "money", "unit": "units"}
        spec = replace(HISTORY.cells, name=name, **units)  # type: ignore[arg-type]
        values = read_column(spec, layout.cells(j), layout.places(j), log, calendar, texts)
        figures[:, task] = [value if known(value) else np.nan for value in values]
    if log.errors:
        return None
    history = _in_order(layout, moments, figures, calendar, log)
    return None if log.errors else replace(history, left_out=left_out)


def _is_in(header: object, terms: frozenset[str]) -> bool:
    return isinstance(header, str) and words(header) in terms


def _task_columns(layout: Layout, tasks: Listing, taken: list[int], log: Log) -> dict[int, int]:
    found = {j: task_of(tasks.roll, cell) for j, cell in layout.other_columns() if j not in taken}
    lacking = [name for task, name in enumerate(tasks.roll.names) if task not in found.values()]
    columns: dict[int, int] = {}
    for j, cell in layout.other_columns():
        if j in taken or not layout.has_content(j):
            continue
        if (task := found[j]) is not None:
            if columns.setdefault(task, j) != j:
                first = layout.header_place(columns[task]).cell
                message = tr("{header} has a column in {cell} too.", header=shown(cell), cell=first)
                log.error(layout.header_place(j), message, tr("Add the two up, or delete one."))
        elif isinstance(cell, str) and (meant := nearest(cell, lacking)):
            remedy = tr("Correct it. If it is a column of your own, name it less alike.")
            message = tr("{header} is not in Tasks.", header=shown(cell))
            log.error(layout.header_place(j), message, did_you_mean(meant) + remedy)
        elif j < layout.block.width:
            report_unused(layout, j, cell, log)
    if not columns and not log.errors:
        log.error(
            layout.header_place(),
            tr("History has no figures under the name of any task."),
            tr("Head each column of figures with a name from Tasks, or clear the table."),
        )
    return columns


def _moments(layout: Layout, years: list[int], calendar: Calendar, log: Log) -> list[Any]:
    """A date or an ISO week for each row. A week's year may stand in a column of its own."""
    j = layout.header.declared["Week"]
    order, found = day_first(layout.cells(j)), list[Any]()
    question_swapped(layout, [j], log)
    beside = layout.cells(years[0]) if years else [None] * len(layout.rows)
    for i, (cell, year) in enumerate(zip(layout.cells(j), beside, strict=True)):
        try:
            when = moment(cell, order, calendar.date1904)
            if isinstance(when, WeekLabel) and not when.year and year is not None:
                when = moment(f"{shown(year).strip(chr(34))}-W{when.number}", order, calendar.date1904)
            found.append(_dated(when))
        except UnreadableError as error:
            report(log, layout.places(j)(i), HISTORY.name, cell, error)
            found.append(BAD)
    return found


def _dated(when: WeekLabel | date | None) -> WeekLabel | date:
    if when is None or (isinstance(when, WeekLabel) and not 1950 <= (when.year or 0) <= 2199):
        raise UnreadableError(
            msgid("{subject} does not say which day, or which week of which year."),
            tr("Type a date, or a week such as 2025-W07."),
        )
    return when


def _in_order(layout: Layout, moments: list[Any], figures: Any, calendar: Calendar, log: Log) -> History:
    j, labelled = layout.header.declared["Week"], [isinstance(when, WeekLabel) for when in moments]
    # Among dates, an ISO week is the plan's week that holds most of it.
    middle = timedelta(0 if all(labelled) else 3)
    days = [when.monday + middle if isinstance(when, WeekLabel) else when for when in moments]
    order = sorted(range(len(days)), key=days.__getitem__)
    step = median([(b - a).days for a, b in pairwise(sorted(set(days)))] or [7])
    by_day = not any(labelled) and (step < 6 or _is_in(layout.header.cells[j], _DAY))
    if step >= _MONTHLY and not any(labelled):
        log.error(
            layout.places(j)(0),
            tr("History seems to be by month, which says too little about weeks."),
            tr("Give it a row for each week or for each day."),
        )
    zero = calendar.start if calendar.start and known(calendar.start) and not all(labelled) else date.min
    first: dict[int, int] = {}
    for i, day in enumerate(days):
        if (other := first.setdefault((day - zero).days // (1 if by_day else 7), i)) != i:
            message = msgid("This day is in {cell} too.") if by_day else msgid("This week is in {cell} too.")
            remedy = tr("Add the two rows up, or delete one. History is all by day, or all by week.")
            log.error(layout.places(j)(i), tr(message, cell=layout.places(j)(other).cell), remedy)
    period = "ISO week" if all(labelled) else "day" if by_day else "week"
    return History(period, tuple(days[i] for i in order), figures[order])  # type: ignore[arg-type]


def _spans(text: Any, place: Place | None, log: Log) -> tuple[Span, ...]:
    """Years, ISO weeks and days, alone or from one to another."""
    spans = []
    for part in filter(None, map(str.strip, re.split("[,;]", text if text and known(text) else ""))):
        try:
            ends = [_span(end) for end in _TO.split(part, maxsplit=1)]
            if ends[0][0] > ends[-1][1]:
                raise UnreadableError(
                    msgid("{subject} ends before it begins."), tr("Put the earlier one first.")
                )
            spans.append((ends[0][0], ends[-1][1]))
        except UnreadableError as error:
            report(log, place, LEAVES_OUT, part, error)
    return tuple(spans)


def _span(text: str) -> Span:
    if re.fullmatch(r"19[5-9][0-9]|2[01][0-9][0-9]", text):
        return date(int(text), 1, 1), date(int(text), 12, 31)
    when = moment(text, frozenset(), False)
    if isinstance(when, date):
        return when, when
    if when is None or not when.year:
        raise UnreadableError(
            msgid("{subject} is not a year, a week of a year or a day."),
            tr("List them with commas, as in: 2020, 2022-W51, 2023-03-06 to 2023-04-02."),
        )
    return when.monday, when.monday + timedelta(6)
