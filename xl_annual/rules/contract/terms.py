"""What each contract asks to be worked, and the totals that can meet it."""

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.year import Year
from xl_annual.rules.contract.inputs import CAP, SHARE
from xl_annual.rules.easing import CONTRACT
from xl_annual.rules.reach import Range
from xl_annual.rules.stating import cell_for


def hours_owed(year: Year) -> Floats:
    """In the whole year, after credits."""
    return year.terms.hours_due - year.attendance.credited.sum(axis=1)


def in_closed_weeks(year: Year, hours: Floats) -> Floats:
    return np.where(year.closed, hours, 0.0).sum(axis=1)


def totals_around(year: Year, total: Floats) -> Range:
    """The nearest totals, below and above, that the open weeks can add up to."""
    step = year.problem.settings.hours_step
    return step_down(total, step), step_up(total, step)


def overtime_rule(year: Year, i: int) -> str:
    """The name or column that sets this employee's cap on overtime."""
    part, cap = cell_for(year, i, SHARE, -1).value, cell_for(year, i, CAP)
    if part is not None and part * year.terms.annual_hours[i] <= year.terms.max_overtime[i]:
        return SHARE
    return CONTRACT if cap.value is None else cap.column or CAP
