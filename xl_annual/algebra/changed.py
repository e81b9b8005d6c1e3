"""Whether a week moves by more than the tolerance: a rung on each side of its unchanged hours."""

from typing import Any

import numpy as np
from pyomo.core import ConcreteModel

from xl_annual.algebra.ladder import Rung, above, at_least
from xl_annual.algebra.part import Solve
from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags
from xl_annual.domain.steps import step_down, step_up


def is_changed(m: ConcreteModel, b: Any) -> list[Any]:
    """For each week, 1 or 0. The block has the rungs of `unchanged_band`."""
    return [up + 1 - level for up, level in zip(above(m, b, "raised"), above(m, b, "level"), strict=True)]


def unchanged_band(solve: Solve, counted: Flags) -> dict[str, Rung]:
    year, weeks = solve.year, solve.weeks
    tolerance = year.latest("ChangeTolerance", 0.0)[:, None]
    bottom = np.fmax(weeks.low, step_up(year.baseline - tolerance, solve.step))
    top = np.fmin(weeks.high, step_down(year.baseline + tolerance, solve.step))
    surely = counted & (bottom > top + WEEK_TOLERANCE / 2)
    # Stretching the band to the pivot adds no step to it, and lets a week that has not moved be unchanged.
    pivot, free = np.clip(year.baseline, weeks.low, weeks.high), counted & ~surely
    top = np.where(free, np.fmax(top, pivot), np.where(surely, -np.inf, np.inf))
    return {
        "raised": Rung(top, top, np.full(top.shape, -np.inf)),
        "level": at_least(np.where(free, np.fmin(bottom, pivot), -np.inf)),
    }
