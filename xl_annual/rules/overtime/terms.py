"""Each person's tiers, from the lowest up."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.settings import SCALES
from xl_annual.domain.year import Year, once_a_year
from xl_annual.rules.overtime.inputs import TIERS


@dataclass(frozen=True, eq=False)
class Tiers:
    """The first axis is the tiers. inf fills the places of rows that do not apply."""

    above: Floats
    rise: Floats  # of the factor, over that of the tier below

    def hours_in(self, hours: Floats) -> Floats:
        """For each tier, the hours beyond its threshold."""
        return np.maximum(hours - self.above, 0.0)


def _tiers(thresholds: list[Floats], factors: list[float], shape: tuple[int, ...]) -> Tiers:
    above = np.array(thresholds).reshape(-1, *shape)
    order, count = np.argsort(above, axis=0, kind="stable"), np.isfinite(above).sum(axis=0).max()
    above = np.take_along_axis(above, order, axis=0)[:count]
    factor = np.maximum.accumulate(
        np.where(np.isfinite(above), np.array(factors)[order[:count]], 1.0), axis=0
    )
    return Tiers(above, np.diff(factor, axis=0, prepend=1.0))


@once_a_year
def weekly_tiers(year: Year) -> Tiers:
    rows = [row for row in year.rows(TIERS.name) if row["Per"] == "week"]
    above = [np.where(year.under(row), year.hours_of(row, "Above", np.inf), np.inf) for row in rows]
    return _tiers(above, [row["Factor"] for row in rows], year.kept.shape)


@once_a_year
def yearly_tiers(year: Year) -> Tiers:
    """Overtime is settled at the year's end, under the contract that holds then."""
    rows, span, above = (
        [row for row in year.rows(TIERS.name) if row["Per"] == "year"],
        year.attendance.span,
        [],
    )
    for row in rows:
        fte = by_contract(year.problem.staff, lambda contract: contract.fte or 1.0, span.shape[1])
        size = (span * fte ** (row[SCALES] is not False)).sum(axis=1)
        above.append(np.where(year.under(row)[:, -1], np.round(row["Above"] * size, 9), np.inf))
    return _tiers(above, [row["Factor"] for row in rows], year.span.shape)


def paid_by_the_week(year: Year, hours: Floats) -> Floats:
    """Staff by weeks: the hours that are overtime at once."""
    return weekly_tiers(year).hours_in(hours)[:1].sum(axis=0)
