"""The pools, for the summary and for the explanations."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.words import figure, n_hours, n_weeks, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.easing import Rule, setting_rule
from xl_annual.rules.family import Statement
from xl_annual.rules.pools.inputs import FLEXIBLE, POOL, SETTINGS, USUAL
from xl_annual.rules.pools.terms import Pools, pools_of
from xl_annual.rules.stating import term, under_each_agreement


def statements(year: Year) -> Iterator[Statement]:
    for label, (usual, hours, weeks) in under_each_agreement(
        year.problem, tr("Pools"), USUAL, POOL, FLEXIBLE
    ):
        if hours is not None or weeks is not None:
            yield (
                label,
                sentences(
                    tr("The usual week is each person's mean week.")
                    if usual is None
                    else tr("The usual week is {hours}.", hours=n_hours(usual)),
                    "" if hours is None else tr("At most {hours} a year lie above it.", hours=n_hours(hours)),
                    ""
                    if weeks is None
                    else tr("At most {weeks} a year may differ from it.", weeks=n_weeks(weeks)),
                ),
            )


def usual_week(year: Year, i: int) -> str:
    whole = np.where(year.attendance.share == 1, _pools(year).usual, np.inf)
    return term(year, whole if np.isfinite(whole[i]).any() else _pools(year).usual, i)


def rules(year: Year) -> Iterator[Rule]:
    for spec, words in zip(SETTINGS[1:], (_hours, _weeks), strict=True):
        if year.has(spec.name):
            yield setting_rule(spec, words)


def _pools(year: Year) -> Pools:
    pools = pools_of(year)
    assert pools is not None
    return pools


def _hours(year: Year, i: int) -> str:
    return tr(
        "at most {hours} hours above the usual week of {usual}",
        hours=figure(_pools(year).hours[i]),
        usual=usual_week(year, i),
    )


def _weeks(year: Year, i: int) -> str:
    return tr(
        "at most {weeks} other than the usual week of {usual}",
        weeks=n_weeks(_pools(year).weeks[i]),
        usual=usual_week(year, i),
    )
