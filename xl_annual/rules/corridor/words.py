"""The weekly corridor, for the summary and for the explanations."""

from collections.abc import Iterator

from xl_annual.domain.words import percent
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.corridor.inputs import CORRIDOR
from xl_annual.rules.easing import Rule, setting_rule
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import cell_for, term, under_each_agreement


def statements(year: Year) -> Iterator[Statement]:
    for label, (width,) in under_each_agreement(year.problem, tr("Weekly corridor"), CORRIDOR.name):
        if width is not None:
            yield label, tr("Weeks stay within {share} of each person's mean week.", share=percent(width))


def rules(year: Year) -> Iterator[Rule]:
    if year.has(CORRIDOR.name):
        yield setting_rule(CORRIDOR, _words)


def _words(year: Year, i: int) -> str:
    share = percent(cell_for(year, i, CORRIDOR.name).value or 0)
    return tr(
        "weeks within {share} of a mean week of {hours}",
        share=share,
        hours=term(year, year.attendance.mean_week, i),
    )
