"""What the examples share: their made-up names, and a published plan made by arithmetic, with no solve."""

import numpy as np

from xl_annual.domain.activity import open_days
from xl_annual.domain.arrays import Floats
from xl_annual.domain.contracts import by_week
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.week_counts.terms import strong_band, weak_band

WEEKS = 53
STEP = 0.25


def made_up_name(number: int) -> str:
    return tr("Example {number}", number=f"{number:02}")


def open_share(problem: Problem) -> Floats:
    """Of each week's five weekdays."""
    return by_week(open_days(problem) & (np.arange(7 * WEEKS) % 7 < 5)) / 5


def season(peak: float, width: float) -> Floats:
    """By week: 1 at the peak, and falling to 0."""
    return np.exp(-(((np.arange(1, WEEKS + 1) - peak) / width) ** 2))


def following_demand(year: Year) -> Floats:
    """A plan as a careful planner would make it by hand: each team shares its task among those present."""
    terms, share = year.terms, year.attendance.share
    usual, short, long = year.attendance.mean_week * share, weak_band(year), strong_band(year)
    plan = np.full(share.shape, np.nan)
    for i, team in enumerate(terms.category[:, 0]):
        wanted = (
            usual[i]
            * year.problem.demand[:, team]
            / np.maximum(usual[terms.category[:, 0] == team].sum(axis=0), 1)
        )
        whole = np.flatnonzero(share[i] == 1)
        quiet_first = whole[np.argsort((wanted / terms.fte[i])[whole].round(6), kind="stable")]
        # Two weak weeks to spare, so that a short sickness does not cost the rule.
        weak = quiet_first[: int(short.fewest[i]) + 2 if short.fewest[i] else 0]
        strong = quiet_first[4 - int(long.most[i]) :] if long.most[i] < len(whole) else whole[:0]
        high = np.minimum(long.above[i], terms.max_weekly_hours[i]) * share[i]
        high[strong] = np.minimum(terms.max_weekly_hours[i], 44 * terms.fte[i])[strong]
        high[weak] = short.up_to[i, weak]
        due = STEP * np.floor(terms.hours_due[i] / STEP + 1e-9)
        hours = _levelled(wanted, terms.min_weekly_hours[i] * share[i], high, due)
        plan[i, share[i] > 0] = hours[share[i] > 0]
    return plan


def _levelled(wanted: Floats, low: Floats, high: Floats, total: float) -> Floats:
    """The hours on the step nearest to `wanted` that stay in range and add up to `total`."""
    low, high = np.ceil(low / STEP - 1e-9) * STEP, np.floor(high / STEP + 1e-9) * STEP
    hours = np.clip(np.round(wanted / STEP) * STEP, low, high)
    while missing := total - hours.sum():
        room = hours < high if missing > 0 else hours > low
        assert room.any(), "The example's contracts fit its rules."
        furthest = np.where(room, np.sign(missing) * (wanted - hours), -np.inf)
        hours[furthest.round(6).argmax()] += np.sign(missing) * STEP
    return hours
