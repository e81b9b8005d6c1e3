"""What the tiers add to the cost of overtime."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.family import Tally
from xl_annual.rules.overtime.terms import paid_by_the_week, weekly_tiers, yearly_tiers


def overtime_cost(year: Year, hours: Floats, overtime: Floats) -> Floats:
    """`overtime` is all of each person's, that paid by the week included."""
    by_week, by_year = weekly_tiers(year), yearly_tiers(year)
    premium = (by_week.rise * by_week.hours_in(hours)).sum(axis=(0, 2))
    premium += (by_year.rise * by_year.hours_in(overtime - paid_by_the_week(year, hours).sum(axis=1))).sum(
        axis=0
    )
    return (overtime + premium) * year.terms.overtime_cost


def cheaper_than(year: Year, price: Floats) -> Floats:
    """How much of each person's yearly overtime costs less than this an hour."""
    tiers, rate = yearly_tiers(year), year.terms.overtime_cost
    dear = rate * (1 + tiers.rise.cumsum(axis=0)) >= price
    return np.where(rate >= price, 0.0, np.where(dear, tiers.above, np.inf).min(axis=0, initial=np.inf))


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    if len(weekly_tiers(year).above):
        paid = paid_by_the_week(year, hours)
        yield Tally(
            msgid("Overtime paid by the week"), paid.sum(axis=1), paid > WEEK_TOLERANCE, tr("overtime")
        )
