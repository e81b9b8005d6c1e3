"""Reads Actuals: a grid of weeks, or a time clock's rows, which are summed by day and by week."""

from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.dates import day_of, days_of_year
from xl_annual.languages import number, tr
from xl_annual.workbook.names import ACTUALS, CLOCK
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import columns_of
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.numerals import numeral
from xl_annual.workbook.reading.plans import Grid, read_grid, week_in
from xl_annual.workbook.reading.tables.block import Block
from xl_annual.workbook.reading.tables.finding import fetch_table, lay_out_block
from xl_annual.workbook.reading.tables.headers import find_header
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll
from xl_annual.workbook.reading.weeks import Calendar

LONGEST_BREAK = 4  # hours; in a column with a larger plain number, plain numbers are minutes


@dataclass(frozen=True, eq=False)
class Punches:
    """A figure for each row of the layout."""

    who: Integers  # -1 for a row that is not used
    day: Integers  # of a week's total, that week's first day
    whole_week: Integers
    hours: Floats
    repeats: dict[int, int] = field(default_factory=dict)  # rows not used, to the row that they repeat


def is_by_row(block: Block, calendar: Calendar) -> bool:
    by_row, by_week = find_header(CLOCK, block, None), find_header(ACTUALS, block, partial(week_in, calendar))
    if by_row is None or not by_row.declared.keys() & {"Date", "Hours", "Start"}:
        return False
    return by_week is None or by_week.row != by_row.row or not by_week.varying


def read_actuals(directory: Directory, staff: Roll, calendar: Calendar, log: Log) -> Grid | None:
    block = fetch_table(directory, CLOCK, log)
    if not (block and known(block) and is_by_row(block, calendar)):
        return read_grid(directory, ACTUALS, block, staff, calendar, log)
    layout = lay_out_block(directory, CLOCK, block, log, staff=staff)
    if layout is None or layout is BAD:
        return None if layout is None else BAD
    punches = read_punches(layout, staff, calendar, log)
    return BAD if punches is None else summed(layout, punches, staff, calendar, log)


def read_punches(layout: Layout, staff: Roll, calendar: Calendar, log: Log) -> Punches | None:
    declared = layout.header.declared
    if (
        "Date" not in declared
        and "Start" in declared
        and any(_is_dated(c) for c in layout.cells(declared["Start"]))
    ):
        declared["Date"] = declared["Start"]
    lacking = (
        "Date"
        if "Date" not in declared
        else ""
        if "Hours" in declared or {"Start", "End"} <= {*declared}
        else "Hours"
    )
    if lacking:
        remedy = tr("Give it the columns Employee, Date and Hours, or Employee, Date, Start and End.")
        log.error(layout.header_place(), tr("Actuals has no column {column}.", column=lacking), remedy)
    if lacking or calendar.weeks is None or "Employee" not in declared:
        return None
    columns, year = columns_of(layout, calendar, log), days_of_year(calendar.settings, calendar.weeks)
    breaks, typed = _breaks(layout, columns["Break"], log), layout.cells(declared["Employee"])
    count = len(layout.rows)
    found = Punches(np.full(count, -1), np.zeros(count, int), np.zeros(count, int), np.zeros(count))
    people: dict[object, int | None] = {}
    spans: dict[tuple[int, int], list[tuple[float, float, int]]] = {}

    def place(i: int, column: str) -> Any:
        return layout.places(declared.get(column, declared["Employee"]))(i)

    for i, row in enumerate(
        zip(*(columns[c] for c in ("Employee", "Date", "Hours", "Start", "End")), strict=True)
    ):
        name, when, hours, start, end = row
        if any(value is BAD for value in (*row, breaks[i])):
            continue
        if hours is start is end is None:
            if when is not None:
                message, remedy = (
                    tr("Days with no hours are left out."),
                    tr("If they were worked, fill them in."),
                )
                log.remark(place(i, "Hours" if "Hours" in declared else "Start"), message, remedy)
            continue
        if when is None:
            log.error(place(i, "Date"), tr("Date is blank."), tr("Fill it in, or delete the row."))
            continue
        day = day_of(calendar.settings, when)
        if not (day in year if isinstance(when, date) else 1 <= when <= calendar.weeks):
            log.remark(
                place(i, "Date"), tr("Actuals that lie outside the year are left out."), sort="outside"
            )
            continue
        if typed[i] not in people:
            people[typed[i]] = staff.refer(name, typed[i], place(i, "Employee"), log)
        if (who := people[typed[i]]) is None:
            continue
        if hours is None and (start is None or end is None):
            column = "Start" if start is None else "End"
            log.error(
                place(i, column),
                tr("{column} is blank: a punch is missing.", column=column),
                tr("Fill it in, or type the Hours."),
            )
            continue
        if start is not None and end is not None and start != end:
            end += 24 * (end < start)
            same_day = spans.setdefault((who, day), [])
            if other := next((span for span in same_day if span[0] < end and start < span[1]), None):
                row_number = layout.rows[other[2]][0]
                if other[:2] == (start, end):
                    found.repeats[i] = other[2]
                    log.remark(
                        place(i, "Start"),
                        tr("This punch repeats row {row}, and counts once.", row=row_number),
                    )
                else:
                    log.error(
                        place(i, "Start"),
                        tr("This punch overlaps row {row}.", row=row_number),
                        tr("Correct one of them."),
                    )
                continue
            same_day.append((start, end, i))
        if hours is None and (hours := end - start - breaks[i]) < 0:
            log.error(
                place(i, "Break"),
                tr("The break is longer than the time from Start to End."),
                tr("Correct it."),
            )
            continue
        found.who[i], found.day[i], found.whole_week[i], found.hours[i] = (
            who,
            day,
            not isinstance(when, date),
            hours,
        )
    return found


