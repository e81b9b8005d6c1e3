"""Shares overtime and unworked hours evenly among those whose hours are worth the same."""

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats, Integers
from xl_annual.domain.year import Year
from xl_annual.stages.peers import pools_of, sets_of


def balances_of(year: Year, hours: Floats) -> Floats:
    """Hours over contract. Unworked hours are negative."""
    return hours.sum(axis=1) + year.attendance.credited.sum(axis=1) - year.terms.hours_due


def sharers(year: Year, balances: Floats) -> list[Integers]:
    """Each set has the same skills. It has one rate of overtime too, unless it has hours to spare."""
    terms, pools = year.terms, pools_of(year)
    able = (terms.shortfall == 0) & (terms.annual_hours > 0)
    spare = np.bincount(pools, balances > SUM_TOLERANCE)[pools] == 0
    able &= ~(spare & terms.must_work)
    return [
        members[able[members]]
        for members in sets_of(pools, np.where(spare, terms.unworked_cost, terms.overtime_cost))
        if able[members].sum() > 1
    ]


def evenly_shared(year: Year, balances: Floats, least: Floats, most: Floats) -> Floats:
    """Each balance follows the size of the contract, as far as that person's `least` and `most` allow."""
    shared = balances.copy()
    for members in sharers(year, balances):
        contracts, total = year.terms.annual_hours[members], balances[members].sum()
        low, high = np.minimum(least, balances)[members], np.maximum(most, balances)[members]
        levels = np.sort(np.r_[low / contracts, high / contracts])
        totals = np.clip(levels[:, None] * contracts, low, high).sum(axis=1)
        shared[members] = np.clip(np.interp(total, totals, levels) * contracts, low, high)
    return shared


def reach_of(year: Year) -> tuple[Floats, Floats]:
    """The least and the most balance that each contract allows."""
    return -year.terms.hours_due * ~year.terms.must_work, year.terms.max_overtime


def narrowed(reach: tuple[Floats, Floats], shares: Floats, taken: Floats) -> tuple[Floats, Floats]:
    """Whoever could not take their share keeps what they took. Failing that, whoever could not shed it."""
    least, most = reach
    full, loaded = taken < shares - SUM_TOLERANCE, taken > shares + SUM_TOLERANCE
    if full.sum() <= loaded.sum():
        return least, np.where(full, taken, most)
    return np.where(loaded, taken, least), most
