"""The list of allowed hours, for the summary, the readings and the explanations."""

from collections.abc import Iterable, Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import APPLIES_TO, SCALES, WEEK_HOURS, RuleRow
from xl_annual.domain.words import figure, listed
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.allowed_hours.inputs import ALLOWED_HOURS
from xl_annual.rules.allowed_hours.terms import Spans, as_typed, rows_of, spans_of
from xl_annual.rules.easing import QUARTER, Dial, Rule
from xl_annual.rules.family import Reading, Statement
from xl_annual.rules.stating import row_statement


def _spans(spans: Iterable[tuple[float, float]]) -> str:
    each = (
        figure(low) if low == high else tr("{low} to {high}", low=figure(low), high=figure(high))
        for low, high in sorted(spans)
    )
    return listed(list(dict.fromkeys(each)))


def allowed_in(spans: Spans, i: int, t: int) -> str:
    return _spans(
        span for span in zip(spans.low[:, i, t], spans.high[:, i, t], strict=True) if np.isfinite(span[0])
    )


def statements(year: Year) -> Iterator[Statement]:
    lists: dict[tuple[str | None, bool], list[RuleRow]] = {}
    for row in rows_of(year):
        lists.setdefault((row[APPLIES_TO], row[SCALES] is False), []).append(row)
    for number, rows in enumerate(lists.values(), 1):
        hours = _spans((row["From"], row["From"] if row["To"] is None else row["To"]) for row in rows)
        label = tr("Allowed hours, list {number}", number=number) if len(lists) > 1 else tr("Allowed hours")
        yield (
            label,
            row_statement(year.problem, rows[0], tr("The hours that a week may have: {hours}.", hours=hours))[
                1
            ],
        )


def readings(year: Year) -> Iterator[Reading]:
    terms = year.terms
    for row in rows_of(year):
        low, high = as_typed(year, row)
        weeks = year.under(row) & (year.attendance.share > 0)
        outside = (high < terms.min_weekly_hours - WEEK_TOLERANCE) | (
            low > terms.max_weekly_hours + WEEK_TOLERANCE
        )
        if weeks.any() and outside[weeks].all():
            yield (
                Edit(row.table, None, row.number, "From"),
                tr("These hours lie outside the weekly range, so no week can have them."),
                tr("To allow them, widen MinWeeklyHours or MaxWeeklyHours."),
            )


def rules(year: Year) -> Iterator[Rule]:
    if rows_of(year):
        yield Rule(ALLOWED_HOURS.name, _words, _dials)


def _words(year: Year, i: int) -> str:
    spans = spans_of(year)
    assert spans is not None
    t = int((spans.listed[i] * (year.attendance.share[i] + year.is_open[i])).argmax())
    return tr("only the allowed hours of {hours}", hours=allowed_in(spans, i, t))


def _dials(year: Year, i: int) -> Iterator[Dial]:
    """A longer list can make the hours due reachable, and so ask for them exactly. So none is harmless."""
    for row in rows_of(year):
        if year.under(row)[i].any():
            top = row["From"] if row["To"] is None else row["To"]
            yield Dial(Edit(row.table, top, row.number, "To"), WEEK_HOURS, QUARTER)
            if row["To"] is not None:
                yield Dial(Edit(row.table, row["From"], row.number, "From"), 0, QUARTER)
