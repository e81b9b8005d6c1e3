"""The two sheets of employees by weeks: the hours, and the heat map of changes."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_annual.domain.arrays import Flags
from xl_annual.domain.outcome import Outcome
from xl_annual.languages import msgid, term, tr
from xl_annual.report import listings, weeks
from xl_annual.rules.holidays.terms import proposed_in
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.design import RIGHT, Columns, Design
from xl_annual.workbook.drawing.results.layout import Value
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.names import LEAVE_MARK, MAX_WEEKS
from xl_annual.workbook.reading.text import words

_STATE_ROW, _WEEK_ROW, _DATE_ROW, HEADER_ROW = 6, 7, 8, 9
_LEGEND = {"font_size": 10}
_SMALL = {"font_color": look.GREY, "font_size": 9, "align": "right"}

HOURS = Design(
    sheet=layout.HOURS,
    title=msgid("Hours by week"),
    columns=(Columns(22), Columns(9, {**RIGHT, "num_format": "0.00"}, MAX_WEEKS + 1)),
    letters=marks.FOR_HOURS,
    notes_to=5,
    headers=(HEADER_ROW,),
    rows=dict.fromkeys((4, 5), _LEGEND)
    | {_STATE_ROW: _SMALL, _WEEK_ROW: _SMALL, _DATE_ROW: _SMALL | {"num_format": look.SHORT_DATE}},
    pinned=(_STATE_ROW, HEADER_ROW),
    legend=msgid("▲ strong or long week   ▼ weak or short week   * part week   italics: past or frozen"),
    columns_a_page=18,
    pages_wide=3,
)
CHANGES = replace(
    HOURS,
    sheet=layout.CHANGES,
    title=msgid("Hours changed"),
    letters=marks.FOR_CHANGES,
    legend=msgid("(brackets): forced   italics: past, actual minus plan"),
)
BALANCES = replace(
    HOURS,
    sheet=layout.BALANCES,
    title=msgid("Where everyone stands"),
    columns=(Columns(22), Columns(12, RIGHT, 3), Columns(9, RIGHT, MAX_WEEKS)),
    letters=marks.FOR_BALANCES,
    rows={row: own for row, own in HOURS.rows.items() if row >= _STATE_ROW},
    legend=msgid("+ ahead   − behind   italics: past"),
    columns_a_page=19,
)

Key = tuple[Value, str, str]  # a sample, its mark, and what it means


def hours_page(outcome: Outcome) -> Page:
    year, hours = outcome.year, weeks.plan_of(outcome)[0]
    page = Page(HOURS, outcome)
    marked = weeks.marked_weeks(year, hours)
    (strong, long), (weak, short) = marked["strong"], marked["weak"]
    first: list[Key] = []
    if strong.any():
        first.append((45.0, marks.STRONG, tr("in a band of long weeks") if long else tr("strong week")))
    if weak.any():
        first.append((25.0, marks.WEAK, tr("in a band of short weeks") if short else tr("weak week")))
    second: list[Key] = [
        (term(LEAVE_MARK), marks.OFF, tr("leave, or not employed")),
        (21.0, marks.PART, tr("part week")),
    ]
    first += [(term(LEAVE_MARK), marks.PROPOSED, tr("proposed holiday"))] * bool(proposed_in(year).any())
    second += [(35.0, marks.CLOSED, tr("past or frozen week"))] * year.replanning
    legend(page, *((first, second) if first else (second, first)))

    off, closed = weeks.days_off(year, hours), year.closed
    letters = first_that_fits(
        (proposed_in(year), marks.PROPOSED),
        (off, marks.OFF),
        (strong, np.where(closed, marks.CLOSED_STRONG, marks.STRONG)),
        (weak, np.where(closed, marks.CLOSED_WEAK, marks.WEAK)),
        (weeks.part_weeks(year), np.where(closed, marks.CLOSED_PART, marks.PART)),
        (closed, marks.CLOSED),
    )
    cells = hours.astype(object)
    cells[off] = term(LEAVE_MARK)
    totals = hours.sum(axis=1, keepdims=True)
    grid(
        page,
        outcome,
        np.hstack([cells, totals]),
        np.hstack([letters, np.full(totals.shape, marks.TOTAL)]),
        after=[term("Total")],
    )
    page.name("PlanHours", HEADER_ROW, 1 + hours.shape[1])
    # A label that is someone's name would be read as their row.
    taken = {words(employee.name) for employee in year.problem.staff}
    label = next(
        text for text in map(term, ("Total", "Total hours", "Total for everyone")) if words(text) not in taken
    )
    page.add([label, *hours.sum(axis=0).tolist(), float(hours.sum())], marks.TOTAL)
    return page


def changes_page(outcome: Outcome) -> Page:
    year, (hours, verdict) = outcome.year, weeks.plan_of(outcome)
    page = Page(CHANGES, outcome)
    if not year.replanning:
        page.note(tr("A first plan has no previous plan to differ from."))
        page.is_wanted = False
        return page
    moves, off = weeks.moves(year, hours), weeks.days_off(year, hours)
    largest = float(np.abs(verdict.changes.by_week).max(initial=0.0)) or 1.0
    legend(
        page,
        [(largest, marks.UP[-1], tr("more hours")), (-largest, marks.DOWN[-1], tr("fewer hours"))],
        [
            (-7.0, marks.FORCED, tr("forced, wholly or in part")),
            (1.0, marks.DRIFT, tr("past: actual minus plan")),
        ],
    )
    past = np.arange(hours.shape[1]) < year.past_weeks
    shade = np.clip(np.ceil(np.abs(moves) / largest * len(marks.UP)).astype(int), 1, len(marks.UP)) - 1
    letters = first_that_fits(
        (off & (moves == 0), marks.OFF),
        (weeks.forced_moves(outcome) != 0, marks.FORCED),
        (past, marks.DRIFT),
        (moves > 0, np.array(list(marks.UP))[shade]),
        (moves < 0, np.array(list(marks.DOWN))[shade]),
        (year.closed, marks.CLOSED),
    )
    cells = moves.astype(object)
    cells[moves == 0] = None
    cells[off & (moves == 0)] = term(LEAVE_MARK)
    grid(page, outcome, cells, letters)
    return page


def balances_page(outcome: Outcome) -> Page:
    year, page = outcome.year, Page(BALANCES, outcome)
    page.note(
        tr(
            "Hours ahead (+) or behind (−) at each week's end, against the contract spread evenly "
            "over the year."
        )
    )
    page.note(tr("Hours carried over and credited are included. Weeks still to come show the plan."))
    standing, running = listings.standing(outcome), weeks.running_balances(year, weeks.plan_of(outcome)[0])
    shade = np.clip(np.ceil(np.abs(running) / (np.abs(running).max() or 1.0) * 3).astype(int), 1, 3) - 1
    letters = first_that_fits(
        (np.arange(running.shape[1]) < year.past_weeks, marks.DRIFT),
        (running > 0, np.array(list(marks.UP))[shade]),
        (running < 0, np.array(list(marks.DOWN))[shade]),
    )
    figures = np.column_stack(list(standing.values()))
    cells, letters = np.hstack([figures, running]), np.hstack([np.full(figures.shape, marks.AHEAD), letters])
    grid(page, outcome, cells.astype(object), letters, before=[tr(header) for header in standing])
    page.name("Balances", HEADER_ROW, 1 + cells.shape[1])
    return page


def first_that_fits(*choices: tuple[Flags, Any]) -> NDArray[np.str_]:
    return np.select([where for where, _ in choices], [mark for _, mark in choices], marks.TEXT)


def legend(page: Page, *lines: Sequence[Key]) -> None:
    """It has no heading: in column B, that would stand alone on every later printed page."""
    narrowest = min(columns.width for columns in page.design.columns)
    span = max(ceil((look.length_of(meaning) + 3) / narrowest) for keys in lines for *_, meaning in keys)
    for keys in lines:
        values: list[Value] = [None]
        for sample, _, meaning in keys:
            values += [sample, f" {meaning}", *[None] * (span - 1)]
        page.add(values, marks.NONE + "".join(mark + span * marks.NONE for _, mark, _ in keys))


def grid(
    page: Page,
    outcome: Outcome,
    cells: NDArray[np.object_],
    letters: NDArray[np.str_],
    *,
    before: Sequence[str] = (),
    after: Sequence[str] = (),
    rows: tuple[str, Sequence[str]] | None = None,
) -> None:
    """`before` and `after` head the columns of `cells` that are no weeks.

    `rows` are a heading and names, where the rows are not the employees.
    """
    year, gap = outcome.year, [None] * len(before)
    page.skip_to(_STATE_ROW)
    if year.replanning:
        page.add([None, *gap, *map(tr, weeks.week_states(year))], "")
    page.skip_to(_WEEK_ROW)
    if dates := weeks.week_dates(year):
        page.add([tr("Calendar week"), *gap, *weeks.week_labels(year)], "")
        page.add([tr("Week begins"), *gap, *dates], "")
    page.skip_to(HEADER_ROW)
    heading, names = rows or (term("Employee"), [employee.name for employee in year.problem.staff])
    page.add([heading, *before, *range(1, year.problem.weeks + 1), *after], marks.HEADER)
    for name, row, line in zip(names, cells.tolist(), letters.tolist(), strict=True):
        page.add([name, *row], marks.TEXT + "".join(line))
