"""The rule on jumps, for the summary and for the explanations."""

from collections.abc import Iterator

from xl_annual.domain.words import n_hours
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.easing import Rule, setting_rule
from xl_annual.rules.family import Statement
from xl_annual.rules.jumps.inputs import JUMP
from xl_annual.rules.stating import under_each_agreement


def statements(year: Year) -> Iterator[Statement]:
    for label, (most,) in under_each_agreement(year.problem, tr("Jumps"), JUMP.name):
        if most is not None:
            yield (
                label,
                tr("Two whole working weeks in a row differ by at most {hours}.", hours=n_hours(most)),
            )


def rules(year: Year) -> Iterator[Rule]:
    if year.has(JUMP.name):
        yield setting_rule(JUMP)
