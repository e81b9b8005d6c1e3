"""Array types, and how finely hours are compared."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]

# One week's hours are compared to within this; sums over weeks to within the second.
WEEK_TOLERANCE = 1e-6
SUM_TOLERANCE = 1e-4
