"""The rows of notice, for the summary, the readings and the explanations."""

from collections.abc import Iterator
from functools import partial

from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.words import figure, n_hours, n_weeks
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.easing import Rule, row_rule
from xl_annual.rules.family import Reading, Statement
from xl_annual.rules.notice.inputs import ADDED, COSTS, MOST, NOTICE, PER_MONTH, PER_WEEK, REMOVED
from xl_annual.rules.stating import row_statement

# The summary is handed round, so it says what is paid for, and not how much.
_PAID = {
    ADDED: msgid("Added hours earn a premium."),
    REMOVED: msgid("Removed hours earn a premium."),
    PER_WEEK: msgid("Each changed week earns a premium."),
    PER_MONTH: msgid("Each month with a change earns a premium."),
}


def limit_statements(year: Year) -> Iterator[Statement]:
    for row in year.rows(NOTICE.name):
        said = [tr("At a notice of up to {weeks}.", weeks=n_weeks(row["Within"]))]
        if row["Published up to"] is not None:
            said.append(tr("Only for weeks that had at most {hours}.", hours=n_hours(row["Published up to"])))
        said += [tr(words) for column, words in _PAID.items() if row[column]]
        if row[ADDED] and row["Added above"] is not None:
            said.append(tr("Added hours count only above {hours}.", hours=figure(row["Added above"])))
        if row[MOST] is not None:
            said.append(tr("At most {weeks} may change for each employee.", weeks=n_weeks(row[MOST])))
        yield row_statement(year.problem, row, *said)


def readings(year: Year) -> Iterator[Reading]:
    frozen = year.latest("FrozenWeeks", 0)
    for row in year.rows(NOTICE.name):
        cell, under = Edit(row.table, None, row.number, "Within"), year.under(row).any(axis=1)
        if all(row[column] is None for column in (*COSTS, MOST)):
            message = tr("This row of Notice has no cost and no limit, so its changes are free.")
            yield cell, message, tr("If they earn a premium, fill it in.")
        elif under.any() and (frozen[under] >= row["Within"]).all():
            message = tr("FrozenWeeks bars any change at this notice, so the row takes no week.")
            yield cell, message, tr("To allow such changes at a price, lower FrozenWeeks.")


def rules(year: Year) -> Iterator[Rule]:
    for row in year.rows(NOTICE.name):
        if row[MOST] is not None:
            yield row_rule(NOTICE, row, partial(_words, row), MOST)


def _words(row: RuleRow, year: Year, i: int) -> str:
    return trn(
        "at most {count} changed week at a notice of up to {notice}",
        "at most {count} changed weeks at a notice of up to {notice}",
        row[MOST],
        notice=n_weeks(row["Within"]),
    )
