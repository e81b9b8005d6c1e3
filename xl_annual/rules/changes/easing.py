"""How the limits on changes stand in a plan's way."""

from collections.abc import Callable, Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.words import figure, sentences, week_list, week_name, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.changes.inputs import MEAN, SETTINGS, WEEKLY, WEEKS, WEIGHTED
from xl_annual.rules.changes.terms import in_all
from xl_annual.rules.easing import FINE, MAXIMUM, MINIMUM, STEP, Proof, Rule, Sums, setting_rule


def rules(year: Year) -> Iterator[Rule]:
    for spec in SETTINGS:
        if spec.is_limit and year.has(spec.name):
            yield setting_rule(spec, notch=None if spec.name in (WEEKS, WEEKLY) else FINE)


def proofs(sums: Sums) -> Iterator[Proof]:
    year = sums.year
    if year.has(WEEKLY):
        yield from _weekly_change(sums, year.latest(WEEKLY, np.inf))
    if year.has(MEAN):
        words = _limit(year, MEAN, msgid("a mean move of {hours}"))
        yield from _total_change(sums, MEAN, in_all(year, MEAN), in_all(year, MEAN), words)
    if year.has(WEIGHTED):
        total, words = (
            in_all(year, WEIGHTED),
            _limit(year, WEIGHTED, msgid("a weighted mean move of {hours}")),
        )
        yield from _total_change(sums, WEIGHTED, total / year.latest("IncreaseWeight", 1.0), total, words)
    if year.has(WEEKS):
        most, tolerance = year.latest(WEEKS, np.inf), year.latest("ChangeTolerance", 0.0)[:, None]
        rooms = -np.sort(-np.fmax([sums.high - year.baseline, year.baseline - sums.low], 0))
        up, down = np.where(
            np.arange(year.problem.weeks) < most[:, None], rooms, np.minimum(rooms, tolerance)
        ).sum(axis=2)
        yield from _total_change(
            sums, WEEKS, up, down, lambda i: trn("{count} changed week", "{count} changed weeks", most[i])
        )


def _limit(year: Year, name: str, words: str) -> Callable[[int], str]:
    return lambda i: tr(words, hours=figure(year.latest(name, np.inf)[i]))


def _weekly_change(sums: Sums, limit: Floats) -> Iterator[Proof]:
    settings, before = sums.year.problem.settings, sums.year.baseline
    step = sums.year.step
    low, high = step_up(before - limit[:, None], step), step_down(before + limit[:, None], step)

    def out_of_reach(rule: str, gap: Floats, aim: str, figures: Floats) -> Proof:
        weeks = gap > WEEK_TOLERANCE

        def says(i: int) -> str:
            t = int(np.nanargmax(gap[i]))
            others = [week for week in week_numbers(weeks[i]) if week != t + 1]
            message = tr(
                "{name} has {hours} hours in {week} of the previous plan, "
                "and a move of at most {limit} cannot reach {aim}.",
                name=sums.name(i),
                hours=figure(before[i, t], 4),
                week=week_name(t + 1, settings),
                limit=figure(limit[i]),
                aim=tr(aim, hours=figure(figures[i, t])),
            )
            return sentences(
                message, tr("Likewise in {weeks}.", weeks=week_list(others, settings)) if others else ""
            )

        return Proof((WEEKLY, rule), weeks.any(axis=1), weeks, says)

    yield out_of_reach(
        STEP, low - high, msgid("a multiple of {hours}"), np.full(low.shape, 0.0 if step is None else step)
    )
    yield out_of_reach(MAXIMUM, low - sums.high, msgid("the maximum of {hours}"), sums.top)
    yield out_of_reach(MINIMUM, sums.low - high, msgid("the minimum of {hours}"), sums.bottom)
    most, least = np.fmin(high, sums.high).sum(axis=1), np.fmax(low, sums.low).sum(axis=1)
    yield sums.too_few(
        (WEEKLY,),
        most,
        lambda i: tr(
            "But moves of at most {limit} a week from the previous plan reach only {total}.",
            limit=figure(limit[i]),
            total=figure(most[i]),
        ),
    )
    yield sums.too_many(
        (WEEKLY,),
        least,
        lambda i: tr(
            "But moves of at most {limit} a week from the previous plan leave {total}.",
            limit=figure(limit[i]),
            total=figure(least[i]),
        ),
    )


def _total_change(
    sums: Sums, rule: str, up: Floats, down: Floats, words: Callable[[int], str]
) -> Iterator[Proof]:
    """For a limit that caps how far the year's total can move."""
    high, low = (
        np.where(sums.year.counted, sums.year.baseline, edge).sum(axis=1) for edge in (sums.high, sums.low)
    )
    most, least = high + up, low - down
    yield sums.too_few(
        (rule,),
        most,
        lambda i: tr(
            "But the previous plan with {limit} reaches only {total}.", limit=words(i), total=figure(most[i])
        ),
    )
    yield sums.too_many(
        (rule,),
        least,
        lambda i: tr(
            "But the previous plan with {limit} leaves {total}.", limit=words(i), total=figure(least[i])
        ),
    )
