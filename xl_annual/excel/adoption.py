"""Adopt plan: the new plan becomes the previous one, and the one it replaces is kept."""

from dataclasses import replace
from datetime import datetime
from itertools import count

import numpy as np

from xl_annual.adopt import adopted
from xl_annual.checking import previous_plan_breaches
from xl_annual.domain.arrays import Floats
from xl_annual.domain.errors import XlAnnualError
from xl_annual.domain.problem import Problem
from xl_annual.excel import cells
from xl_annual.excel.cells import Rows
from xl_annual.excel.connection import Book, ask, quiet, say
from xl_annual.excel.source import LiveSource
from xl_annual.workbook import names
from xl_annual.workbook.contents import table_contents
from xl_annual.workbook.declaration import Table
from xl_annual.workbook.reading import read_source
from xl_annual.workbook.reading.source import Area

ARCHIVE = "Replaced plans"


def adopt(book: Book) -> None:
    source = LiveSource(book)
    inputs = read_source(source, "adopt")
    assert inputs.plan_hours is not None, "The reader refuses to adopt without PlanHours."
    old, new = inputs.problem, adopted(inputs.problem, inputs.plan_hours, inputs.plan_days)
    same_days = inputs.plan_days is None or same_hours(old.planned_days, new.planned_days)
    if same_days and same_hours(old.previous_plan, inputs.plan_hours):
        say(book.app, "This plan has already been adopted.")
        return
    tables = [
        names.PLANNED_DAYS,
        names.PREVIOUS_PLAN,
        *([names.FIRST_PLAN] if old.first_plan is None else []),
    ]
    for table in tables:
        _make_sure_of_room(source, table, new)
    if not ask(book.app, _question(old, new)):
        return
    with quiet(book.app):
        if (replaced := source.area(names.PREVIOUS_PLAN.name)) and old.previous_plan is not None:
            _archive(source, source.filled(replaced), old)
        # FirstPlan first: after a failure between the two, adopting again still finds the old plan.
        # PlannedDays last: until it is written, adopting again finds something left to do.
        for table in reversed(tables):
            _put(source, table, new)
        if deals := source.area(names.DEAL_PLANS.name):
            source.range(deals).clear_contents()
    say(book.app, "The plan is adopted: the next replan starts from it. Save the workbook to keep this.")


def same_hours(one: Floats | None, other: Floats | None) -> bool:
    if one is None or other is None or one.shape != other.shape:
        return False
    return bool(np.allclose(np.nan_to_num(one), np.nan_to_num(other), rtol=0, atol=1e-9))


def _question(old: Problem, new: Problem) -> str:
    parts = ["Make the planned hours the previous plan, from which the next replan starts?"]
    if old.previous_plan is not None:
        parts.append(f"The plan that they replace is kept on the sheet {ARCHIVE}.")
    # The hours or the inputs may have been edited since the audit saw them.
    if broken := [breach.message for breach in previous_plan_breaches(new) if not breach.settled]:
        parts.append(
            "\n".join([f"Mind that these hours now break rules ({len(broken)}), such as:", *broken[:3]])
        )
    return "\n\n".join(parts)


def _rows(problem: Problem, table: Table) -> Rows:
    content = table_contents(problem)[table.name]
    return [content.headers, *content.rows]


def _grown(old: Area, problem: Problem) -> Area:
    return replace(old, bottom=old.top + len(problem.staff), right=old.left + problem.weeks)


def _make_sure_of_room(source: LiveSource, table: Table, problem: Problem) -> None:
    if (named := source.area(table.name)) is None:
        return
    old = source.filled(named)
    new = _grown(old, problem)
    if source.is_protected(new):
        raise XlAnnualError(f"The sheet {old.sheet} is protected. Unprotect it, and click again.")
    if source.definition(table.name)[0].has_totals:
        raise XlAnnualError(f"Turn off the total row of the table {table.name}, and click again.")
    for r, row in enumerate(source.values(new), new.top):
        for c, value in enumerate(row, new.left):
            if value is not None and (r > old.bottom or c > old.right):
                place = Area(new.sheet, r, c, r, c).place
                raise XlAnnualError(
                    f"{table.name} needs the cells {new.address}, but {place} is in the way. "
                    "Move what is there, and click again."
                )


def _archive(source: LiveSource, area: Area, problem: Problem) -> None:
    """The hours as they were read, and the cells too if they hold more: notes, a leaver's row."""
    read = _rows(problem, names.PREVIOUS_PLAN)
    as_read = (area.bottom - area.top + 1, area.right - area.left + 1) == (len(read), len(read[0]))
    copies = [read] if as_read else [read, [[], ["Its cells, as they stood"]], source.stored_values(area)]
    top = source.last_cell(ARCHIVE)[0] + 2 if ARCHIVE.casefold() in source.sheets else 1
    sheet = cells.sheet_named(source.book, ARCHIVE)
    heading = f"Replaced on {datetime.now():%Y-%m-%d at %H:%M}"
    cells.write(sheet, top, 1, [[heading], *(row for copy in copies for row in copy)])
    sheet.range(f"A{top}").font.bold = True
    sheet.range("A1").column_width = 32


def _put(source: LiveSource, table: Table, problem: Problem) -> None:
    book, named, rows = source.book, source.area(table.name), _rows(problem, table)
    if named is None:
        titles = (f"{table.label} {number}" if number > 1 else table.label for number in count(1))
        title = next(title for title in titles if title.casefold() not in source.sheets)
        area = Area(title, 1, 1, len(rows), len(rows[0]))
        cells.write(cells.sheet_named(book, title), 1, 1, rows)
        book.names.add(table.name, f"={cells.reference(area)}")
        return
    old, sheet = source.filled(named), source.sheets[named.sheet.casefold()]
    area = _grown(old, problem)
    body = replace(area, top=area.top + 1, left=area.left + 1)
    # 37.5 in a cell that shows hours and minutes would be 37.5 days.
    if source.number_format(body) is None:
        source.range(body).number_format = "0.00"
    elif source.holds_times(body):
        rows = [[value / 24 if isinstance(value, float) else value for value in row] for row in rows]
    name, definition = source.definition(table.name)
    if name.is_table:
        definition.resize(source.range(area))
    cells.write(sheet, area.top, area.left, rows)
    for rest in (replace(old, top=area.bottom + 1), replace(old, left=area.right + 1)):
        if rest.top <= rest.bottom and rest.left <= rest.right:
            source.range(rest).clear_contents()
    if not name.is_table:
        definition.refers_to = f"={cells.reference(area)}"
