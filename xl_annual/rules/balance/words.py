"""The rules on the balance, for the summary and for the explanations."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from xl_annual.domain.words import n_hours, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.balance.inputs import AHEAD, BEHIND, CARRY_AHEAD, CARRY_BEHIND, CHECKED, EXCESS, SETTINGS
from xl_annual.rules.easing import Rule, setting_rule
from xl_annual.rules.family import Statement
from xl_annual.rules.stating import term, under_each_agreement

_WHEN = {
    "month": msgid("That holds at the end of each month."),
    "quarter": msgid("That holds at the end of each quarter."),
}
_SIDES = {
    AHEAD: msgid("a balance at most {hours} hours ahead"),
    BEHIND: msgid("a balance at most {hours} hours behind"),
}


def statements(year: Year) -> Iterator[Statement]:
    problem = year.problem
    for label, (ahead, behind, each, excess) in under_each_agreement(
        problem, tr("Balance"), AHEAD, BEHIND, CHECKED, EXCESS
    ):
        if ahead is not None or behind is not None:
            yield (
                label,
                sentences(
                    "" if ahead is None else tr("At most {hours} ahead.", hours=n_hours(ahead)),
                    tr("Any more is paid as overtime.") if excess == "paid" else "",
                    "" if behind is None else tr("At most {hours} behind.", hours=n_hours(behind)),
                    tr(_WHEN[each]) if each in _WHEN else "",
                ),
            )
    for label, (ahead, behind) in under_each_agreement(
        problem, tr("Carried forward"), CARRY_AHEAD, CARRY_BEHIND
    ):
        if ahead or behind:
            yield (
                label,
                sentences(
                    tr("The year may end {hours} ahead.", hours=n_hours(ahead)) if ahead else "",
                    tr("The year may end {hours} behind.", hours=n_hours(behind)) if behind else "",
                ),
            )


def rules(year: Year) -> Iterator[Rule]:
    for spec in SETTINGS:
        if spec.name in _SIDES and year.has(spec.name):
            yield replace(setting_rule(spec, partial(_words, spec.name)), is_local=True)


def _words(name: str, year: Year, i: int) -> str:
    return tr(_SIDES[name], hours=term(year, year.weekly(name, np.inf), i))
