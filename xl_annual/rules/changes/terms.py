"""The windows of the limit on mean change."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.year import Year
from xl_annual.rules.changes.inputs import WINDOW, WINDOW_MEAN


def windows_of(year: Year) -> Iterator[tuple[int, Floats]]:
    """Each length in use, with everyone's limit: inf for those with another length, or too few open weeks."""
    if not (year.replanning and year.has(WINDOW_MEAN)):
        return
    lengths, most = year.latest(WINDOW, 0), year.latest(WINDOW_MEAN, np.inf)
    lengths = np.where(np.isfinite(most) & (lengths <= (~year.closed).sum(axis=1)), lengths, 0)
    for length in np.unique(lengths[lengths > 0]).tolist():
        yield int(length), np.where(lengths == length, most, np.inf)


def in_all(year: Year, mean: str) -> Floats:
    """A limit on the mean, as one on the sum over the open working weeks."""
    most = year.latest(mean, np.inf)
    return np.where(
        np.isfinite(most) & year.replanning, np.nan_to_num(most, posinf=0) * year.counted.sum(axis=1), np.inf
    )
