"""What each contract asks to be worked, and the totals that can meet it."""

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.steps import step_at, step_down, step_up
from xl_annual.domain.year import Year
from xl_annual.rules.allowed_hours.terms import totals_of
from xl_annual.rules.balance.terms import carry_of, corridor_of, paid_from_the_balance
from xl_annual.rules.contract.inputs import CAP, SHARE
from xl_annual.rules.easing import CONTRACT
from xl_annual.rules.overtime.terms import paid_by_the_week
from xl_annual.rules.reach import Range
from xl_annual.rules.stating import cell_for

LESS = 0.01  # hours by which a miss is less than the widest gap


def hours_owed(year: Year) -> Floats:
    """In the whole year, after credits."""
    return year.terms.hours_due - year.attendance.credited.sum(axis=1)


def in_closed_weeks(year: Year, hours: Floats) -> Floats:
    return np.where(year.closed, hours, 0.0).sum(axis=1)


def counted_in_closed_weeks(year: Year, hours: Floats) -> Floats:
    """Their hours, less those that have left the account as overtime and so are still owed."""
    from_balance = (paid_from_the_balance(year, hours) * year.closed).max(axis=1)
    return in_closed_weeks(year, hours - paid_by_the_week(year, hours)) - from_balance


def totals_around(year: Year, total: Floats) -> Range:
    """The nearest totals, below and above, that the open weeks can add up to."""
    step = year.sum_step
    below, above = step_down(total, step), step_up(total, step)
    for i, totals in totals_of(year).items():
        lower, higher = totals.below(below[i]), totals.above(above[i])
        below[i], above[i] = below[i] if lower is None else lower, above[i] if higher is None else higher
    return below, above


def within_a_team_step(year: Year, total: Floats, nearest: Range) -> Range:
    """A member cannot have hours of their own, so their total may miss by less than the team's step."""
    if year.teams is None or not isinstance(step := year.whole_step, np.ndarray):
        return nearest[0].copy(), nearest[1].copy()
    miss = np.maximum((step * (year.teams.is_member & year.is_open)).max(axis=1) - LESS, 0.0)
    return (
        np.minimum(nearest[0], step_up(total - miss, year.sum_step)),
        np.maximum(nearest[1], step_down(total + miss, year.sum_step)),
    )


def room_around(year: Year, owed: Floats) -> Range:
    """The fewest hours in the open weeks that leave none unworked, and the most overtime.

    What a step or a list cannot make is let go, or is allowed as overtime even where overtime is not. That
    is only at the year's end: overtime that is paid on the way keeps the cap.
    """
    step, (behind, ahead) = year.sum_step, carry_of(year)
    nearest = step_down(owed, step), step_up(owed, step)
    (below, above), corridor = within_a_team_step(year, owed, nearest), corridor_of(year)
    for i, totals in totals_of(year).items():
        can_meet = totals.can_meet(nearest[0][i], nearest[1][i])
        if can_meet and not totals.needs_luck:
            continue
        lower: float | None = owed[i] - (totals.widest_gap - LESS)
        higher: float | None = owed[i] + (totals.widest_gap - LESS)
        # Once overtime is paid on the way, the hours that count are no longer a sum of rows.
        if not (totals.with_overtime or (corridor is not None and corridor.pays[i])):
            miss = totals.widest_gap - 3 * SUM_TOLERANCE
            lower = totals.above(step_up(owed[i] - miss, step_at(step, i)).item())
            higher = totals.below(step_down(owed[i] + miss, step_at(step, i)).item())
        below[i] = below[i] if lower is None else min(below[i], lower)
        # Nobody works beyond the cap where the list does not force it.
        above[i] = above[i] if higher is None or can_meet else max(above[i], higher)
    return np.minimum(below, np.where(behind > 0, owed - behind, np.inf)), np.maximum(
        year.terms.max_overtime, above - owed - ahead
    )


def paid_on_the_way(year: Year, hours: Floats) -> Floats:
    """Each person's overtime that has left the account before the year's end."""
    return paid_by_the_week(year, hours).sum(axis=1) + paid_from_the_balance(year, hours)[:, -1]


def least_overtime(year: Year, hours: Floats) -> Floats:
    """With all that may be carried ahead."""
    return np.maximum(paid_on_the_way(year, hours), hours.sum(axis=1) - hours_owed(year) - carry_of(year)[1])


def overtime_rule(year: Year, i: int) -> str:
    """The name or column that sets this employee's cap on overtime."""
    part, cap = cell_for(year, i, SHARE, -1).value, cell_for(year, i, CAP)
    if part is not None and part * year.terms.annual_hours[i] <= year.terms.max_overtime[i]:
        return SHARE
    return CONTRACT if cap.value is None else cap.column or CAP
