"""Adds up what each person has drawn from their pools."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, WEEK_TOLERANCE, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, figure, n_weeks, week_numbers
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.family import Tally
from xl_annual.rules.pools.inputs import FLEXIBLE, POOL
from xl_annual.rules.pools.terms import Pools, pools_of
from xl_annual.rules.pools.words import usual_week
from xl_annual.rules.reach import Reach


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    if (pools := pools_of(year)) is not None:
        yield from _hours(year, pools, hours, reach)
        yield from _weeks(year, pools, hours, reach)


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    if (pools := pools_of(year)) is None:
        return
    if year.has(POOL):
        yield Tally(msgid("Pool hours"), pools.drawn(hours).sum(axis=1) * np.isfinite(pools.hours))
    if year.has(FLEXIBLE):
        weeks = pools.must_differ(year, (hours, hours)) & np.isfinite(pools.weeks)[:, None]
        yield Tally(msgid("Flexible weeks"), weeks.sum(axis=1), weeks, tr("flexible week"))


def _hours(year: Year, pools: Pools, hours: Floats, reach: Reach) -> Iterator[Breach]:
    drawn, ever, still = (pools.drawn(each).sum(axis=1) for each in (hours, reach.bottom, reach.least))
    for i in np.flatnonzero(drawn > pools.hours + SUM_TOLERANCE).tolist():
        name, (total, most) = year.problem.staff[i].name, apart(drawn[i], pools.hours[i])
        message = tr(
            "{name} has {hours} hours above the usual week of {usual}, more than the {most} allowed.",
            name=name,
            hours=total,
            usual=usual_week(year, i),
            most=most,
        )
        settled = (
            year.closed[i].any()
            and ever[i] <= pools.hours[i] + SUM_TOLERANCE
            and drawn[i] <= still[i] + SUM_TOLERANCE
        )
        yield Breach(POOL, name, week_numbers(pools.drawn(hours)[i] > WEEK_TOLERANCE), message, bool(settled))


def _weeks(year: Year, pools: Pools, hours: Floats, reach: Reach) -> Iterator[Breach]:
    flexible = pools.must_differ(year, (hours, hours))
    count = flexible.sum(axis=1)
    ever, still = (
        pools.must_differ(year, ends).sum(axis=1)
        for ends in ((reach.low, reach.high), (reach.least, reach.most))
    )
    for i in np.flatnonzero(count > pools.weeks).tolist():
        name = year.problem.staff[i].name
        message = tr(
            "{name} has {weeks} other than the usual week of {usual}, more than the {most} allowed.",
            name=name,
            weeks=n_weeks(count[i]),
            usual=usual_week(year, i),
            most=figure(pools.weeks[i]),
        )
        yield Breach(
            FLEXIBLE,
            name,
            week_numbers(flexible[i]),
            message,
            bool(ever[i] <= pools.weeks[i] and count[i] <= still[i]),
        )
