"""Turns parts of weeks away into whole ones, person by person, so that each week's sum stays as it was."""

from itertools import product

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.year import Year
from xl_annual.rules.holidays.terms import booked_weeks, proposed_in, windows_of
from xl_annual.rules.reach import running_sums

FULL = 1e3  # against a week that Most away has filled
OWN = (2.0, 1.1, 1.1)  # in each round: a person's own part of a week, against what colleagues have left of it


def rounded(year: Year, parts: Floats) -> Flags:
    """Those with the longest weeks go first, and each makes up for what the others have moved."""
    assert year.unplaced is not None
    free, windows, had = year.unplaced.free, windows_of(year), booked_weeks(year) | proposed_in(year)
    size, weeks = np.maximum(year.attendance.mean_week.max(axis=1), 1.0), np.arange(free.shape[1])
    owed, chosen = np.zeros((len(year.problem.categories), len(weeks))), np.zeros(free.shape, bool)
    room = [window.most_away - (had & window.weeks).sum(axis=0) for window in windows]
    people = [i for i in np.argsort(-size, kind="stable") if year.unplaced.count[i]]
    for own, i in product(OWN, people):
        work = year.terms.category[i]
        owed[work, weeks] -= size[i] * (parts[i] - chosen[i]) * chosen[i].any()
        score = own * (parts[i] + (parts[i] > 1 - 1e-6)) + np.clip(owed[work, weeks] / size[i], -1.5, 1.5)
        for window, left in zip(windows, room, strict=True):
            left += window.weeks[i] & chosen[i]
            score -= FULL * (window.weeks[i] & (left < 1))
        runs = [
            (window.weeks[i], int(run[i])) for window, run in zip(windows, year.unplaced.runs, strict=True)
        ]
        found = _best(score, free[i], had[i], int(year.unplaced.count[i]), [run for run in runs if run[1]])
        assert found is not None, "Each run is one that can be had."
        chosen[i] = found
        owed[work, weeks] += size[i] * (parts[i] - chosen[i])
        for window, left in zip(windows, room, strict=True):
            left -= window.weeks[i] & chosen[i]
    return chosen


def _best(score: Floats, free: Flags, had: Flags, count: int, runs: list[tuple[Flags, int]]) -> Flags | None:
    """The best run in the first window that leaves enough for the others, and then the best single weeks."""
    weeks = np.arange(len(score))
    if not runs:
        return np.isin(weeks, weeks[free][np.argsort(-score[free], kind="stable")[:count]])
    (inside, length), *others = runs
    # A run is worth what it adds over the single weeks that it displaces.
    gain = (score - np.sort(score[free])[-count] if count else score) * ~had
    fits, more, worth = running_sums(
        np.array([inside & (had | free), ~had, np.minimum(gain, 0) + 1e-3 * gain]), length
    )
    starts = np.flatnonzero((fits == length) & (more <= count))
    for start in starts[np.argsort(-worth[starts], kind="stable")]:
        new = (weeks >= start) & (weeks < start + length) & ~had
        if (rest := _best(score, free & ~new, had | new, count - int(new.sum()), others)) is not None:
            return new | rest
    return None


def is_crowded(year: Year, chosen: Flags) -> bool:
    away = booked_weeks(year) | proposed_in(year) | chosen
    return any(
        (((away & window.weeks).sum(axis=0) > window.most_away) & (chosen & window.weeks).any(axis=0)).any()
        for window in windows_of(year)
    )
