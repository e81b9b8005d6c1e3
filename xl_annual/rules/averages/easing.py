"""How an average stands in a plan's way, and what eases it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.words import listed, n_weeks, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.averages.audit import windows_of
from xl_annual.rules.averages.inputs import AVERAGE, AVERAGES, BOUNDS, LENGTH, SETTINGS
from xl_annual.rules.averages.terms import Average, averages_of
from xl_annual.rules.averages.words import window_of
from xl_annual.rules.easing import FINE, MINIMUM, Proof, Rule, Sums, row_rule, setting_rule
from xl_annual.rules.stating import cell_for, term, the_rule_is

_BOUNDS = {
    "Lowest": msgid("an average of at least {hours} over {window}"),
    "Highest": msgid("an average of at most {hours} over {window}"),
    "Lowest total": msgid("at least {hours} hours over {window}"),
}


def rules(year: Year) -> Iterator[Rule]:
    if year.has(AVERAGE):
        yield replace(setting_rule(SETTINGS[1], _shorthand, FINE), is_local=True)
    for row in year.rows(AVERAGES.name):
        yield replace(row_rule(AVERAGES, row, partial(_of_row, row), *BOUNDS, notch=FINE), is_local=True)


def _shorthand(year: Year, i: int) -> str:
    hours, window = term(year, year.weekly(AVERAGE, np.nan), i), n_weeks(cell_for(year, i, LENGTH).value or 0)
    return tr(_BOUNDS["Highest"], hours=hours, window=window)


def _of_row(row: RuleRow, year: Year, i: int) -> str:
    bounds = {c: term(year, year.hours_of(row, c, 0.0), i) for c in BOUNDS if row[c] is not None}
    return listed([tr(_BOUNDS[c], hours=hours, window=window_of(row)) for c, hours in bounds.items()])


def proofs(sums: Sums) -> Iterator[Proof]:
    year = sums.year
    for average in averages_of(year):
        windows = windows_of(year, average)
        least = np.minimum(windows.sums(sums.bottom), windows.sums(sums.low + year.kept * year.closed))
        fails = windows.limited & (least > windows.sums(average.size(year) * average.highest) + SUM_TOLERANCE)
        yield Proof(
            (average.key, MINIMUM),
            fails.any(axis=1),
            year.is_open,
            partial(_below_the_minimum, sums, average),
        )


def _below_the_minimum(sums: Sums, average: Average, i: int) -> str:
    year = sums.year
    message = tr(
        "{name} may average {hours} hours over {window}, but must work at least {least} a week.",
        name=sums.name(i),
        hours=term(year, average.highest, i),
        window=window_of(average.row) if average.row else n_weeks(average.length),
        least=term(year, year.terms.min_weekly_hours, i),
    )
    return sentences(message, the_rule_is(average.row))
