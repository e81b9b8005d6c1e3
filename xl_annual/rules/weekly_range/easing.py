"""How the range and the step stand in a plan's way, and what eases them."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import WEEK_HOURS, field_of
from xl_annual.domain.words import figure, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.easing import MAXIMUM, MINIMUM, QUARTER, STEP, Dial, Proof, Rank, Rule, Sums
from xl_annual.rules.stating import cell_for, stated_by, term

FINER_STEPS = (4, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01)


def rules(year: Year) -> Iterator[Rule]:
    yield _end(MINIMUM, msgid("a weekly minimum of {hours}"), 0.0)
    yield _end(MAXIMUM, msgid("a weekly maximum of {hours}"), WEEK_HOURS)
    if step := year.problem.settings.hours_step:
        stops = (*(finer for finer in FINER_STEPS if finer < step), None)
        yield Rule(
            STEP,
            lambda year, i: tr("{setting} at {value}", setting=STEP, value=figure(step)),
            lambda year, i: [Dial(Edit(STEP, step), 0, 1, stops=stops)],
            Rank.FRAME,
            without=lambda year: year.with_settings(hours_step=None),
        )


def _end(name: str, words: str, loosest: float) -> Rule:
    return Rule(
        name,
        lambda year, i: tr(words, hours=term(year, getattr(year.terms, field_of(name)), i)),
        lambda year, i: [Dial(cell_for(year, i, name), loosest, QUARTER)],
        Rank.FRAME,
        lambda year, i: (stated_by(year, i, name),),
        lambda year: year.with_terms(**{field_of(name): np.full(year.kept.shape, float(loosest))}),
    )


def proofs(sums: Sums) -> Iterator[Proof]:
    settings, empty = sums.year.problem.settings, sums.low > sums.high + WEEK_TOLERANCE
    step = settings.hours_step

    def no_hours(i: int) -> str:
        t = int(empty[i].argmax())
        words = (
            msgid(
                "{name} must work between {low} and {high} hours in steps of {step} in {week}, "
                "and no figure fits."
            )
            if step
            else msgid("{name} must work between {low} and {high} hours in {week}, and no figure fits.")
        )
        low, high, week = figure(sums.bottom[i, t]), figure(sums.top[i, t]), week_name(t + 1, settings)
        return tr(words, name=sums.name(i), low=low, high=high, step=figure(step or 0), week=week)

    yield Proof((MINIMUM, MAXIMUM, *([STEP] if step else [])), empty.any(axis=1), empty, no_hours)
