"""The averages, as the summary states them."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.words import listed, n_employees, n_hours, n_weeks
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.averages.inputs import AVERAGE, AVERAGES, LEAVE, LENGTH
from xl_annual.rules.averages.terms import averages_of
from xl_annual.rules.family import Reading, Statement
from xl_annual.rules.stating import cell_for, row_statement, under_each_agreement

_ROLLING = {
    "skip": msgid("At most {hours} a week on average over any {weeks}, jumping over leave."),
    "break": msgid("At most {hours} a week on average over any {weeks}, unless they hold a week of leave."),
    "zero": msgid("At most {hours} a week on average over any {weeks}, with leave as 0 hours."),
}
_CALENDAR = {
    "month": msgid("each month"),
    "quarter": msgid("each quarter"),
    "half-year": msgid("each half-year"),
}
_BOUNDS = {
    "Lowest": msgid("At least {hours} a week on average over {window}."),
    "Highest": msgid("At most {hours} a week on average over {window}."),
    "Lowest total": msgid("At least {hours} in all over {window}."),
}


def window_of(row: RuleRow) -> str:
    if row["Kind"] in _CALENDAR:
        return tr(_CALENDAR[row["Kind"]])
    weeks = n_weeks(row["Weeks"])
    return (
        tr("each block of {weeks}", weeks=weeks) if row["Kind"] == "fixed" else tr("any {weeks}", weeks=weeks)
    )


def statements(year: Year) -> Iterator[Statement]:
    for label, (length, most, mode) in under_each_agreement(
        year.problem, tr("Rolling average"), LENGTH, AVERAGE, LEAVE
    ):
        if length and most is not None:
            yield label, tr(_ROLLING[mode or "skip"], hours=n_hours(most), weeks=n_weeks(length))
    for row in year.rows(AVERAGES.name):
        said = (
            tr(words, hours=n_hours(row[c]), window=window_of(row))
            for c, words in _BOUNDS.items()
            if row[c] is not None
        )
        short = tr("Someone with fewer weeks is limited over those.") if row["Short spans"] else ""
        yield row_statement(year.problem, row, *said, short)


def readings(year: Year) -> Iterator[Reading]:
    for average in averages_of(year):
        short = np.flatnonzero(average.has_too_few_weeks(year))
        # An average that is longer than the year has a reading of its own.
        if (
            average.short_spans
            or not len(short)
            or (average.row is None and average.length > year.problem.weeks)
        ):
            continue
        names = [year.problem.staff[i].name for i in short]
        message = trn(
            "{employees} works fewer than {weeks}, so this average does not limit them.",
            "{employees} work fewer than {weeks}, so this average does not limit them.",
            len(names),
            employees=listed(names) if len(names) <= 5 else n_employees(len(names)),
            weeks=n_weeks(average.length),
        )
        if row := average.row:
            remedy = tr("To limit them over the weeks that they have, type yes in Short spans.")
            yield Edit(row.table, None, row.number, "Weeks"), message, remedy
        else:
            remedy = tr(
                "To limit them over the weeks that they have, make it a row of Averages with Short spans."
            )
            yield cell_for(year, int(short[0]), LENGTH), message, remedy
