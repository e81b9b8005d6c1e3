"""Thresholds on a week's hours. Every band, list, weekly tier and changed week is one or two of them.

A week's thresholds are sorted into rungs, each with a switch that is on when the hours are above it. The
week is written as the convex hull of the pieces between them, which is what makes the relaxation tight.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.stencil import Data, parameters
from xl_annual.algebra.weeks import Weeks
from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, snapped
from xl_annual.domain.steps import step_down
from xl_annual.domain.year import Year

LEAST_ABOVE = 0.01  # hours, where there is no step


@dataclass(frozen=True, eq=False)
class Rung:
    """Staff by weeks. A threshold of inf is never passed, and one of -inf always."""

    threshold: Floats
    cap: Floats  # the most hours with the switch off; inf if no rule gains by its being off
    floor: Floats  # the fewest with it on; -inf if no rule gains by its being on


def more_than(year: Year, hours: Floats, *, both_ways: Flags | bool = False) -> Rung:
    """With `both_ways`, a rule may gain by being above, so the hours are then above by a margin."""
    step, is_open = year.step, year.is_open
    cap = np.where(is_open, snapped(step_down(hours, step), year.baseline, WEEK_TOLERANCE), hours)
    published = np.where(year.baseline > cap, year.baseline, np.inf)
    floor = np.minimum(cap + LEAST_ABOVE, published) if step is None else cap + step
    return Rung(cap, cap, np.where(both_ways & is_open, floor, -np.inf))


def at_least(hours: Floats) -> Rung:
    return Rung(hours - 2 * WEEK_TOLERANCE, np.full(hours.shape, np.inf), hours)


@dataclass(frozen=True, eq=False)
class Ladder:
    """Staff by rungs by weeks, from the lowest rung up."""

    data: Data
    threshold: Floats  # the switch is needed above this
    gap_end: Floats  # no week may lie between the threshold and this
    has_floors: bool

    @property
    def height(self) -> int:
        return self.threshold.shape[1]


def ladder(m: ConcreteModel, height: int, has_floors: bool) -> None:
    """A week moves up no further than its piece allows, and down at least as far as it demands.

    Where pieces have floors, the same holds the other way round.
    """
    rungs, pieces = range(height), range(height + 1)
    parameters(m, "least_on most_on", rungs, m.weeks)
    parameters(m, "cap_up cap_down" + " floor_up floor_down" * has_floors, pieces, m.weeks)
    m.on = Var(rungs, m.weeks, bounds=lambda m, k, t: (m.least_on[k, t], m.most_on[k, t]))
    m.rungs_in_order = Constraint(rungs[1:], m.weeks, rule=lambda m, k, t: m.on[k, t] <= m.on[k - 1, t])

    def mix(by_piece: Any, t: int) -> object:
        on = [1, *(m.on[k, t] for k in rungs), 0]
        return sum(by_piece[k, t] * (on[k] - on[k + 1]) for k in pieces)

    m.up_to_cap = Constraint(m.weeks, rule=lambda m, t: m.up[t] <= mix(m.cap_up, t))
    m.down_to_cap = Constraint(m.weeks, rule=lambda m, t: m.down[t] >= mix(m.cap_down, t))
    if has_floors:
        m.up_to_floor = Constraint(m.weeks, rule=lambda m, t: m.up[t] >= mix(m.floor_up, t))
        m.down_to_floor = Constraint(m.weeks, rule=lambda m, t: m.down[t] <= mix(m.floor_down, t))


def above(m: ConcreteModel, b: Any, name: str) -> list[Any]:
    """For each week, 1 when its hours are above the block's rung of that name, and else 0."""
    rungs = range(len(m.on) // len(m.weeks) if hasattr(m, "on") else 0)
    parameters(b, f"{name}_always", m.weeks)
    always = b.component(f"{name}_always")
    if not rungs:
        return [always[t] for t in m.weeks]
    parameters(b, f"{name}_at", rungs, m.weeks)
    at = b.component(f"{name}_at")
    return [always[t] + sum(at[k, t] * m.on[k, t] for k in rungs) for t in m.weeks]


def ladder_of(weeks: Weeks, rungs: Mapping[str, Rung]) -> Ladder:
    low, high, pivot = (hours[:, None] for hours in (weeks.low, weeks.high, weeks.pivot))
    place, threshold, cap, floor = _merged(weeks, list(rungs.values()))
    least_on = low > threshold + WEEK_TOLERANCE
    most_on = least_on | ((high > np.maximum(threshold, low)) & (high >= floor - WEEK_TOLERANCE))
    # A floor beyond the range stays there, so that a week which must be on it has no hours at all.
    floor = np.where(most_on, np.maximum(snapped(floor, high, WEEK_TOLERANCE), low), low)
    caps = np.concatenate([np.clip(cap, low, high), high], axis=1)
    caps = np.minimum.accumulate(caps[:, ::-1], axis=1)[:, ::-1]
    floors = np.maximum.accumulate(np.concatenate([low, floor], axis=1), axis=1)
    data = {
        "least_on": least_on,
        "most_on": most_on,
        "cap_up": np.maximum(caps - pivot, 0),
        "cap_down": np.maximum(pivot - caps, 0),
        "floor_up": np.maximum(floors - pivot, 0),
        "floor_down": np.maximum(pivot - floors, 0),
    }
    for j, (name, rung) in enumerate(rungs.items()):
        data[f"{name}_always"] = np.isneginf(rung.threshold)
        data[f"{name}_at"] = place[:, j, None] == np.arange(threshold.shape[1])[:, None]
    has_cap = np.isfinite(cap)
    needed_above = np.where(has_cap, np.clip(cap, low, high), floor - WEEK_TOLERANCE)
    has_floors = any(np.isfinite(rung.floor).any() for rung in rungs.values())
    return Ladder(data, needed_above, np.where(has_cap, floor, -np.inf), has_floors)


def _merged(weeks: Weeks, rungs: list[Rung]) -> tuple[Floats, Floats, Floats, Floats]:
    """Each rung's place, or -1, and the rungs in their places. Those with no hours between them are one."""
    count, length = weeks.low.shape
    given = np.array([(r.threshold, r.cap, r.floor) for r in rungs]).reshape(len(rungs), 3, count, length)
    thresholds, caps, floors = given.transpose(1, 2, 0, 3)
    thresholds = np.where(np.isfinite(thresholds), thresholds, np.inf)
    place = np.full(thresholds.shape, -1.0)
    threshold, cap, floor = (np.full(thresholds.shape, blank) for blank in (np.inf, np.inf, -np.inf))
    last = np.full((count, length), -1)
    for j in np.argsort(thresholds, axis=1, kind="stable").transpose(1, 0, 2):
        i, t = np.nonzero(np.isfinite(np.take_along_axis(thresholds, j[:, None], axis=1)[:, 0]))
        new, before = (i, j[i, t], t), (i, np.maximum(last[i, t], 0), t)
        same = (thresholds[new] <= threshold[before] + 0.4 * WEEK_TOLERANCE) | (
            np.isfinite(cap[before]) & (thresholds[new] < floor[before] - 0.4 * WEEK_TOLERANCE)
        )
        last[i, t] += (last[i, t] < 0) | ~same
        at = i, last[i, t], t
        place[new], threshold[at] = last[i, t], np.minimum(threshold[at], thresholds[new])
        cap[at], floor[at] = np.minimum(cap[at], caps[new]), np.maximum(floor[at], floors[new])
    height = last.max(initial=-1) + 1
    return place, threshold[:, :height], cap[:, :height], floor[:, :height]
