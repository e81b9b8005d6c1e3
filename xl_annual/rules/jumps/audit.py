"""Judges each week beside the week before."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, flagged_rows, sentences, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.jumps.inputs import JUMP
from xl_annual.rules.jumps.terms import first_open, largest_jumps
from xl_annual.rules.reach import Reach
from xl_annual.rules.stating import likewise


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    if not year.has(JUMP.name):
        return
    most, jumps = largest_jumps(year), np.abs(np.diff(hours, axis=1, prepend=0.0))
    # Each of two past weeks may be off by the tolerance.
    broken = jumps > most + 2 * year.clock_tolerance + WEEK_TOLERANCE
    # The last closed week may lie where no open week can follow. The nearest hours then have to do.
    nearest = np.abs(np.clip(hours, reach.least, reach.most) - hours) <= WEEK_TOLERANCE
    unavoidable = year.closed | (first_open(year) & nearest)
    for settled, flags in ((True, broken & unavoidable), (False, broken & ~unavoidable)):
        for i, weeks in flagged_rows(flags):
            name, worst = year.problem.staff[i].name, int((jumps[i] * flags[i]).argmax())
            size, allowed = apart(jumps[i, worst], most[i, worst])
            message = tr(
                "{name} jumps by {hours} hours from week {before} to {week}, above the {most} allowed.",
                name=name,
                hours=size,
                before=worst,
                week=week_name(worst + 1, year.problem.settings),
                most=allowed,
            )
            yield Breach(
                JUMP.name, name, weeks, sentences(message, likewise(year, weeks, worst + 1)), settled
            )
