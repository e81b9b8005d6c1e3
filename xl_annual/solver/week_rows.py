"""Finds the ladder again in a reduced program: each week's caps, its rounding cut and its order of switches.

It goes by the numbers alone, so it also serves a program in which some columns have been fixed.
"""

import numpy as np

from xl_annual.domain.arrays import Flags, Floats, Integers
from xl_annual.solver.program import FIRM, Program
from xl_annual.solver.reduction import Reduction


class WeekRows:
    """Arrays run over the reduction's columns or rows. Those of no week count to one past the last."""

    def __init__(self, program: Program, plain: Reduction) -> None:
        self.weeks, self._plain = len(program.pivot), plain
        hours, s, width = program.hours, program.switches, len(program.cost)
        week, way = np.full(width, self.weeks), np.zeros(width)
        week[hours.indices] = np.repeat(np.arange(self.weeks), np.diff(hours.indptr))
        week[s.column], way[hours.indices] = s.week, hours.data
        self.week, way = week[plain.columns], way[plain.columns]
        self.ups, self.downs, self.switches = way > 0, way < 0, (way == 0) & (self.week < self.weeks)

        # Only the entries of short rows matter, and they are a small part of all.
        size, kept = np.diff(plain.rows.indptr), plain.kept_rows
        ends = np.full((2, len(size)), self.weeks)
        for end, pick in zip(ends, (np.minimum, np.maximum), strict=True):
            end[size > 0] = pick.reduceat(self.week[plain.rows.indices], plain.rows.indptr[:-1][size > 0])
        local = (ends[0] == ends[1]) & (ends[0] < self.weeks) & np.isneginf(plain.row_lower)
        local &= (program.row_owner[kept] != FIRM) & ~program.is_count[kept]
        self.row_week, inside = np.where(local, ends[0], self.weeks), np.repeat(local, size)
        self._row = np.repeat(np.flatnonzero(local), size[local])
        self._column, self._value = column, value = plain.rows.indices[inside], plain.rows.data[inside]

        moves, odd = self._in_row(way[column] != 0), np.where(way[column], value != way[column], value > 0)
        is_cap = (moves == 1) & (self._in_row(odd) == 0)
        self.caps_up = is_cap & (self._in_row(self.ups[column]) > 0)
        self.caps_down = is_cap & ~self.caps_up
        self.is_cut = program.is_cut[kept] & (moves == 2)
        self.is_order = local & (size == 2) & (moves == 0) & (self._in_row(value) == 0)
        self.is_order &= plain.row_upper == 0

        # Switches that some rule or price would rather have on.
        rules = np.repeat(~(is_cap | self.is_order), size)
        gains = rules & ((plain.rows.data < 0) | np.repeat(np.isfinite(plain.row_lower), size))
        firm, eager = program.rows[np.flatnonzero(program.row_owner == FIRM)], program.cost < 0
        eager[plain.columns[plain.rows.indices[gains]]] = eager[firm.indices[firm.data < 0]] = True
        self.eager = eager[plain.columns] & self.switches

    def _in_row(self, values: Floats | Flags) -> Floats:
        return np.bincount(self._row, values, len(self.row_week)).astype(float)

    def of_columns(self, values: Floats | Flags) -> Floats:
        """Added up for each week."""
        return np.bincount(self.week, values, self.weeks + 1).astype(float)

    def of_rows(self, which: Flags, values: Floats | None = None) -> Floats:
        """Their number in each week, or the sum of their values."""
        weights = None if values is None else values[which]
        return np.bincount(self.row_week[which], weights, self.weeks + 1).astype(float)

    def hours_of_switches(self, caps: Flags) -> Floats:
        """For each column: how far it eases these caps."""
        at = caps[self._row] & self.switches[self._column]
        return np.bincount(self._column[at], -self._value[at], len(self.week)).astype(float)

    def to_the_step(self, moves: Flags) -> Floats:
        """For each week: the move of this kind that alone meets its cut."""
        at = self.is_cut[self._row] & moves[self._column]
        rows = self._row[at]
        hours = self._plain.row_upper[rows] / self._value[at]
        return np.bincount(self.row_week[rows], hours, self.weeks + 1).astype(float)

    def order(self, weeks: Flags) -> tuple[Integers, Integers]:
        """The lower and the higher of each two switches that follow each other in these weeks."""
        at = (self.is_order & weeks[self.row_week])[self._row]
        return self._column[at & (self._value < 0)], self._column[at & (self._value > 0)]