def summed(layout: Layout, punches: Punches, staff: Roll, calendar: Calendar, log: Log) -> Grid:
    shape, used = (len(staff.names), calendar.weeks or 0), np.flatnonzero(punches.who >= 0)
    by_day, by_week = used[punches.whole_week[used] == 0], used[punches.whole_week[used] == 1]

    def totals(rows: Integers, columns: Integers, width: int) -> Floats:
        at, size = punches.who[rows] * width + columns[rows], shape[0] * width
        sums = np.bincount(at, punches.hours[rows], size).round(6)
        return np.where(np.bincount(at, minlength=size) > 0, sums, np.nan).reshape(shape[0], width)

    daily, week = totals(by_day, punches.day, 7 * shape[1]), punches.day // 7
    from_days, whole = totals(by_day, week, shape[1]), totals(by_week, week, shape[1])
    first_rows = {(int(punches.who[i]), int(week[i])): layout.rows[i][0] for i in used[::-1]}
    hours, none = np.where(np.isnan(from_days), whole, from_days), np.zeros(shape, bool)
    grid = Grid(ACTUALS, layout, hours, none, none.copy(), {}, {}, True, daily, first_rows)
    for i, t in np.argwhere(~np.isnan(from_days) & ~np.isnan(whole)).tolist():
        message = tr(
            "{employee} has both a total and days in {week}.",
            employee=shown(staff.names[i]),
            week=calendar.in_words([t + 1]),
        )
        log.error(grid.place(i, t), message, tr("Delete the one or the others."))
    for i, day in np.argwhere(daily > 24).tolist():
        message = tr(
            "{employee} has {hours} hours on one day of {week}.",
            employee=shown(staff.names[i]),
            hours=number(daily[i, day]),
            week=calendar.in_words([day // 7 + 1]),
        )
        log.error(
            grid.place(i, day // 7),
            message,
            tr("Correct them. For a week's total, type the week's number as Date."),
        )
    return grid


def _is_dated(cell: object) -> bool:
    return (isinstance(cell, date) and cell.year > 1950) or (isinstance(cell, str) and len(cell) > 11)


def _breaks(layout: Layout, values: list[Any], log: Log) -> list[Any]:
    """In hours. Clocks give them as 0:30, 0.5 or 30."""
    if (j := layout.header.declared.get("Break")) is None:
        return [0.0] * len(values)
    plain = [
        isinstance(c, float) or (isinstance(c, str) and (typed := numeral(c)) is not None and not typed.unit)
        for c in layout.cells(j)
    ]
    largest = max(
        (value for value, bare in zip(values, plain, strict=True) if bare and known(value)), default=0
    )
    if in_minutes := largest > LONGEST_BREAK or (
        largest > 0 and "min" in str(layout.header.cells[j]).lower()
    ):
        log.remark(layout.header_place(j), tr("The breaks were read as minutes."))
    return [
        value / 60 if in_minutes and bare and known(value) else value or 0.0
        for value, bare in zip(values, plain, strict=True)
    ]
