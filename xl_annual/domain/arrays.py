"""Array types, and how finely hours are compared."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]

# One week's hours are compared to within this; sums over weeks to within the second.
WEEK_TOLERANCE = 1e-6
SUM_TOLERANCE = 1e-4

DECIMALS = 9  # enough to keep every rule, and few enough to drop the noise of arithmetic
NOISE = 2e-6  # hours this near a hundredth are that hundredth


def dot(one: Floats, other: Floats) -> float:
    """On long vectors `@` wakes BLAS's threads, which then spin on the cores that the solver needs."""
    return float(np.einsum("i,i", one, other))


def tidy(hours: Floats) -> Floats:
    """Without the noise of arithmetic: 21.000000001 is 21, and a third stays a third."""
    plain = np.round(hours, 2)
    return np.where(np.abs(hours - plain) <= NOISE, plain, np.round(hours, DECIMALS)) + 0.0


def snapped(values: Floats, anchor: Floats, tolerance: float) -> Floats:
    """Figures that cannot be told from the anchor become it, so that no later comparison tells them apart."""
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(values - anchor) <= tolerance, anchor, values)
