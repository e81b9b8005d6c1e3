"""Reads a grid by employee and week: a plan, the actuals, or the days that a plan was made for."""

import re
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.declaration import Table
from xl_annual.domain.errors import Place
from xl_annual.languages import spellings, tr
from xl_annual.workbook.names import ACTUALS, DEMAND, LEAVE_MARK, PLAN_HOURS, PREVIOUS_PLAN
from xl_annual.workbook.reading.columns import read_column
from xl_annual.workbook.reading.dates import day_first, moment
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, shown
from xl_annual.workbook.reading.tables.block import Block
from xl_annual.workbook.reading.tables.extra_columns import report_beside, report_unused
from xl_annual.workbook.reading.tables.finding import fetch_table, lay_out_block
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, capitalised, is_dash, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar

_MARKS = vocabulary(
    f"{', '.join(spellings(LEAVE_MARK))}, "
    "leave, l, x, holiday, holidays, hol, vacation, away, absent, absence, sick, sickness, al,"
    "congé, congés, cp, vacances, maladie, urlaub, u, krank, frei, vacaciones, v, baja, ferie, férias"
)


@dataclass
class Grid:
    """Staff by weeks. `hours` is NaN where a cell is blank, `marked` as not worked, or `reported`."""

    table: Table
    layout: Layout
    hours: Floats
    marked: Flags
    reported: Flags
    rows: dict[int, int]  # an employee's position in Staff to their row
    columns: dict[int, int]  # a week's column in `hours` to its index in the table
    complete: bool  # every row was matched with an employee
    daily: Floats | None = None  # staff by days, where the table has a row for each
    first_rows: dict[tuple[int, int], int] = field(default_factory=dict)  # then, by employee and week

    def place(self, employee: int, week: int) -> Place:
        """The cell, or as near to it as the table goes."""
        if (row := self.first_rows.get((employee, week))) is not None:
            return self.layout.block.place(row, self.layout.header.declared["Employee"])
        index = self.columns.get(week, self.layout.header.declared["Employee"])
        return self.layout.block.place(self.rows.get(employee, self.layout.header.row), index)


def read_plan(directory: Directory, table: Table, staff: Roll, calendar: Calendar, log: Log) -> Grid | None:
    return read_grid(directory, table, fetch_table(directory, table, log), staff, calendar, log)


def week_in(calendar: Calendar, cell: object) -> object:
    """The week that a header names, or None."""
    try:
        return moment(_label(cell), frozenset({True}), calendar.date1904)
    except UnreadableError:
        return cell


def read_grid(
    directory: Directory, table: Table, block: Block | None, staff: Roll, calendar: Calendar, log: Log
) -> Grid | None:
    """None if the table is absent or has nothing in it, BAD if it could not be laid out."""
    layout = lay_out_block(directory, table, block, log, partial(week_in, calendar), staff)
    if layout is None or layout is BAD:
        return None if layout is None else BAD
    return grid_of(layout, staff, calendar, log)


def grid_of(layout: Layout, staff: Roll, calendar: Calendar, log: Log) -> Grid | None:
    table = layout.table
    others = [(j, cell) for j, cell in layout.other_columns() if j < layout.block.width or cell is not None]
    weekly = [j for j, cell in others if cell is not None and week_in(calendar, cell) is not None]
    for j, cell in others:
        if j not in weekly and j < layout.block.width and layout.has_content(j):
            if cell is None and weekly and weekly[0] < j < weekly[-1]:
                log.error(
                    layout.header_place(j),
                    tr("This column of {table} has no week.", table=table.name),
                    tr("Type its week."),
                )
            elif not weekly:
                log.error(
                    layout.header_place(j),
                    tr("{header} is not a week.", header=shown(cell or "")),
                    tr("Head each column with its week."),
                )
                return BAD
            else:
                report_unused(layout, j, cell, log)
    if not any(map(layout.has_content, weekly)):
        return None
    if calendar.weeks is None:
        return BAD
    people = _people(layout, staff, calendar, log)
    shape = (len(staff.names), calendar.weeks)
    rows = {who: layout.rows[i][0] for who, i in people.items()}
    grid = Grid(
        table, layout, np.full(shape, np.nan), np.zeros(shape, bool), np.zeros(shape, bool), rows,
        _weeks(layout, weekly, calendar, log), complete=len(people) == len(layout.rows),
    )  # fmt: skip
    who, where = np.array(list(people), int), np.array(list(people.values()), int)
    for week, j in grid.columns.items():
        hours, marked, reported = _hours(layout, j, calendar, log)
        grid.hours[who, week], grid.marked[who, week], grid.reported[who, week] = (
            hours[where],
            marked[where],
            reported[where],
        )
    return grid


