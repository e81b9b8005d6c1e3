"""The rolling average."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pyomo.core import ConcreteModel, Constraint

from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats, snapped
from xl_annual.domain.year import Year
from xl_annual.model.stencil import Data, parameters
from xl_annual.model.weeks import Weeks, minimum_hours, sum_down


def rolling_average(m: ConcreteModel, reach: int) -> None:
    """The hours of the window that starts in a week are at most its cap.

    Leave stretches a window, so `in_window` picks its weeks from the next `reach`.
    """
    parameters(m, "in_window", m.weeks, range(reach))
    parameters(m, "window_cap", m.weeks)

    def rule(m: ConcreteModel, start: int) -> object:
        ahead = range(min(reach, len(m.weeks) - start))
        return sum(m.in_window[start, k] * m.hours[start + k] for k in ahead) <= m.window_cap[start]

    m.rolling_average = Constraint(m.weeks, rule=rule)


def reach(year: Year) -> int:
    """Calendar weeks that are enough for the longest window; 0 when the rule is off."""
    settings, total = year.problem.settings, year.problem.weeks
    length = settings.average_weeks
    if length is None or length > total:
        return 0
    if settings.leave_in_average != "skip":
        return length
    longest = length
    for worked in year.attendance.share > 0:
        (at,) = np.nonzero(worked)
        if len(at) >= length:
            longest = max(longest, int((at[length - 1 :] - at[: len(at) - length + 1]).max()) + 1)
    return longest


def data(year: Year, weeks: Weeks, span: int) -> Data:
    settings, share = year.problem.settings, year.attendance.share
    if settings.average_weeks is None or settings.max_average_hours is None or not span:
        return {}

    def ahead(values: Floats | Flags) -> Floats:
        return sliding_window_view(np.pad(values.astype(float), ((0, 0), (0, span - 1))), span, axis=1)

    def total(values: Floats | Flags) -> Floats:
        return np.einsum("itk,itk->it", member, ahead(values))

    zero = settings.leave_in_average == "zero"
    counts = year.attendance.employed if zero else share > 0
    member = ahead(counts)
    if settings.leave_in_average == "skip":
        member = member * (member.cumsum(axis=2) <= settings.average_weeks)
    whole = counts & (member.sum(axis=2) == settings.average_weeks)

    cap = settings.max_average_hours * total(np.where(share > 0, share, 1.0) * year.terms.fte)
    closed = np.broadcast_to(np.arange(year.problem.weeks) < year.closed_weeks, share.shape)
    settled = total(year.kept * closed)
    could_be_kept = total(minimum_hours(year)) <= cap + SUM_TOLERANCE
    cap = settled + sum_down(cap - settled, settings.hours_step)
    for hours in () if settings.hours_step else (weeks.least, year.kept):
        # What the audit would pass must not be proven impossible.
        cap = np.maximum(cap, snapped(cap, total(hours), SUM_TOLERANCE))
    cap = np.where(could_be_kept & (total(closed) > 0), np.maximum(cap, total(weeks.least)), cap)
    binds = whole & (total(weeks.high) > cap)
    return {"in_window": member * binds[:, :, None], "window_cap": np.where(binds, cap, 0.0)}
