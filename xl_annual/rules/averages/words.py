"""The averages, as the summary states them."""

from collections.abc import Iterator

from xl_annual.domain.settings import RuleRow
from xl_annual.domain.words import n_hours, n_weeks
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.averages.inputs import AVERAGE, AVERAGES, LEAVE, LENGTH
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import row_statement, under_each_agreement

_ROLLING = {
    "skip": msgid("At most {hours} over any {weeks}, jumping over leave."),
    "break": msgid("At most {hours} over any {weeks}, unless they hold a week of leave."),
    "zero": msgid("At most {hours} over any {weeks}, with leave as 0 hours."),
}
_BOUNDS = {
    "Lowest": msgid("At least {hours} a week on average over {window}."),
    "Highest": msgid("At most {hours} a week on average over {window}."),
    "Lowest total": msgid("At least {hours} in all over {window}."),
}


def window_of(row: RuleRow) -> str:
    if row["Kind"] == "month":
        return tr("each month")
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
