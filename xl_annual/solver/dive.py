"""Turns the relaxation into a plan by fixing a few columns at a time and solving again from the basis."""

from collections.abc import Callable

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers
from xl_annual.solver.highs import UnsureError
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import ALONE_NODES, branch
from xl_annual.solver.program import FEASIBLE, FIRM, Program

# Given a point: the columns to fix next, best first, and their values. None are left when it is a plan.
Choose = Callable[[Floats], tuple[Integers, Floats]]
TRIFLE = 1e-3
OVERRUN = 1000  # times a budget's own price: so dear that a dive overruns only when it must
CROWD = 25  # employees, for each column that one round fixes in one category and week
FEW = 8  # columns, among which halving soon finds the one at fault
MISSES = 20  # solves with no answer, after which a dive seldom comes to a good end


class StuckError(Exception):
    """One employee's own rules have no solution."""


def dive(
    lp: Lp, point: Floats, integer: Integers, choose: Choose, *, hasty: bool = False, wary: bool = False
) -> Floats | None:
    """None is a dead end, which proves nothing. A `hasty` dive does not try to get out of one.

    A `wary` one turns a switch round when that is cheaper. The columns stay fixed in `lp`.
    """
    misses = lp.misses
    while True:
        columns, values = choose(point)
        if not len(columns):
            return point
        if hasty and lp.misses - misses > MISSES:
            return None
        if (lp.lower[columns] == lp.upper[columns]).all():
            return None  # fixing these did not help before
        try:
            before, following = lp.value, _advance(lp, point, integer, columns, values, hasty)
            if wary and following is not None and lp.value > before + TRIFLE:
                following = _second_thoughts(lp, following, columns)
        except UnsureError:
            return None
        if following is None:
            return None
        point = following


def _advance(
    lp: Lp, point: Floats, integer: Integers, columns: Integers, values: Floats, hasty: bool
) -> Floats | None:
    prices, fitted = lp.prices(), lp.keeps_budgets
    unfixed = lp.lower[columns] < lp.upper[columns]
    columns, values = columns[unfixed], values[unfixed]

    def solved() -> Floats | None:
        # A dive that has overrun a budget is thrown away, and a hasty search has few to spare.
        following = lp.solve()
        if following is None or (hasty and fitted and not lp.keeps_budgets):
            lp.misses += 1
            return None
        return following

    turned, owner = {FIRM}, lp.program.owner
    while True:
        lp.fix(columns, values)
        if (following := solved()) is not None:
            return following
        blamed = lp.blamed() if len(columns) > FEW else FIRM
        lp.free(columns)
        if blamed not in turned and np.count_nonzero(theirs := owner[columns] == blamed) == 1:
            # Their own rules bar this choice, whatever the others do.
            values = np.where(theirs, values + np.where(point[columns] > values, 1, -1), values)
            turned.add(blamed)
            continue
        if len(columns) == 1:
            break
        columns, values = columns[: len(columns) // 2], values[: len(columns) // 2]
    lp.fix(columns, values + np.where(point[columns] > values, 1, -1))
    if (following := solved()) is not None or hasty:
        return following
    # Earlier choices for this employee were wrong, so settle them all at once, at the going prices.
    employee = lp.program.owner[columns[0]]
    own = integer[lp.program.owner[integer] == employee]
    alone, place, _ = lp.program.untied(prices).among(np.array([employee]))
    found = branch(alone, np.searchsorted(place, own), lp.clock, gap=0.01, nodes=ALONE_NODES)
    if found.bound == np.inf:
        raise StuckError
    if found.point is None:
        return None
    lp.fix(own, found.point[np.searchsorted(place, own)])
    return lp.solve()


def _second_thoughts(lp: Lp, point: Floats, columns: Integers) -> Floats | None:
    """An odd remainder of hours is rounded away again and again, until nobody is left who could take it."""
    regrets, value = lp.regrets(columns), lp.value
    dear = columns[np.argsort(-regrets, kind="stable")][: np.count_nonzero(regrets > TRIFLE)]
    while len(dear):
        lp.fix(dear, 1 - lp.lower[dear])
        if (other := lp.solve()) is not None and lp.value < value:
            return other
        lp.fix(dear, 1 - lp.lower[dear])
        dear = dear[: len(dear) // 2]
        if not len(dear):
            return lp.solve()
    return point


def spread(program: Program, columns: Integers, crowds: Integers, distance: Floats) -> Integers:
    """Positions of the nearest candidates: at most one for each employee, and a few for each crowd."""
    order = np.argsort(distance, kind="stable")
    order = order[np.sort(np.unique(program.owner[columns][order], return_index=True)[1])]
    by_crowd = np.argsort(crowds[order], kind="stable")
    alike = crowds[order][by_crowd]
    ahead = np.arange(len(order)) - np.searchsorted(alike, alike)
    return order[np.sort(by_crowd[ahead * CROWD < program.owners])]


def misfits(program: Program, point: Floats) -> tuple[Integers, Floats, Flags]:
    """The switches that hide a broken count, which is judged on the hours, or a week in a gap.

    Also, for every switch, what the hours need it to be and whether they lie in its gap.
    """
    s, counts, hours = program.switches, program.counts, program.hours_at(point)
    needed, honest = program.needed(hours), point.copy()
    honest[s.column] = needed
    broken = (counts @ honest > program.row_upper[program.is_count] + FEASIBLE).astype(float)
    rising, falling = (counted @ broken for counted in program.counted_in)
    blamed = np.where(needed > 0, rising, falling) > 0
    in_gap = (needed > 0) & (hours.ravel()[s.week] < s.gap_end - WEEK_TOLERANCE / 2)
    return np.flatnonzero((blamed | in_gap) & (np.abs(point[s.column] - needed) > 1e-9)), needed, in_gap


def switch_chooser(program: Program, style: str, guide: Floats | None = None) -> Choose:
    """Fixes only the switches that are misfits.

    "off" sets switches as the count would have them, "on" as the hours do, and "nearest" rounds them.
    "guided" gives each crowd about as many switches on as the hours in `guide` have, which is what keeps a
    tight budget within reach. "home" sets them as those hours have them, and so meets no dead end.
    """
    s, crowd = program.switches, program.switches.alike
    home = None if guide is None else program.needed(guide)
    wanted = None if home is None else np.bincount(crowd, home)

    def choose(point: Floats) -> tuple[Integers, Floats]:
        at, needed, in_gap = misfits(program, point)
        level, gap = point[s.column], at[in_gap[at]]
        if len(gap):
            level[gap] = (program.hours_at(point).ravel()[s.week[gap]] - s.threshold[gap]) / s.gap[gap]
        if style == "guided" and wanted is not None:
            values = (wanted > np.bincount(crowd, level))[crowd[at]].astype(float)
        elif style == "home" and home is not None:
            values = home[at]
        else:
            values = np.round(level[at])
            if style != "nearest":
                values = np.where(in_gap[at], values, needed[at] if style == "on" else 1 - needed[at])
        best = spread(program, s.column[at], s.crowd[at], np.abs(level[at] - values))
        return s.column[at[best]], values[best]

    return choose
