"""One employee's rules, put together, and the data that fills them in for a whole staff."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from pyomo.core import ConcreteModel, Expression, Set

from xl_annual.domain.arrays import Floats
from xl_annual.domain.settings import ChangeMeasure
from xl_annual.domain.year import Year
from xl_annual.model import (
    annual,
    changed_weeks,
    fairness,
    jumps,
    moves,
    rolling,
    week_kinds,
    weeks,
    whole_steps,
)
from xl_annual.model.aim import Aim
from xl_annual.model.stencil import Data, Stencil

# Rules that count weeks. The relaxation can meet them with parts of weeks, so a dive checks the hours.
COUNTS = ("weak_weeks", "strong_weeks", "new_strong_weeks", "changed_weeks")


@dataclass(frozen=True)
class Shape:
    """Which rules are present. All else about a solve is data."""

    weeks: int
    rolling_reach: int
    change_window: int
    measure: ChangeMeasure
    counts_changes: bool
    largest_burden: bool
    even_burdens: bool
    stepped: bool
    weekly_jump: bool
    raggedness: bool


@dataclass(frozen=True, eq=False)
class Staff:
    stencil: Stencil
    data: Data
    # For each kind of switch, staff by weeks: it is on when sign * hours is above sign * threshold.
    switches: dict[str, tuple[float, Floats]]


@lru_cache(maxsize=32)
def stencil_of(shape: Shape) -> Stencil:
    return Stencil(employee_model(shape))


def employee_model(shape: Shape) -> ConcreteModel:
    m = ConcreteModel()
    m.weeks = Set(initialize=range(shape.weeks))
    weeks.weekly_range(m)
    annual.annual_hours(m)
    annual.even_overtime(m)
    if shape.rolling_reach:
        rolling.rolling_average(m, shape.rolling_reach)
    week_kinds.week_kinds(m)
    week_kinds.weak_weeks(m)
    week_kinds.strong_weeks(m)
    week_kinds.new_strong_weeks(m)
    moves.moved_hours(m)
    moves.mean_change(m)
    moves.weighted_mean_change(m)
    if shape.change_window:
        moves.window_mean_change(m, shape.change_window)
    if shape.counts_changes:
        changed_weeks.changed_weeks(m)
    if shape.measure == "weeks":
        m.change = Expression(expr=m.changed)
    else:
        m.change = Expression(expr=m.weighted if shape.measure == "weighted hours" else m.moved)
    if shape.stepped:
        whole_steps.off_the_pivot(m)
    if shape.weekly_jump:
        jumps.weekly_jump(m)
    if shape.raggedness:
        jumps.raggedness(m)
    fairness.own_change(m)
    if shape.largest_burden:
        fairness.largest_burden(m)
    if shape.even_burdens:
        fairness.even_burdens(m)
    return m


def staff_of(year: Year, aim: Aim) -> Staff:
    shape = shape_of(year, aim)
    pivot = _pivot(year, aim, shape)
    ranges = weeks.weeks_of(year, pivot)
    kinds = week_kinds.kinds_of(year, ranges)
    data = {
        **weeks.data(ranges),
        **annual.data(year, ranges, aim),
        **rolling.data(year, ranges, shape.rolling_reach),
        **week_kinds.data(year, ranges, kinds),
        **moves.data(year, year.counted if pivot is None else ~np.isnan(pivot)),
        **fairness.data(year, aim),
        **jumps.data(year),
    }
    if step := year.problem.settings.hours_step:
        data |= whole_steps.pivot_data(ranges, step)
    switches = {"busy": (1.0, kinds.weak_cap), "strong": (1.0, kinds.ordinary_cap)}
    if shape.counts_changes:
        data |= changed_weeks.data(year, ranges, kinds)
        bottom, top, _ = changed_weeks.band(year, ranges)
        switches |= {"raised": (1.0, top), "lowered": (-1.0, bottom)}
    return Staff(stencil_of(shape), data, switches)


def _measures_change(aim: Aim) -> bool:
    return aim.goal in ("change", "largest burden", "uneven burdens") or aim.change_budget < np.inf


def shape_of(year: Year, aim: Aim) -> Shape:
    settings = year.problem.settings
    in_weeks = settings.change_measure == "weeks" and _measures_change(aim)
    return Shape(
        weeks=year.problem.weeks,
        rolling_reach=rolling.reach(year),
        change_window=moves.window_length(year),
        measure="hours" if settings.change_measure == "weeks" and not in_weeks else settings.change_measure,
        counts_changes=in_weeks or (year.replanning and settings.max_changed_weeks is not None),
        largest_burden=aim.goal == "largest burden",
        even_burdens=aim.burden_cap < np.inf,
        stepped=bool(settings.hours_step),
        weekly_jump=settings.max_weekly_jump is not None,
        raggedness=aim.goal == "raggedness",
    )


def _pivot(year: Year, aim: Aim, shape: Shape) -> Floats | None:
    if not year.replanning and aim.balances is not None and (aim.goal == "irregularity" or aim.room):
        return np.where(year.attendance.share > 0, year.even_hours(annual.owed(year) + aim.balances), np.nan)
    settings = year.problem.settings
    means = settings.max_mean_change is not None or settings.max_weighted_mean_change is not None
    if means or shape.change_window or shape.counts_changes or _measures_change(aim) or aim.room:
        return year.baseline
    return None
