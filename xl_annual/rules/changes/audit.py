"""How far a plan has moved from the previous one, and the limits on that."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.settings import ChangeMeasure
from xl_annual.domain.verdict import Breach, Changes
from xl_annual.domain.words import apart, figure, flagged_rows, week_list, week_name, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.changes.inputs import MEAN, WEEKLY, WEEKS, WEIGHTED, WINDOW_MEAN
from xl_annual.rules.changes.terms import in_all, windows_of
from xl_annual.rules.reach import running_sums

_MEANS: dict[str, tuple[ChangeMeasure, str]] = {
    MEAN: ("hours", msgid("{name} moves by {mean} hours a week on average, above the {most} allowed.")),
    WEIGHTED: (
        "weighted hours",
        msgid("{name} moves by {mean} weighted hours a week on average, above the {most} allowed."),
    ),
}


def change(
    moves: Floats,
    measure: ChangeMeasure,
    *,
    increase_weight: Floats | float = 1.0,
    tolerance: Floats | float = 0.0,
) -> Floats:
    """The change in each row of `moves`, which are new hours minus previous hours. NaN is leave."""
    moves = np.nan_to_num(moves)
    if measure == "weeks":
        return (np.abs(moves) > tolerance + WEEK_TOLERANCE).sum(axis=-1).astype(float)
    weight = increase_weight if measure == "weighted hours" else 1.0
    return np.where(moves > 0, weight * moves, np.abs(moves)).sum(axis=-1)


def moves_of(year: Year, hours: Floats) -> Floats:
    return np.where(year.counted, hours - year.baseline, 0.0)


def changed_weeks(year: Year, moves: Floats) -> Flags:
    return np.abs(moves) > year.latest("ChangeTolerance", 0.0)[:, None] + WEEK_TOLERANCE


def changes_of(year: Year, hours: Floats) -> Changes:
    moves = moves_of(year, hours)
    measured = {
        "weeks": changed_weeks(year, moves).sum(axis=1).astype(float),
        **{measure: _in_hours(year, moves, measure) for measure, _ in _MEANS.values()},
    }
    borne = measured[year.problem.settings.change_measure]
    return Changes(
        by_week=moves,
        weeks=measured["weeks"].astype(np.int64),
        hours=measured["hours"],
        weighted_hours=measured["weighted hours"],
        borne=borne,
        burden=borne / np.maximum(year.counted.sum(axis=1), 1),
    )


def limit_breaches(year: Year, hours: Floats) -> Iterator[Breach]:
    moves = moves_of(year, hours)
    if year.has(WEEKS):
        yield from _count(year, changed_weeks(year, moves), year.latest(WEEKS, np.inf))
    if year.has(WEEKLY):
        yield from _weekly(year, np.abs(moves), year.latest(WEEKLY, np.inf))
    for rule in filter(year.has, _MEANS):
        yield from _mean(year, rule, moves)
    for length, most in windows_of(year):
        yield from _window(year, np.abs(moves), length, most)


def _in_hours(year: Year, moves: Floats, measure: ChangeMeasure) -> Floats:
    return change(moves, measure, increase_weight=year.latest("IncreaseWeight", 1.0)[:, None])


def _count(year: Year, flags: Flags, most: Floats) -> Iterator[Breach]:
    for i, weeks in flagged_rows(flags & (flags.sum(axis=1) > most)[:, None]):
        name = year.problem.staff[i].name
        message = trn(
            "{name} has {count} changed week, above the {most} allowed.",
            "{name} has {count} changed weeks, above the {most} allowed.",
            len(weeks),
            name=name,
            most=figure(most[i]),
        )
        yield Breach(WEEKS, name, weeks, message)


def _weekly(year: Year, sizes: Floats, most: Floats) -> Iterator[Breach]:
    for i, weeks in flagged_rows(sizes > most[:, None] + WEEK_TOLERANCE):
        name, worst = year.problem.staff[i].name, int(sizes[i].argmax())
        size, allowed = apart(sizes[i, worst], most[i])
        message = tr(
            "{name} moves by {hours} hours in {week}, above the {most} allowed.",
            name=name,
            hours=size,
            week=week_name(worst + 1, year.problem.settings),
            most=allowed,
        )
        yield Breach(WEEKLY, name, weeks, message)


def _mean(year: Year, rule: str, moves: Floats) -> Iterator[Breach]:
    (measure, words), most = _MEANS[rule], in_all(year, rule)
    totals = _in_hours(year, moves, measure)
    for i in np.flatnonzero(totals > most + SUM_TOLERANCE):
        name, weeks = year.problem.staff[i].name, year.counted[i].sum()
        mean, allowed = apart(totals[i] / weeks, most[i] / weeks)
        moved = week_numbers(np.abs(moves[i]) > WEEK_TOLERANCE)
        yield Breach(rule, name, moved, tr(words, name=name, mean=mean, most=allowed))


def _window(year: Year, sizes: Floats, length: int, most: Floats) -> Iterator[Breach]:
    sums = running_sums(sizes, length) * (running_sums(year.closed, length) == 0)
    for i, starts in flagged_rows(sums > most[:, None] * length + SUM_TOLERANCE):
        name, worst = year.problem.staff[i].name, int(sums[i].argmax()) + 1
        mean, allowed = apart(sums[i].max() / length, most[i])
        message = tr(
            "{name} moves by {mean} hours a week over {weeks}, above the {most} allowed.",
            name=name,
            mean=mean,
            weeks=week_list(range(worst, worst + length), year.problem.settings),
            most=allowed,
        )
        weeks = sorted({start + later for start in starts for later in range(length)})
        yield Breach(WINDOW_MEAN, name, tuple(weeks), message)
