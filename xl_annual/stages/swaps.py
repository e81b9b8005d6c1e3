"""Steadies a first plan by letting two colleagues swap stretches of weeks.

Where weeks have only a few figures to choose from, a relaxation cannot tell which of them to put together.
After a swap each has the same weeks as before, in another order, and each week has the same hours in all.
So totals, counts and regularity stand, and only rules about order need the audit.
"""

from collections.abc import Iterator

import numpy as np

from xl_annual.audit import breaches, staff_costs
from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.steadiness import links, weighed
from xl_annual.domain.year import Year
from xl_annual.solver.clock import Clock
from xl_annual.stages.peers import sets_of

STRETCH = 8  # the most weeks in one
PATIENCE = 8  # rounds in a row that may gain nothing
ROUNDS = 150


def swapped(few: Year, hours: Floats, clock: Clock) -> Floats:
    """`few` are all of one pool."""
    random, idle = np.random.default_rng(0), 0
    alike, costs = sets_of(few.terms.fte), staff_costs(few, hours)
    whole, (this_week, week_before) = few.is_open & (few.attendance.share == 1), links(few)
    for _ in range(ROUNDS):
        trial, pairs = hours.copy(), []
        for pair in _pairs(alike, random):
            weeks = _a_swap(hours[pair], whole[pair].all(axis=0), this_week[pair], week_before[pair], random)
            if weeks is not None:
                trial[pair] = np.where(weeks, hours[pair[::-1]], hours[pair])
                pairs.append(pair)
        harmed = _harmed(few, trial, costs) if pairs else np.zeros(len(hours), bool)
        made = [i for pair in pairs if not harmed[pair].any() for i in pair]
        hours = np.where(np.isin(np.arange(len(hours)), made)[:, None], trial, hours)
        idle = 0 if made else idle + 1
        if idle == PATIENCE or clock.stopped():
            break
    return hours


def _pairs(alike: list[Integers], random: np.random.Generator) -> Iterator[Integers]:
    for members in alike:
        yield from random.permutation(members)[: len(members) // 2 * 2].reshape(-1, 2)


def _harmed(few: Year, hours: Floats, costs: Floats) -> Flags:
    names = {breach.employee for breach in breaches(few, hours) if not breach.settled}
    return np.array([e.name in names for e in few.problem.staff]) | (staff_costs(few, hours) > costs + 1e-9)


def _a_swap(
    hours: Floats, free: Flags, this_week: Floats, week_before: Floats, random: np.random.Generator
) -> Flags | None:
    """The weeks of two stretches, of which one gives each person back the figures that the other takes."""
    length, other = hours.shape[1], np.where(free, hours[::-1], hours)

    def jumps(before: Floats, now: Floats) -> Floats:
        return np.append(weighed(this_week * now - week_before * np.roll(before, 1, axis=1)).sum(axis=0), 0.0)

    now = jumps(hours, hours)
    entering, leaving = jumps(hours, other) - now, jumps(other, hours) - now
    within = np.cumsum(jumps(other, other) - now)
    # A random number for each figure, so that equal sums mean the same figures.
    figures = np.unique(hours.round(6), return_inverse=True)[1].reshape(hours.shape)
    codes = random.integers(2**40, size=hours.size)[figures]
    given = np.r_[0, np.cumsum((codes[0] - codes[1]) * free)]

    first, weeks = np.divmod(np.arange(length * STRETCH), STRETCH)
    first, end = first[first + weeks < length], (first + weeks + 1)[first + weeks < length]
    added = entering[first] + within[end - 1] - within[first] + leaving[end]
    # The last stretch is empty, for one that needs no other.
    first, end, added = np.r_[first, length + 1], np.r_[end, length + 1], np.r_[added, 0.0]
    code = given[np.minimum(end, length)] - given[np.minimum(first, length)]
    good = np.flatnonzero(added < 0)[:, None]
    fits = (code[good] == -code) & ((end[good] < first) | (end < first[good]))
    one, two = np.nonzero(fits & (added[good] + added < -SUM_TOLERANCE))
    if not len(one):
        return None
    one = good[one, 0]
    # A rule may bar the best swaps, so half the time any will do.
    k = np.argmin(added[one] + added[two]) if random.random() < 0.5 else random.integers(len(one))
    week = np.arange(length)
    return free & np.any([(week >= first[n]) & (week < end[n]) for n in (one[k], two[k])], axis=0)
