"""Hours on the step. Each also drops the noise of arithmetic, so that equal figures compare as equal."""

import numpy as np

from xl_annual.domain.arrays import DECIMALS, SUM_TOLERANCE, WEEK_TOLERANCE, Floats


def step_down(hours: Floats, step: float | None) -> Floats:
    return np.round(np.floor((hours + WEEK_TOLERANCE) / step) * step if step else hours, DECIMALS)


def step_up(hours: Floats, step: float | None) -> Floats:
    return -step_down(-hours, step) + 0.0


def nearest_step(hours: Floats, step: float | None) -> Floats:
    return step_down(hours + (step or 0.0) / 2, step)


def sum_down(hours: Floats, step: float | None) -> Floats:
    """For a cap on many weeks, which the audit judges less finely than one week."""
    return step_down(hours + 0.98 * SUM_TOLERANCE, step) if step else hours


def sum_up(hours: Floats, step: float | None) -> Floats:
    return -sum_down(-hours, step) + 0.0
