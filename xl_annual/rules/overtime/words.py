"""The tiers, for the summary, the readings and the explanations."""

from collections.abc import Iterator
from functools import partial

from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import WEEK_HOURS, RuleRow
from xl_annual.domain.words import figure, n_hours
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.easing import QUARTER, Dial, Rule
from xl_annual.rules.family import Reading, Statement
from xl_annual.rules.overtime.inputs import TIERS
from xl_annual.rules.stating import row_statement, term

_SAYS = {
    "year": msgid("The year's overtime beyond {hours} costs {factor} times the rate."),
    "week": msgid("A week's hours beyond {hours} are overtime at once, at {factor} times the rate."),
}


def statements(year: Year) -> Iterator[Statement]:
    for row in year.rows(TIERS.name):
        yield row_statement(
            year.problem,
            row,
            tr(_SAYS[row["Per"]], hours=n_hours(row["Above"]), factor=figure(row["Factor"], 4)),
        )


def readings(year: Year) -> Iterator[Reading]:
    for row in year.rows(TIERS.name):
        under = year.under(row)
        if under.any() and not year.terms.max_overtime[under.any(axis=1)].any():
            yield (
                Edit(row.table, None, row.number, "Above"),
                tr("No overtime is allowed, so no plan reaches this tier."),
                tr("To allow some, fill in MaxOvertimeHours or MaxOvertimeShare."),
            )


def rules(year: Year) -> Iterator[Rule]:
    """A yearly tier is only a price. A weekly one moves hours from the contract to the cap."""
    for row in year.rows(TIERS.name):
        if row["Per"] == "week":
            dial = Dial(Edit(row.table, row["Above"], row.number, "Above"), WEEK_HOURS, QUARTER)
            yield Rule(
                row.key, partial(_words, row), partial(_only, dial), names=lambda year, i: (TIERS.name,)
            )


def _words(row: RuleRow, year: Year, i: int) -> str:
    return tr(
        "a week's hours beyond {hours} being overtime", hours=term(year, year.hours_of(row, "Above", 0.0), i)
    )


def _only(dial: Dial, year: Year, i: int) -> list[Dial]:
    return [dial]
