"""The limits on changes, as the summary states them."""

from collections.abc import Iterator
from typing import Any

from xl_annual.domain.words import figure, n_hours, n_weeks
from xl_annual.domain.year import Year
from xl_annual.languages import tr, trn
from xl_annual.rules.changes.inputs import MEAN, WEEKLY, WEEKS, WEIGHTED, WINDOW, WINDOW_MEAN
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import under_each_agreement


def limit_statements(year: Year) -> Iterator[Statement]:
    def each(label: str, *names: str) -> list[tuple[str, list[Any]]]:
        return [
            found for found in under_each_agreement(year.problem, label, *names) if found[1][0] is not None
        ]

    for label, (most, slight) in each(tr("Changed weeks"), WEEKS, "ChangeTolerance"):
        if slight:
            yield (
                label,
                tr(
                    "At most {weeks} for each employee, ignoring moves up to {hours}.",
                    weeks=n_weeks(most),
                    hours=n_hours(slight),
                ),
            )
        else:
            yield label, tr("At most {weeks} for each employee.", weeks=n_weeks(most))
    for label, (most,) in each(tr("Change in a week"), WEEKLY):
        yield label, tr("At most {hours} up or down.", hours=n_hours(most))
    for label, (most,) in each(tr("Mean change"), MEAN):
        yield label, tr("At most {hours} a week for each employee.", hours=n_hours(most))
    for label, (most, weight) in each(tr("Weighted mean change"), WEIGHTED, "IncreaseWeight"):
        yield (
            label,
            tr(
                "At most {hours} a week, an added hour counting as {weight}.",
                hours=n_hours(most),
                weight=figure(weight),
            ),
        )
    for label, (most, length) in each(tr("Mean change in a window"), WINDOW_MEAN, WINDOW):
        yield (
            label,
            trn(
                "At most {hours} a week over any {count} open week in a row.",
                "At most {hours} a week over any {count} open weeks in a row.",
                length or 0,
                hours=n_hours(most),
            ),
        )
