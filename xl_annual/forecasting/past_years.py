"""What a plan's hours would cost if the open weeks came as they did in each past year."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.audit import audit
from xl_annual.domain.activity import demand_of
from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.problem import Activity, Problem
from xl_annual.domain.verdict import Verdict
from xl_annual.domain.year import Year
from xl_annual.forecasting.record import record_of, same_dates
from xl_annual.forecasting.trials import MOST_YEARS

ENOUGH = 0.75  # of the work in the open weeks, for a past year to count


@dataclass(frozen=True, eq=False)
class PastYear:
    starts: Integers  # the first day of each of its weeks, as an ordinal
    demand: Floats
    verdict: Verdict


def past_years(year: Year, hours: Floats) -> tuple[PastYear, ...]:
    """The oldest first. Each task keeps Demand's total, so that only the shape differs."""
    problem, found = year.problem, []
    if problem.history is None or problem.settings.year_start is None:
        return ()
    record = record_of(problem, problem.history)
    fixed = _fixed_hours(problem)
    varying = np.maximum(problem.demand - fixed, 0.0)
    is_open = (np.arange(problem.weeks) >= year.closed_weeks)[:, None] & (record.at_work > 0)
    is_open &= ~(record.unmatched[:, None] & (varying == 0))  # closed, and nothing is expected
    before = record.between(-np.inf, record.opens)
    for like in same_dates(record.starts, min(record.years, MOST_YEARS))[::-1]:
        # A blend of two weeks would be smoother, and so cheaper, than any year was.
        starts = record.nearest_weeks(like[0] + record.starts - record.starts[0])
        starts = np.where(np.abs(starts - like) > 7, record.nearest_weeks(like), starts)
        shape = np.where(is_open, before.rates(starts) * record.at_work, np.nan)
        known = ~np.isnan(shape) & (np.nansum(shape, axis=0) > 0)
        # A task that History lacks keeps its demand, and does not count against the year.
        wanted = (varying * is_open * known.any(axis=0)).sum()
        if not wanted or (varying * known).sum() < ENOUGH * wanted:
            continue
        scale = (varying * known).sum(axis=0) / np.maximum(np.nansum(shape, axis=0), 1e-12)
        demand = np.where(known, shape * scale + fixed, problem.demand).round(6)
        then = replace(year, problem=replace(problem, demand=demand))
        found.append(PastYear(starts, demand, audit(then, hours, even_temps=False)))
    return tuple(found)


def _fixed_hours(problem: Problem) -> Floats:
    weeks = tuple(range(1, problem.weeks + 1))
    return demand_of(problem, Activity("week", weeks, np.zeros(problem.demand.shape)))
