"""Two sheets by week that only some firms need: the holiday calendar, and the teams' timetables."""

from dataclasses import replace

import numpy as np

from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, term, tr
from xl_annual.report import holidays, weeks
from xl_annual.rules.holidays.inputs import DAYS_A_WEEK
from xl_annual.rules.holidays.terms import booked_weeks, proposed_in
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.design import RIGHT, Columns
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.drawing.results.week_sheets import HOURS, Key, first_that_fits, grid, legend
from xl_annual.workbook.names import LEAVE_MARK, MAX_WEEKS

_FIGURES = 4

HOLIDAYS = replace(
    HOURS,
    sheet=layout.HOLIDAYS,
    title=msgid("Holiday calendar"),
    columns=(
        Columns(22),
        Columns(10, {**RIGHT, "num_format": "0.0"}, _FIGURES),
        Columns(7, RIGHT, MAX_WEEKS),
    ),
    letters=marks.FOR_HOLIDAYS,
    header_lines=2,
    legend=msgid(
        "B booked   P proposed   W proposed, as wished   x wished, not granted   a number: days booked"
    ),
    columns_a_page=29,
    pages_wide=2,
)
TEAMS = replace(
    HOURS,
    sheet=layout.TEAMS,
    title=msgid("Team timetables"),
    rows={row: own for row, own in HOURS.rows.items() if row > HOURS.notes_to},
    legend=msgid("italics: past or frozen"),
)


def holidays_page(outcome: Outcome) -> Page:
    year, page = outcome.year, Page(HOLIDAYS, outcome)
    if not (days := holidays.days(year)):
        page.is_wanted = False
        return page
    (wished, granted), booked, proposed = holidays.wishes(year), booked_weeks(year), proposed_in(year)
    part = (year.attendance.holiday > 0) & ~booked
    kinds = (
        (booked, tr("B"), marks.OFF, tr("booked")),
        (granted, tr("W"), marks.GRANTED, tr("proposed, as wished")),
        (proposed, tr("P"), marks.PROPOSED, tr("proposed")),
        (wished, tr("x"), marks.REFUSED, tr("wished, not granted")),
    )
    keys: list[Key] = [(letter, mark, meaning) for _, letter, mark, meaning in kinds]
    legend(
        page, [keys[0], keys[2], (2.0, marks.OFF, tr("days booked"))], [keys[1], keys[3]] * bool(wished.any())
    )
    cells = (DAYS_A_WEEK * year.attendance.holiday).round(1).astype(object)
    cells[~part] = None
    for flags, letter, _, _ in reversed(kinds):
        cells[flags] = letter
    letters = first_that_fits(*((flags, mark) for flags, _, mark, _ in kinds), (part, marks.OFF))
    figures = np.column_stack(list(days.values()))
    letters = np.hstack([np.full(figures.shape, marks.TEXT), letters])
    grid(page, outcome, np.hstack([figures.astype(object), cells]), letters, before=list(map(tr, days)))
    away = (booked | proposed).sum(axis=0).tolist()
    page.add([tr("Away all week"), *[None] * _FIGURES, *away], marks.TOTAL_COUNT)
    return page


def teams_page(outcome: Outcome) -> Page:
    year, page = outcome.year, Page(TEAMS, outcome)
    if year.teams is None:
        page.is_wanted = False
        return page
    page.note(
        tr("The hours of a whole week at full time. Each member has these times their FTE and their days.")
    )
    past = np.arange(year.problem.weeks) < year.past_weeks
    if past.any():
        page.note(tr("Past weeks are left out, since each member has their own actual hours."))
    hours = year.teams.timetables(weeks.plan_of(outcome)[0]).round(6)
    closed = year.teams.timetables(year.closed.astype(float)) > 0
    cells = hours.astype(object)
    cells[np.isnan(hours)] = term(LEAVE_MARK)
    cells[:, past] = None
    letters = first_that_fits((np.isnan(hours) & ~past, marks.OFF), (closed | past, marks.CLOSED))
    grid(page, outcome, cells, letters, rows=(tr("Team"), year.teams.names))
    return page
