"""Bands of weeks, as summaries, messages and notices speak of them."""

from collections.abc import Iterator

from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import NAME, RuleRow
from xl_annual.domain.words import figure, n_hours, n_weeks
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import own_terms, public_name, row_statement, term, under_each_agreement
from xl_annual.rules.week_counts.inputs import NEW_STRONG, STRONG, STRONG_HOURS, WEAK, WEAK_HOURS, WEEK_COUNTS
from xl_annual.rules.week_counts.terms import Band

_FULL_RUN = msgid("A run of that length is followed by {weeks}.")
_ANY_RUN = msgid("Any run of them is followed by {weeks}.")


def weeks_between(count: float, above: str | None, up_to: str | None) -> str:
    if up_to is None:
        return trn(
            "{count} week above {above} hours", "{count} weeks above {above} hours", count, above=above
        )
    if above is None:
        return trn(
            "{count} week of {up_to} hours or fewer",
            "{count} weeks of {up_to} hours or fewer",
            count,
            up_to=up_to,
        )
    return trn(
        "{count} week above {above} and up to {up_to} hours",
        "{count} weeks above {above} and up to {up_to} hours",
        count,
        above=above,
        up_to=up_to,
    )


def weeks_of_band(year: Year, band: Band, i: int, count: float) -> str:
    """As in "3 weeks above 39 hours", with this person's own figures."""
    if band.key == STRONG:
        return trn(
            "{count} strong week of more than {hours} hours",
            "{count} strong weeks of more than {hours} hours",
            count,
            hours=term(year, band.above, i),
        )
    if band.row is None:
        return trn(
            "{count} weak week of {hours} hours or fewer",
            "{count} weak weeks of {hours} hours or fewer",
            count,
            hours=term(year, band.up_to, i),
        )
    above = None if band.row["Above"] is None else term(year, band.above, i)
    return weeks_between(count, above, None if band.row["Up to"] is None else term(year, band.up_to, i))


def weeks_of_row(problem: Problem, row: RuleRow) -> tuple[str, str]:
    """A heading for the count of a row's weeks, and a note for one of them."""
    if row[NAME] and public_name(problem, row) == row[NAME]:
        return tr("Weeks: {row}", row=row[NAME]), row[NAME]
    if row["Up to"] is None:
        kind = tr("long (band {number})", number=row.number)
    else:
        kind = (
            tr("short (band {number})", number=row.number)
            if row["Above"] is None
            else tr("band {number}", number=row.number)
        )
    return tr("Weeks: {row}", row=kind), kind


def statements(year: Year) -> Iterator[Statement]:
    problem = year.problem
    for label, (most, hours) in under_each_agreement(problem, tr("Strong weeks"), STRONG, STRONG_HOURS):
        if most is not None:
            yield (
                label,
                tr("At most {most} a year above {hours}.", most=figure(most), hours=_threshold(hours)),
            )
    if year.has(STRONG) and (own := own_terms(problem, STRONG_HOURS)):
        yield tr("Strong weeks (own)"), own
    for label, (fewest, hours) in under_each_agreement(problem, tr("Weak weeks"), WEAK, WEAK_HOURS):
        if fewest is not None:
            rule = tr(
                "At least {fewest} a year at or below {hours}.",
                fewest=figure(fewest),
                hours=_threshold(hours),
            )
            yield label, rule
    if year.has(WEAK) and (own := own_terms(problem, WEAK_HOURS)):
        yield tr("Weak weeks (own)"), own
    for row in year.rows(WEEK_COUNTS.name):
        yield row_statement(problem, row, *_said(row))


def limit_statements(year: Year) -> Iterator[Statement]:
    for label, (most,) in under_each_agreement(year.problem, tr("New strong weeks"), NEW_STRONG):
        if most is not None:
            yield label, tr("At most {weeks} for each employee.", weeks=n_weeks(most))


def _threshold(hours: float | None) -> str:
    return tr("their own threshold") if hours is None else n_hours(hours)


def _said(row: RuleRow) -> Iterator[str]:
    above, up_to = (None if row[column] is None else figure(row[column]) for column in ("Above", "Up to"))
    if row["Fewest"] is not None:
        yield tr("In the year, at least {weeks}.", weeks=weeks_between(row["Fewest"], above, up_to))
    if row["Most"] is not None:
        yield tr("In the year, at most {weeks}.", weeks=weeks_between(row["Most"], above, up_to))
    if row["Most in a row"] is not None:
        yield tr("In a row, at most {weeks}.", weeks=weeks_between(row["Most in a row"], above, up_to))
    if row["Then weeks"]:
        words = _ANY_RUN if row["Then after"] == "any run" else _FULL_RUN
        yield tr(
            words,
            weeks=weeks_between(row["Then weeks"], None, figure(row["Then up to"])),
        )
