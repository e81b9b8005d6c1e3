"""How far a plan has moved from the previous one, and the limits on that."""

from collections.abc import Iterator

import numpy as np

from xl_annual.audit.measures import change, changed_weeks, running_sums, strong_weeks
from xl_annual.audit.weekly_rules import flagged_rows
from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Flags, Floats
from xl_annual.domain.verdict import Breach, Changes
from xl_annual.domain.words import apart, counted, week_list, week_name, week_numbers
from xl_annual.domain.year import Year


def changes_of(year: Year, hours: Floats) -> Changes:
    settings, counts = year.problem.settings, year.counted
    moves = np.where(counts, hours - year.baseline, 0.0)
    measured = {
        "weeks": change(moves, "weeks", tolerance=settings.change_tolerance),
        "hours": change(moves, "hours"),
        "weighted hours": change(moves, "weighted hours", increase_weight=settings.increase_weight),
    }
    borne = measured[settings.change_measure]
    return Changes(
        by_week=moves,
        weeks=measured["weeks"].astype(np.int64),
        hours=measured["hours"],
        weighted_hours=measured["weighted hours"],
        new_strong_weeks=_newly_strong(year, hours).sum(axis=1),
        borne=borne,
        burden=borne / np.maximum(counts.sum(axis=1), 1),
    )


def limit_breaches(year: Year, hours: Floats, changes: Changes) -> Iterator[Breach]:
    if not year.replanning:
        return
    settings, moves = year.problem.settings, changes.by_week
    if settings.max_changed_weeks is not None:
        changed = changed_weeks(moves, settings.change_tolerance)
        yield from _count(year, "MaxChangedWeeks", "changed week", changed, settings.max_changed_weeks)
    if settings.max_weekly_change is not None:
        yield from _weekly(year, np.abs(moves), settings.max_weekly_change)
    if settings.max_mean_change is not None:
        yield from _mean(year, "MaxMeanChange", "hours", moves, changes.hours, settings.max_mean_change)
    if (most := settings.max_weighted_mean_change) is not None:
        yield from _mean(year, "MaxWeightedMeanChange", "weighted hours", moves, changes.weighted_hours, most)
    if settings.max_window_mean_change is not None and settings.change_window_weeks:
        yield from _window(year, np.abs(moves), settings.change_window_weeks, settings.max_window_mean_change)
    if settings.max_new_strong_weeks is not None:
        strong = _newly_strong(year, hours)
        yield from _count(year, "MaxNewStrongWeeks", "new strong week", strong, settings.max_new_strong_weeks)


def _newly_strong(year: Year, hours: Floats) -> Flags:
    threshold = year.strong_above
    strong = strong_weeks(hours, threshold, year.attendance.share)
    return year.counted & strong & ~strong_weeks(year.baseline, threshold)


def _count(year: Year, rule: str, noun: str, flags: Flags, most: int) -> Iterator[Breach]:
    for i, weeks in flagged_rows(flags & (flags.sum(axis=1, keepdims=True) > most)):
        name = year.problem.staff[i].name
        yield Breach(rule, name, weeks, f"{name} has {counted(len(weeks), noun)}, above the {most} allowed.")


def _weekly(year: Year, sizes: Floats, most: float) -> Iterator[Breach]:
    for i, weeks in flagged_rows(sizes > most + WEEK_TOLERANCE):
        name, worst = year.problem.staff[i].name, int(sizes[i].argmax())
        size, allowed = apart(sizes[i, worst], most)
        where = week_name(worst + 1, year.problem.settings)
        message = f"{name} moves by {size} hours in {where}, above the {allowed} allowed."
        yield Breach("MaxWeeklyChange", name, weeks, message)


def _mean(year: Year, rule: str, unit: str, moves: Floats, totals: Floats, most: float) -> Iterator[Breach]:
    weeks = year.counted.sum(axis=1)
    for i in np.flatnonzero(totals > most * weeks + SUM_TOLERANCE):
        name = year.problem.staff[i].name
        mean, allowed = apart(totals[i] / weeks[i], most)
        message = f"{name} moves by {mean} {unit} a week on average, above the {allowed} allowed."
        yield Breach(rule, name, week_numbers(changed_weeks(moves[i], 0.0)), message)


def _window(year: Year, sizes: Floats, length: int, most: float) -> Iterator[Breach]:
    sums = running_sums(sizes[:, year.closed_weeks :], length)
    for i, starts in flagged_rows(sums > most * length + SUM_TOLERANCE):
        name, worst = year.problem.staff[i].name, year.closed_weeks + int(sums[i].argmax()) + 1
        mean, allowed = apart(sums[i].max() / length, most)
        where = week_list(range(worst, worst + length), year.problem.settings)
        weeks = sorted({year.closed_weeks + start + later for start in starts for later in range(length)})
        message = f"{name} moves by {mean} hours a week over {where}, above the {allowed} allowed."
        yield Breach("MaxWindowMeanChange", name, tuple(weeks), message)
