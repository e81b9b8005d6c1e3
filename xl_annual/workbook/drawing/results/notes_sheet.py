"""The notes that every run writes."""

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
from xl_annual.languages import msgid, term, tr
from xl_annual.report import figures, weeks
from xl_annual.report.labels import rule_label
from xl_annual.workbook.drawing.results import layout, marks
from xl_annual.workbook.drawing.results.design import Columns, Design
from xl_annual.workbook.drawing.results.page import Page
from xl_annual.workbook.reading.text import capitalised

_NOTE = 115  # letters to a line
_ADDED = msgid("{hours} hours added in {weeks}.")
_TAKEN = msgid("{hours} hours taken away in {weeks}.")

NOTES = Design(
    sheet=layout.NOTES,
    title=msgid("Notes on this run"),
    columns=(Columns(32), Columns(110)),
    letters=marks.FOR_WORDS,
    notes_to=3,
)


def notes_page(outcome: Outcome, readings: Sequence[Finding]) -> Page:
    page = Page(NOTES, outcome)
    of_rules = figures.rules_allow_no_plan(outcome)
    why = tr("Why the rules allow no plan") if of_rules else tr("Why the limits allow no plan")
    topics: dict[str, list[tuple[str | None, str]]] = {
        why: [(None, f"{r.message} {r.remedy}".strip()) for r in outcome.reasons],
        tr("Hours that no longer fit"): _breaches(figures.shortfalls(outcome)),
        tr("Rules already broken"): _breaches(figures.already_broken(outcome)),
        tr("How the inputs were read"): [
            (str(reading.place) if reading.place else None, f"{reading.message} {reading.remedy}".strip())
            for reading in readings
        ]
        or [(None, tr("Every cell was read as it stands."))],
        tr("Public holidays and closures"): list(_closures(outcome.year.problem)),
        tr("Forced changes"): list(_forced(outcome)) if outcome.verdict else [],
        tr("What doing nothing would break"): _breaches(figures.broken_by_doing_nothing(outcome)),
    }
    for topic, notes in topics.items():
        if notes:
            page.skip()
            page.heading(topic, 2)
        for subject, text in notes:
            page.paragraph([subject], text, _NOTE)
    return page


def _breaches(breaches: Sequence[Breach]) -> list[tuple[str | None, str]]:
    return [(breach.employee or rule_label(breach.rule), breach.message) for breach in breaches]


def _closures(problem: Problem) -> Iterator[tuple[str | None, str]]:
    settings = problem.settings

    def when(moment: Moment) -> str:
        if isinstance(moment, date):
            return tr(
                "{weekday} {date}", weekday=term(SHORT_WEEKDAYS[moment.weekday()]), date=date_in_words(moment)
            )
        return week_list([moment], settings)

    closures = (*public_holidays(problem), *problem.closures)
    for closure in sorted(closures, key=lambda closure: day_of(settings, closure.start)):
        if days_between(settings, problem.weeks, closure.start, closure.leave.end):
            first, last = when(closure.start), when(closure.end or closure.start)
            span = capitalised(first if first == last else tr("{first} to {last}", first=first, last=last))
            if closure.applies_to:
                text = tr(
                    "{span}: {kind} for {whom}.", span=span, kind=term(closure.kind), whom=closure.applies_to
                )
            else:
                text = tr("{span}: {kind}.", span=span, kind=term(closure.kind))
            yield closure.name or tr("Closure"), text


def _forced(outcome: Outcome) -> Iterator[tuple[str | None, str]]:
    forced, settings = weeks.forced_moves(outcome), outcome.year.problem.settings
    for row in np.flatnonzero(forced.any(axis=1)):
        parts = [
            tr(
                message,
                hours=figure(abs(forced[row, moved].sum())),
                weeks=week_list(week_numbers(moved), settings),
            )
            for message, moved in ((_ADDED, forced[row] > 0), (_TAKEN, forced[row] < 0))
            if moved.any()
        ]
        yield outcome.year.problem.staff[row].name, " ".join(parts)
