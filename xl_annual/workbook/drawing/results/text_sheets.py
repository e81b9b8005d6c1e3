"""The two sheets in words that every run writes: the summary and the notes."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from xl_annual.domain.dates import SHORT_WEEKDAYS, date_in_words, day_of, days_between
from xl_annual.domain.errors import Finding
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Moment, Problem
from xl_annual.domain.public_holidays import public_holidays
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import figure, week_list, week_numbers
from xl_annual.report import figures, weeks
from xl_annual.report.sections import sections
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.page import RIGHT, Columns, Design, Page

# Letters to a line of each sheet's last column.
_REMARK, _NOTE = 80, 125

SUMMARY = Design(
    sheet=layout.SUMMARY,
    title="Annualised hours: summary",
    columns=(Columns(28), Columns(24, RIGHT), Columns(70, {"indent": 1})),
    letters=marks.FOR_WORDS,
    notes_to=3,
    landscape=False,
    one_page=True,
)
NOTES = Design(
    sheet=layout.NOTES,
    title="Notes on this run",
    columns=(Columns(32, fits=True), Columns(110)),
    letters=marks.FOR_WORDS,
    notes_to=3,
)


def summary_page(outcome: Outcome, *, anonymous: bool = False) -> Page:
    page = Page(SUMMARY, outcome)
    for heading, lines in sections(outcome, staffing=not anonymous).items():
        page.skip()
        page.heading(heading, 3)
        for line in lines:
            page.paragraph([line.label, line.figure or None], line.remark, _REMARK, key=line.key)
    return page


def notes_page(outcome: Outcome, readings: Sequence[Finding]) -> Page:
    page = Page(NOTES, outcome)
    topics: dict[str, list[tuple[str | None, str]]] = {
        "Why the limits allow no plan": [(None, f"{r.message} {r.remedy}".strip()) for r in outcome.reasons],
        "Hours that no longer fit": _breaches(figures.shortfalls(outcome)),
        "Rules already broken": _breaches(figures.already_broken(outcome)),
        "How the inputs were read": [
            (str(reading.place) if reading.place else None, f"{reading.message} {reading.remedy}".strip())
            for reading in readings
        ]
        or [(None, "Every cell was read as it stands.")],
        "Public holidays and closures": list(_closures(outcome.year.problem)),
        "Forced changes": list(_forced(outcome)) if outcome.verdict else [],
        "What doing nothing would break": _breaches(figures.broken_by_doing_nothing(outcome)),
    }
    for topic, notes in topics.items():
        if notes:
            page.skip()
            page.heading(topic, 2)
        for subject, text in notes:
            page.paragraph([subject], text, _NOTE)
    return page


def _breaches(breaches: Sequence[Breach]) -> list[tuple[str | None, str]]:
    return [(breach.employee or breach.rule, breach.message) for breach in breaches]


def _closures(problem: Problem) -> Iterator[tuple[str | None, str]]:
    settings = problem.settings

    def when(moment: Moment) -> str:
        if isinstance(moment, date):
            return f"{SHORT_WEEKDAYS[moment.weekday()]} {date_in_words(moment)}"
        return week_list([moment], settings)

    closures = (*public_holidays(problem), *problem.closures)
    for closure in sorted(closures, key=lambda closure: day_of(settings, closure.start)):
        if days_between(settings, problem.weeks, closure.start, closure.leave.end):
            span = " to ".join(dict.fromkeys(map(when, filter(None, (closure.start, closure.end)))))
            whom = f" for {closure.applies_to}" if closure.applies_to else ""
            yield closure.name or "Closure", f"{span[0].upper()}{span[1:]}: {closure.kind}{whom}."


def _forced(outcome: Outcome) -> Iterator[tuple[str | None, str]]:
    forced, settings = weeks.forced_moves(outcome), outcome.year.problem.settings
    for row in np.flatnonzero(forced.any(axis=1)):
        parts = [
            f"{figure(abs(forced[row, moved].sum()))} hours {way} in "
            f"{week_list(week_numbers(moved), settings)}."
            for way, moved in (("added", forced[row] > 0), ("taken away", forced[row] < 0))
            if moved.any()
        ]
        yield outcome.year.problem.staff[row].name, " ".join(parts)
