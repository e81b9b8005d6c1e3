"""Each week's largest jump, and how it ties the open weeks to the last closed one."""

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.year import Year
from xl_annual.rules.jumps.inputs import JUMP
from xl_annual.rules.reach import Range


def largest_jumps(year: Year) -> Floats:
    """From the week before. inf where there is no limit."""
    return np.where(year.in_a_row, year.weekly(JUMP.name, np.inf), np.inf)


def first_open(year: Year) -> Flags:
    """The open week that follows a closed one."""
    return ~year.closed & np.pad(year.closed[:, :-1], ((0, 0), (1, 0)))


def follow(year: Year, hours: Range) -> Range:
    """Open weeks leave the last closed one a jump at a time. If it is out of range, they start nearest."""
    if not year.has(JUMP.name):
        return hours
    jump, first = largest_jumps(year), first_open(year)
    steps = np.broadcast_to(0.0 if year.step is None else year.step, jump.shape)
    least, most = hours[0].copy(), hours[1].copy()
    for t in range(1, year.problem.weeks):
        lowest = np.minimum(step_up(least[:, t - 1] - jump[:, t], steps[:, t]), most[:, t])
        least[:, t] = np.maximum(least[:, t], lowest)
        highest = np.maximum(step_down(most[:, t - 1] + jump[:, t], steps[:, t]), least[:, t])
        most[:, t] = np.where(first[:, t], np.minimum(most[:, t], highest), most[:, t])
    return least, most
