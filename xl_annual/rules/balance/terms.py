"""The balance, its corridor, and how far closed weeks or absence have moved that out."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats
from xl_annual.domain.dates import months_of_weeks
from xl_annual.domain.steps import step_down
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.balance.inputs import AHEAD, BEHIND, CARRY_AHEAD, CARRY_BEHIND, CHECKED, EXCESS, MONTHS
from xl_annual.rules.overtime.terms import paid_by_the_week
from xl_annual.rules.reach import Range, Reach


@dataclass(frozen=True, eq=False)
class Corridor:
    """Staff by weeks. Both sides are inf in a week after which the balance is not checked."""

    ahead: Floats
    behind: Floats
    checked: Flags
    pays: Flags  # for each employee: hours further ahead leave the account


@once_a_year
def corridor_of(year: Year) -> Corridor | None:
    if not (year.has(AHEAD) or year.has(BEHIND)):
        return None
    checked, each = year.attendance.employed.copy(), year.latest(CHECKED, "week")
    for period in MONTHS.keys() & set(each.tolist()):
        number = months_of_weeks(year.problem.settings, year.problem.weeks) // MONTHS[period]
        checked[each == period] &= np.diff(number, append=-1) != 0
    ahead, behind = (np.where(checked, year.weekly(name, np.inf), np.inf) for name in (AHEAD, BEHIND))
    return Corridor(
        ahead, behind, checked, (year.latest(EXCESS, "barred") == "paid") & np.isfinite(ahead).any(axis=1)
    )


@once_a_year
def carry_of(year: Year) -> Range:
    """How far behind and how far ahead each person's year may end. A leaver has no year to carry it to."""
    stays = ~year.attendance.leaving
    return year.latest(CARRY_BEHIND, 0.0, scaled=True) * stays, year.latest(
        CARRY_AHEAD, 0.0, scaled=True
    ) * stays


def paid_from_the_balance(year: Year, hours: Floats) -> Floats:
    """Staff by weeks: all the hours that have left the account from above its corridor so far."""
    if (corridor := corridor_of(year)) is None or not corridor.pays.any():
        return np.zeros(hours.shape)
    return (
        np.maximum.accumulate(np.maximum(_before_paying(year, hours) - corridor.ahead, 0.0), axis=1)
        * corridor.pays[:, None]
    )


def balance_of(year: Year, hours: Floats) -> Floats:
    """Hours ahead or behind after each week."""
    return _before_paying(year, hours) - paid_from_the_balance(year, hours)


def _before_paying(year: Year, hours: Floats) -> Floats:
    gained = hours - paid_by_the_week(year, hours) + year.attendance.credited - year.attendance.expected
    return year.terms.carried_over[:, None] + gained.cumsum(axis=1)


def within_reach(year: Year, corridor: Corridor, reach: Reach) -> Range:
    """The floor and the ceiling that open weeks must keep, given what is closed, carried over or lost."""
    present, carried = year.attendance, year.terms.carried_over[:, None]
    mean = present.mean_week * present.share
    keepable = (reach.bottom - paid_by_the_week(year, reach.bottom) - mean).cumsum(
        axis=1
    ) <= corridor.ahead + SUM_TOLERANCE
    ceiling = np.where(keepable, np.maximum(corridor.ahead, balance_of(year, reach.least)), corridor.ahead)

    def after_the_last(weeks: Flags) -> Floats:
        last = (weeks * np.arange(1, year.problem.weeks + 1)).max(axis=1, keepdims=True)
        return np.take_along_axis(np.hstack([carried, balance_of(year, year.kept)]), last, axis=1)

    # Catching up at the longest weeks could break every cap on them, so it is enough to fall no further.
    start = np.maximum(after_the_last(year.closed), after_the_last(year.closed & corridor.checked))
    floor = np.minimum(-corridor.behind, start)
    too_late = (~year.closed & (balance_of(year, reach.most) < floor - SUM_TOLERANCE)).any(axis=1)
    too_late &= present.absent.any(axis=1) | year.closed.any(axis=1)
    at_pace = balance_of(year, np.clip(step_down(mean, year.step), reach.least, reach.most))
    return np.where(np.reshape(too_late, (-1, 1)), np.minimum(floor, at_pace), floor), ceiling
