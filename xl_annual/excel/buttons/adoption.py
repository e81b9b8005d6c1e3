"""Adopt plan: the new plan becomes the previous one, and the one it replaces is kept."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.domain.adoption import adopted
from xl_annual.domain.arrays import Floats
from xl_annual.domain.dates import date_in_digits
from xl_annual.domain.declaration import Table
from xl_annual.domain.problem import Problem
from xl_annual.excel.buttons.showing import bring_into_sight
from xl_annual.excel.live import sight, tables
from xl_annual.excel.live.amendment import Amendment
from xl_annual.excel.live.cells import Rows
from xl_annual.excel.live.connection import Book, ask, say
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import sheet_name, tr
from xl_annual.workbook import names
from xl_annual.workbook.contents import content_of
from xl_annual.workbook.names.topics import TOPICS, Topic, joined
from xl_annual.workbook.reading import read_source
from xl_annual.workbook.reading.source import Area
from xl_annual.workbook.wording import worded

ARCHIVE = "Replaced plans"


def adopt(book: Book) -> None:
    source = LiveSource(book)
    inputs = read_source(source, "adopt")
    assert inputs.plan_hours is not None, "The reader refuses to adopt without PlanHours."
    old, new = inputs.problem, adopted(inputs.problem, inputs.plan_hours, inputs.plan_days)
    same_days = inputs.plan_days is None or same_hours(old.planned_days, new.planned_days)
    if same_days and same_hours(old.previous_plan, inputs.plan_hours):
        say(book.app, tr("This plan has already been adopted."))
        return
    written = [
        names.PLANNED_DAYS,
        names.PREVIOUS_PLAN,
        *([names.PLANNED_CREDITS] if new.planned_credits is not None else []),
        *([names.FIRST_PLAN] if old.first_plan is None else []),
    ]
    for table in written:
        if named := source.area(table.name):
            filled = source.filled(named)
            tables.make_sure_of_room(source, table, filled, _grown(filled, new))
    if not ask(book.app, _question(old, new)):
        return
    amendment = Amendment(source)
    if (replaced := source.area(names.PREVIOUS_PLAN.name)) and old.previous_plan is not None:
        _archive(amendment, source.filled(replaced), old)
    # What is drawn from the old plan comes first: if this process is killed, adopting again still finds that
    # plan. PlannedDays last: until it is written, adopting again finds something left to do.
    for table in reversed(written):
        _put(amendment, table, new)
    if (deals := source.area(names.DEAL_PLANS.name)) and (deals := source.used(deals)):
        amendment.clear(deals)
    notes = amendment.carry_out()
    with sight.if_allowed():
        bring_into_sight(
            LiveSource(book), joined([TOPICS["replanning"], Topic("", "", (names.FIRST_PLAN.name,))])
        )
    done = tr("The plan is adopted: the next replan starts from it. Save the workbook to keep this.")
    say(book.app, "\n\n".join([done, *notes]))


def same_hours(one: Floats | None, other: Floats | None) -> bool:
    if one is None or other is None or one.shape != other.shape:
        return False
    return bool(np.allclose(np.nan_to_num(one), np.nan_to_num(other), rtol=0, atol=1e-9))


def _question(old: Problem, new: Problem) -> str:
    parts = [tr("Make the planned hours the previous plan, from which the next replan starts?")]
    if old.previous_plan is not None:
        parts.append(
            tr("The plan that they replace is kept on the sheet {sheet}.", sheet=sheet_name(ARCHIVE))
        )
    # The hours or the inputs may have been edited since the audit saw them.
    if broken := [breach.message for breach in previous_plan_breaches(new) if not breach.settled]:
        heading = tr("Mind that these hours now break rules ({count}), such as:", count=len(broken))
        parts.append("\n".join([heading, *broken[:3]]))
    return "\n\n".join(parts)


def _rows(problem: Problem, table: Table) -> Rows:
    content = worded(table, content_of(problem, table))
    return [content.headers, *content.rows]


def _grown(old: Area, problem: Problem) -> Area:
    return replace(old, bottom=old.top + len(problem.staff), right=old.left + problem.weeks)


def _archive(amendment: Amendment, area: Area, problem: Problem) -> None:
    """The hours as they were read, and the cells too if they hold more: notes, a leaver's row."""
    read = _rows(problem, names.PREVIOUS_PLAN)
    as_read = (area.bottom - area.top + 1, area.right - area.left + 1) == (len(read), len(read[0]))
    typed: Rows = (
        [] if as_read else [[], [tr("Its cells, as they stood")], *amendment.source.stored_values(area)]
    )
    now = datetime.now()
    heading = tr("Replaced on {date} at {time}", date=date_in_digits(now.date()), time=f"{now:%H:%M}")
    tables.archive(amendment, ARCHIVE, [[heading], *read, *typed])


def _put(amendment: Amendment, table: Table, problem: Problem) -> None:
    source = amendment.source
    named, rows = source.area(table.name), _rows(problem, table)
    if named is None:
        area = tables.add_table(amendment, table, len(rows), len(rows[0]))
    else:
        old = source.filled(named)
        area = _grown(old, problem)
        body = replace(area, top=area.top + 1, left=area.left + 1)
        if source.holds_times(body):
            rows = [[value / 24 if isinstance(value, float) else value for value in row] for row in rows]
        else:
            amendment.show_as_numbers(body)
        tables.resize(amendment, table, old, area)
    amendment.write(area.sheet, area.top, area.left, rows)
