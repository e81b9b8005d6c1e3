"""Judges the balance after each week."""

from collections.abc import Iterator

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.verdict import Breach
from xl_annual.domain.words import apart, flagged_rows, sentences, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr
from xl_annual.rules.balance.inputs import AHEAD, BEHIND
from xl_annual.rules.balance.terms import balance_of, corridor_of, paid_from_the_balance, within_reach
from xl_annual.rules.family import Tally
from xl_annual.rules.reach import Reach
from xl_annual.rules.stating import likewise

_SAYS = {
    AHEAD: msgid("{name} is {hours} hours ahead after {week}, above the {most} allowed."),
    BEHIND: msgid("{name} is {hours} hours behind after {week}, above the {most} allowed."),
}


def breaches(year: Year, hours: Floats, reach: Reach) -> Iterator[Breach]:
    if (corridor := corridor_of(year)) is None:
        return
    balance, slack = balance_of(year, hours), year.clock_tolerance + SUM_TOLERANCE
    if ((balance <= corridor.ahead + slack) & (-balance <= corridor.behind + slack)).all():
        return
    floor, ceiling = within_reach(year, corridor, reach)
    for rule, out, most, reachable in (
        (AHEAD, balance, corridor.ahead, ceiling),
        (BEHIND, -balance, corridor.behind, -floor),
    ):
        broken, unavoidable = out > most + slack, year.closed | (out <= reachable + SUM_TOLERANCE)
        for settled, flags in ((True, broken & unavoidable), (False, broken & ~unavoidable)):
            for i, weeks in flagged_rows(flags):
                name, worst = (
                    year.problem.staff[i].name,
                    int(np.where(flags[i], out[i] - most[i], 0.0).argmax()),
                )
                size, allowed = apart(out[i, worst], most[i, worst])
                message = tr(
                    _SAYS[rule],
                    name=name,
                    hours=size,
                    week=week_name(worst + 1, year.problem.settings),
                    most=allowed,
                )
                yield Breach(rule, name, weeks, sentences(message, likewise(year, weeks, worst + 1)), settled)


def tallies(year: Year, hours: Floats) -> Iterator[Tally]:
    if (corridor := corridor_of(year)) is not None and corridor.pays.any():
        paid = paid_from_the_balance(year, hours)
        weeks = np.diff(paid, axis=1, prepend=0.0) > SUM_TOLERANCE
        yield Tally(msgid("Overtime paid from the balance"), paid[:, -1], weeks, tr("balance paid out"))
