"""Writes a week as segments of hours, which takes the ladder's rows out of the relaxation.

Where no rule gains by a switch being on, the relaxation turns it on only as far as the hours need. The switch
can then carry the hours of its own piece, and the week's moves up and down carry only the rest. Any plan can
be written so at no more cost, so bounds and proofs hold. The ladder's rows wait until a point breaks one.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers
from xl_annual.solver.program import Program
from xl_annual.solver.reduction import Reduction, reduce
from xl_annual.solver.week_rows import WeekRows

HAIR = 1e-9


@dataclass(frozen=True, eq=False)
class Links:
    """Hours that some switches add to, or take from, some moves."""

    move: Integers
    switch: Integers
    hours: Floats

    def at(self, level: Floats) -> Floats:
        return np.bincount(self.move, self.hours * level[self.switch], len(level)).astype(float)


@dataclass(frozen=True, eq=False)
class Segments(Reduction):
    """After the program's own columns comes one for each pivot that lies between two steps."""

    spans: csr_array  # turns the segments into the program's free columns, less what is in `fixed`
    switches: Integers
    length: Floats  # of each switch's segment, in hours
    order: tuple[Integers, Integers]
    above: Links  # pieces above the pivot
    around: Links  # the piece that holds the pivot: how far it lets the week rise
    below: Links
    rising: Integers  # the segments, week by week and from the fewest hours up
    week: Integers  # of each of those
    is_down: Flags
    row_week: Integers

    def whole(self, values: Floats) -> Floats:
        point = self.fixed.copy()
        point[self.columns] += self.spans @ values[: len(self.lower)]
        return point

    def costs(self, cost: Floats) -> Floats:
        return np.asarray(cost[self.columns] @ self.spans)

    def bounds(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        """Only switches may be fixed. One that is held on need not use its hours, so a move may undo them."""
        at, (first, second) = self.switches, self.order
        least, most = np.zeros(len(self.lower)), np.ones(len(self.lower))
        least[at], most[at] = lower[self.columns[at]], upper[self.columns[at]]
        while (least[second] > least[first]).any() or (most[second] > most[first]).any():
            least[first] = np.maximum(least[first], least[second])
            most[second] = np.minimum(most[second], most[first])
        low = self.lower - self.above.at(least)
        high = self.upper + self.below.at(least) - self.around.at(1 - most)
        low[at], high[at] = least[at] * self.length[at], most[at] * self.length[at]
        return low, high

    def in_order(self, values: Floats, bounds: tuple[Floats, Floats], rows: Integers) -> Floats:
        """Many plans cost the same, and the simplex picks among them blindly."""
        at = np.isin(self.week, self.row_week[rows])
        columns, is_down = self.rising[at], self.is_down[at]
        _, first, week = np.unique(self.week[at], return_index=True, return_inverse=True)
        low, high = bounds[0][columns], bounds[1][columns]
        hours = np.bincount(week, np.where(is_down, high - values[columns], values[columns] - low))
        before = np.cumsum(high - low) - (high - low)
        filled, values = np.clip(hours[week] - before + before[first][week], 0, high - low), values.copy()
        values[columns] = np.where(is_down, high - filled, low + filled)
        return values


class _Pieces:
    """Each week's hours, as its ladder cuts them up."""

    def __init__(self, plain: Reduction, found: WeekRows) -> None:
        total, limit = found.of_columns, plain.row_upper
        rise, self.fall = found.hours_of_switches(found.caps_up), found.hours_of_switches(found.caps_down)
        self.holds_pivot = (rise > 0) & (self.fall > 0)
        self.rise, self.room = rise * ~self.holds_pivot, rise * self.holds_pivot
        self.to_above, self.to_below = found.to_the_step(found.ups), found.to_the_step(found.downs)
        (least_up, most_up), (least_down, self.most_down) = (
            (total(np.where(way, plain.lower, 0)), total(np.where(way, plain.upper, 0)))
            for way in (found.ups, found.downs)
        )
        ups, downs, cuts = map(found.of_rows, (found.caps_up, found.caps_down, found.is_cut))
        free_up, fallen = np.where(ups, found.of_rows(found.caps_up, limit), most_up), total(self.fall)
        floor = np.where(downs, -found.of_rows(found.caps_down, limit) - fallen, least_down)
        # The moves that need no switch but the pivot's own.
        self.top, self.bottom = free_up + total(self.room), floor + np.where(fallen, fallen, self.to_below)
        first_fall = np.where(fallen, total(self.fall * self.holds_pivot) - WEEK_TOLERANCE, self.most_down)
        cut_fits = (least_up == 0) & (np.abs(floor) < HAIR) & (self.to_above <= self.top + HAIR)
        self.apply: Flags = (
            (np.max([ups, downs, cuts, total(self.holds_pivot)], axis=0) <= 1)
            & (total(found.eager) == 0)
            & (free_up >= least_up - HAIR)
            & (self.top + total(self.rise) <= most_up + HAIR)
            & (floor >= least_down - HAIR)
            & (self.bottom <= self.most_down + HAIR)
            & ((cuts == 0) | (cut_fits & (self.to_below <= first_fall + HAIR)))
        )
        self.apply[-1] = False
        self.between = np.flatnonzero(self.apply & (cuts > 0))
        self.fall = self.fall - self.holds_pivot * self.to_below[found.week]


def in_segments(program: Program) -> Reduction:
    """Weeks that cannot be written so stay as they are. Only the firm's rows keep their true prices."""
    plain = reduce(program)
    if plain.contradictory or program.has_teams or program.has_floors or program.is_lumpy:
        return plain
    found = WeekRows(program, plain)
    pieces, week, count = _Pieces(plain, found), found.week, len(plain.columns)
    applies, between = pieces.apply[week], pieces.between
    up, down = np.flatnonzero(applies & found.ups), np.flatnonzero(applies & found.downs)
    up_of, down_of = np.zeros((2, found.weeks + 1), np.int64)
    up_of[week[up]], down_of[week[down]] = up, down

    def links(move_of: Integers, hours: Floats) -> Links:
        at = np.flatnonzero(applies & (hours > 0))
        return Links(move_of[week[at]], at, hours[at])

    above, below = links(up_of, pieces.rise), links(down_of, pieces.fall)
    length = np.concatenate([np.ones(count), (pieces.to_above + pieces.to_below)[between]])
    length[above.switch], length[below.switch] = above.hours, below.hours
    own, middle = np.arange(count), count + np.arange(len(between))
    to = np.concatenate([own, above.move, below.move, up_of[between], down_of[between]])
    of = np.concatenate([own, above.switch, below.switch, middle, middle])
    to_steps = pieces.to_above[between], -pieces.to_below[between]
    hours = np.concatenate([np.ones(count), above.hours, -below.hours, *to_steps])
    spans = csr_array((hours / length[of], (to, of)), shape=(count, len(length)))

    fixed, lower = plain.fixed.copy(), np.pad(plain.lower, (0, len(between)))
    upper = np.pad(plain.upper, (0, len(between)), constant_values=1.0) * length
    upper[up] = np.maximum((pieces.top - pieces.to_above)[week[up]], lower[up])
    fixed[plain.columns[down]], lower[down] = pieces.bottom[week[down]], 0.0
    upper[down] = np.maximum((pieces.most_down - pieces.bottom)[week[down]], 0.0)
    room = np.minimum(pieces.room, (upper - lower)[up_of[week]])

    rows, used = csr_array(plain.rows @ spans), plain.rows @ fixed[plain.columns]
    rows.data[np.abs(rows.data) < HAIR] = 0.0
    rows.eliminate_zeros()
    of_ladder = found.caps_up | found.caps_down | found.is_cut | found.is_order
    rising = np.concatenate([down, below.switch, middle, up, above.switch])
    weeks = np.concatenate([week, between])[rising]
    by_week = np.argsort(weeks, kind="stable")
    return Segments(
        columns=plain.columns,
        kept_rows=plain.kept_rows,
        rows=rows,
        lower=lower,
        upper=upper,
        row_lower=plain.row_lower - used,
        row_upper=plain.row_upper - used,
        fixed=fixed,
        contradictory=False,
        waits=of_ladder & pieces.apply[found.row_week],
        spans=spans,
        switches=np.flatnonzero(found.switches),
        length=length,
        order=found.order(pieces.apply),
        above=above,
        around=links(up_of, room),
        below=below,
        rising=rising[by_week],
        week=weeks[by_week],
        is_down=by_week < len(down),
        row_week=found.row_week,
    )
