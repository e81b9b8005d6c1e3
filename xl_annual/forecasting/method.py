"""The method: the mean shape of past years, at the latest level, grown, and corrected by the weeks so far."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.forecasting.record import Record, laps_of, same_dates

PASSES = 3  # of sizing the years against their mean, which matters only where they have different weeks
TRUST = 4  # weeks: after so many, half of the difference between forecast and fact is believed
LONGEST_GAP = 3  # weeks that no year has, and that their neighbours may stand in for


@dataclass(frozen=True, eq=False)
class Projection:
    """Weeks by tasks, for whole weeks. A week that History cannot speak for is NaN."""

    rates: Floats
    latest: Floats  # each week's figure in the last year that has it
    bridged: Flags  # taken from the weeks on either side
    used: Flags  # for each past year, the latest first
    correction: Floats  # for each task: the factor that the weeks so far put on the level


def project(record: Record, starts: Integers, opens: int, so_far: int, growth: float) -> Projection:
    """It sees History before the day `opens`, and from then on only the first `so_far` weeks."""
    past = record.between(-np.inf, opens).rates(same_dates(starts, max(record.years, 1)))
    known, shape = ~np.isnan(past), _mean(past)
    for _ in range(PASSES):
        sizes = _ratio(np.nansum(past, axis=1), np.nansum(shape * known, axis=1))
        shape = np.where(sizes.any(axis=0), _mean(past / np.where(sizes > 0, sizes, np.nan)[:, None]), shape)
    shape = np.where(np.isnan(shape), _mean(past), shape)

    back = known.argmax(axis=0)
    latest = np.take_along_axis(past, back[None], axis=0)[0]
    level = _ratio(np.nansum(latest * (1 + growth) ** (back + 1), axis=0), np.nansum(shape, axis=0))
    whole = np.column_stack([_bridged(column) for column in shape.T])
    rates = whole * level * (1 + growth) ** laps_of(starts)[:, None]

    came, weight = record.between(opens, starts[0] + 7 * so_far).sums(starts)
    prior = TRUST * np.nan_to_num(_mean(rates))
    expected = np.nansum(rates * weight, axis=0) + prior
    came = np.where(np.isnan(rates), 0.0, came).sum(axis=0) + prior
    correction = np.where(expected > 0, _ratio(came, expected), 1.0)
    used = known.any(axis=2).sum(axis=1) > min(LONGEST_GAP, len(starts) - 1)
    return Projection(rates * correction, latest, np.isnan(shape) & ~np.isnan(whole), used, correction)


def _mean(figures: Floats) -> Floats:
    """Along the first axis, of those that are known."""
    count = (~np.isnan(figures)).sum(axis=0)
    return np.where(count > 0, _ratio(np.nansum(figures, axis=0), count), np.nan)


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.zeros(above.shape), where=below > 0)


def _bridged(shape: Floats) -> Floats:
    known, week = np.flatnonzero(~np.isnan(shape)), np.arange(len(shape))
    if not len(known):
        return shape
    ends = np.r_[-1, known, len(shape)]
    gap = np.diff(ends)[np.searchsorted(known, week)] - 1
    return np.where(np.isnan(shape) & (gap <= LONGEST_GAP), np.interp(week, known, shape[known]), shape)
