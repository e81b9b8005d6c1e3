"""Hours on the step. Each also drops the noise of arithmetic, so that equal figures compare as equal."""

import numpy as np

from xl_annual.domain.arrays import DECIMALS, SUM_TOLERANCE, WEEK_TOLERANCE, Flags, Floats

# One for all or, where teams scale it, an array. None, and 0 in an array, is no step.
Step = float | Floats | None

_FINEST = 1e-3  # hours; steps with no common measure above this have none
_PARTS = 4.2e9  # of an hour, in which any usual step, FTE and share of a week multiply to a whole number


def step_down(hours: Floats, step: Step) -> Floats:
    if isinstance(step, np.ndarray):
        unit = np.where(step > 0, step, 1.0)
        on_step: Floats = np.where(step > 0, np.floor((hours + WEEK_TOLERANCE) / unit) * unit, hours)
        return on_step.round(DECIMALS)
    return np.round(np.floor((hours + WEEK_TOLERANCE) / step) * step if step else hours, DECIMALS)


def step_up(hours: Floats, step: Step) -> Floats:
    return -step_down(-hours, step) + 0.0


def nearest_step(hours: Floats, step: Step) -> Floats:
    return step_down(hours if step is None else hours + step / 2, step)


def sum_down(hours: Floats, step: Step) -> Floats:
    """For a cap on many weeks, which the audit judges less finely than one week."""
    return hours if step is None else step_down(hours + 0.98 * SUM_TOLERANCE, step)


def sum_up(hours: Floats, step: Step) -> Floats:
    return -sum_down(-hours, step) + 0.0


def common_step(steps: Floats, weeks: Flags) -> Floats:
    """For each row, the step on which any sum of these weeks lies."""
    common = np.gcd.reduce(np.round(steps * _PARTS).astype(np.int64) * weeks, axis=1) / _PARTS
    return np.where(common < _FINEST, 0.0, common)


def by_row(step: Step) -> Step:
    """A step for each person, to go with staff by weeks."""
    return step[:, None] if isinstance(step, np.ndarray) else step


def step_at(step: Step, i: int) -> float | None:
    """One person's."""
    return float(step[i]) if isinstance(step, np.ndarray) else step