def _label(cell: object) -> object:
    """A header may show the week's date after the week, on a second line or in brackets."""
    return re.split(r"[\n(]", cell.strip())[0] or cell if isinstance(cell, str) else cell


def _people(layout: Layout, staff: Roll, calendar: Calendar, log: Log) -> dict[int, int]:
    j = layout.header.declared["Employee"]
    cells, place = layout.cells(j), layout.places(j)
    people: dict[int, int] = {}
    for i, name in enumerate(read_column(layout.table.columns[0], cells, place, log, calendar)):
        if name is BAD:
            continue
        if layout.table not in (PREVIOUS_PLAN, ACTUALS, PLAN_HOURS) and staff.find(name, cells[i]) is None:
            log.remark(
                place(i), tr("{name} is no longer in Staff, so this row was not read.", name=shown(name))
            )
        elif (who := staff.refer(name, cells[i], place(i), log)) is not None and people.setdefault(
            who, i
        ) != i:
            log.error(
                place(i),
                tr("{name} has a row in {cell} too.", name=shown(name), cell=place(people[who]).cell),
                tr("Delete one of them."),
            )
    return people


def _weeks(layout: Layout, weekly: list[int], calendar: Calendar, log: Log) -> dict[int, int]:
    labels = {j: _label(layout.header.cells[j]) for j in weekly}
    proven = list(labels.values()) if day_first(labels.values()) else []
    columns: dict[int, int] = {}
    for j, label in labels.items():
        place = layout.header_place(j)
        # A template's spare weeks are harmless, so a column without figures is read only if it can be.
        has_figures = any(cell is not None and not _is_mark(cell) for cell in layout.cells(j))
        report = log if has_figures else Log("")
        week = read_column(DEMAND.columns[0], [label], lambda _, at=place: at, report, calendar, proven)[0]  # type: ignore[misc]
        if known(week) and columns.setdefault(week - 1, j) != j:
            other = layout.header_place(columns[week - 1]).cell
            name = capitalised(calendar.in_words([week]))
            message = tr("{week} has a column in {cell} too.", week=name, cell=other)
            log.error(place, message, tr("Give each week one column."))
        elif known(week) and j >= layout.block.width:
            report_beside(layout, j, log)
    if layout.table is ACTUALS and (
        skipped := set(range(min(columns, default=0), max(columns, default=0))) - {*columns}
    ):
        after = columns[min(week for week in columns if week > min(skipped))]
        log.remark(
            layout.header_place(after),
            tr(
                "Actuals has no column for {weeks}, which count as planned. Is each of its columns one week?",
                weeks=calendar.in_words(week + 1 for week in skipped),
            ),
            tr("A column must hold one week's hours, not a fortnight's or a month's."),
        )
    return columns


def _is_mark(cell: object) -> bool:
    return isinstance(cell, str) and (words(cell) in _MARKS or (not words(cell) and is_dash(cell)))


def _hours(layout: Layout, index: int, calendar: Calendar, log: Log) -> tuple[Floats, Flags, Flags]:
    assert layout.table.cells
    cells, place = layout.cells(index), layout.places(index)
    marked, reported = np.zeros(len(cells), bool), np.zeros(len(cells), bool)
    for i in [i for i, cell in enumerate(cells) if isinstance(cell, str) and _is_mark(cell)]:
        if cells[i] not in spellings(LEAVE_MARK):
            log.read_as(place(i), cells[i], tr("a week not worked"))
        marked[i], cells[i] = True, None
    values = read_column(replace(layout.table.cells, name=layout.table.name), cells, place, log, calendar)
    for i in [i for i, value in enumerate(values) if value is BAD]:
        reported[i], values[i] = True, None
    return np.array(values, dtype=float), marked, reported
