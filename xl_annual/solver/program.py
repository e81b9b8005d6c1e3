"""A compiled model: one block of columns for each employee, then the firm's.

An owner is what can be solved apart from the others: an employee, or those whom a team ties together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags, Floats, Integers, dot
from xl_annual.domain.settings import WEEK_HOURS

FIRM = -1
WIDE = 1.0  # hours
FEASIBLE = 1e-6  # how far a row may miss its limit


@dataclass(frozen=True, eq=False)
class Switches:
    """The 0/1 columns. Each stands for its week's hours being above a threshold."""

    column: Integers
    week: Integers  # row of Program.hours
    threshold: Floats
    gap_end: Floats  # no week may lie between the threshold and this
    crowd: Integers  # equal for the same category and week

    @property
    def gap(self) -> Floats:
        return np.maximum(self.gap_end - self.threshold, 0.0)

    @property
    def alike(self) -> Integers:
        """Equal for the same crowd and rung."""
        rung = np.cumsum(np.diff(self.week, prepend=-1) <= 0)
        return self.crowd * (rung.max(initial=0) + 1) + rung


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost @ point + offset. It holds numbers only, so it can be sent to another machine."""

    cost: Floats
    moved: Floats  # times a point: the hours away from the previous plan, or from the mean week
    offset: float
    unit: float  # what a value of 1 stands for outside the solver
    counts_changes: bool  # changed weeks are counted, which makes the relaxation much looser
    holds_weeks: bool  # all but a few of someone's weeks must be on one figure
    whole: bool  # the best value is a whole number
    lower: Floats
    upper: Floats
    owner: Integers  # of each column, or FIRM
    rows: csr_array
    row_lower: Floats
    row_upper: Floats
    row_owner: Integers
    is_count: Flags  # rows that count switches
    is_cut: Flags  # rows that hold for hours on the step, and not for all between them
    is_budget: Flags  # rows that a dive may overrun for a while
    hours: csr_array  # with `pivot`, turns a point into hours: employee by employee, week by week
    pivot: Floats
    grain: Floats  # of each week: how many times the step its own is; 0 where it follows a team-mate's
    keeper: Integers  # the owner of each employee's hours
    category: Integers  # of each owner
    switches: Switches

    @property
    def employees(self) -> int:
        return len(self.keeper)

    @property
    def owners(self) -> int:
        return len(self.category)

    @property
    def has_teams(self) -> bool:
        return self.owners < self.employees

    @cached_property
    def counts(self) -> csr_array:
        return self.rows[np.flatnonzero(self.is_count)]

    @cached_property
    def counted_in(self) -> tuple[csr_array, csr_array]:
        """Switches by counts: those that the switch adds to, and those that it takes from."""
        counts = csr_array(self.counts[:, self.switches.column].T)
        return csr_array(counts.maximum(0)), csr_array(-counts.minimum(0))

    @cached_property
    def open_weeks(self) -> Integers:
        """The rows of `hours` that can move, and follow no other."""
        return np.flatnonzero(self.grain * (abs(self.hours) @ (self.upper > self.lower).astype(float)) > 0)

    @cached_property
    def has_floors(self) -> bool:
        """Some switches hold a week above their threshold, so a wrong one cannot be left unused."""
        return bool((self.switches.gap > WEEK_TOLERANCE).any())

    @cached_property
    def has_gaps(self) -> bool:
        """Some hours within a week's range are barred, by more than any usual step."""
        return bool((self.switches.gap > WIDE).any())

    @cached_property
    def is_lumpy(self) -> bool:
        """Weeks are held on one figure, or gaps take up nearly all of someone's, as with timetables.

        A few such people are enough to make a dive through the whole staff slow and poor.
        """
        if self.holds_weeks or not self.has_gaps:
            return self.holds_weeks
        room = (abs(self.hours) @ (self.upper - self.lower).clip(0, WEEK_HOURS)) * (self.grain > 0)
        ranges = np.bincount(self.keeper, room.reshape(self.employees, -1).sum(axis=1), self.owners)
        s = self.switches
        return bool((np.bincount(self.owner[s.column], s.gap, self.owners) > 0.9 * ranges + WIDE).any())

    @cached_property
    def is_separable(self) -> bool:
        """False where the firm shares a column with employees' own rows, such as the largest burden."""
        return not (self.owner[self.rows[np.flatnonzero(self.row_owner != FIRM)].indices] == FIRM).any()

    def value(self, point: Floats) -> float:
        return dot(self.cost, point) + float(self.offset)

    def hours_at(self, point: Floats) -> Floats:
        return (self.hours @ point + self.pivot).reshape(self.employees, -1)

    def needed(self, hours: Floats) -> Floats:
        """The switches that these hours need on."""
        s = self.switches
        on = hours.ravel()[s.week] - s.threshold > WEEK_TOLERANCE / 2
        return on.astype(float)

    def among(self, owners: Integers) -> tuple["Program", Integers, Integers]:
        """These owners, in rising order, and the firm; also the columns and rows that they came from."""
        number = np.full(self.owners + 1, FIRM - 1)
        number[owners], number[FIRM] = np.arange(len(owners)), FIRM
        columns = np.flatnonzero(number[self.owner] >= FIRM)
        rows = np.flatnonzero(number[self.row_owner] >= FIRM)
        length, employees = len(self.pivot) // self.employees, np.flatnonzero(number[self.keeper] >= 0)
        weeks = (employees[:, None] * length + np.arange(length)).ravel()
        s = self.switches
        own = np.flatnonzero(number[self.keeper[s.week // length]] >= 0)
        kept = self.keeping(rows)
        part = replace(
            kept,
            cost=self.cost[columns],
            moved=self.moved[columns],
            lower=self.lower[columns],
            upper=self.upper[columns],
            owner=number[self.owner[columns]],
            rows=kept.rows[:, columns],
            row_owner=number[kept.row_owner],
            hours=self.hours[weeks][:, columns],
            pivot=self.pivot[weeks],
            grain=self.grain[weeks],
            keeper=number[self.keeper[employees]],
            category=self.category[owners],
            switches=Switches(
                np.searchsorted(columns, s.column[own]),
                np.searchsorted(weeks, s.week[own]),
                s.threshold[own],
                s.gap_end[own],
                s.crowd[own],
            ),
        )
        return part, columns, rows

    def beside(self, owners: Integers, point: Floats) -> tuple["Program", Integers]:
        """Like `among`, with everyone else held as in the point."""
        part, columns, rows = self.among(owners)
        held = point.copy()
        held[columns] = 0.0
        used = (self.rows @ held)[rows]
        return replace(part, row_lower=part.row_lower - used, row_upper=part.row_upper - used), columns

    def untied(self, prices: Floats | None = None) -> "Program":
        """The employees' own rules only. With `prices`, each pays for their use of the firm's rows."""
        shared = self.row_owner == FIRM
        cost = self.cost if prices is None else self.cost - (prices * shared) @ self.rows
        return replace(
            self,
            cost=np.where(self.owner == FIRM, np.maximum(self.cost, 0), cost),
            offset=0.0,
            whole=False,
            row_lower=np.where(shared, -np.inf, self.row_lower),
            row_upper=np.where(shared, np.inf, self.row_upper),
        )

    def counting(
        self, lines: csr_array, constants: Floats, unit: Floats | float, most: Floats, owner: Integers
    ) -> "Program":
        """With one more column for each line: the line plus its constant, counted in this unit."""
        count, width = len(most), len(self.cost) + len(most)
        own = np.arange(count + 1)
        counters = csr_array((np.zeros(count) + unit, len(self.cost) + own[:-1], own), (count, width))

        def widened(rows: csr_array) -> csr_array:
            return csr_array((rows.data, rows.indices, rows.indptr), (rows.shape[0], width))

        return replace(
            self,
            cost=np.pad(self.cost, (0, count)),
            moved=np.pad(self.moved, (0, count)),
            lower=np.pad(self.lower, (0, count)),
            upper=np.concatenate([self.upper, most]),
            owner=np.concatenate([self.owner, owner]),
            rows=csr_array(vstack([widened(self.rows), widened(lines) - counters], format="csr")),
            row_lower=np.concatenate([self.row_lower, -constants]),
            row_upper=np.concatenate([self.row_upper, -constants]),
            row_owner=np.concatenate([self.row_owner, owner]),
            is_count=np.pad(self.is_count, (0, count)),
            is_cut=np.pad(self.is_cut, (0, count)),
            is_budget=np.pad(self.is_budget, (0, count)),
            hours=widened(self.hours),
        )

    def with_rows(self, lines: Sequence[Floats], limits: Sequence[float]) -> "Program":
        """More rows of the firm's, each at most its limit."""
        more = (0, len(limits))
        return replace(
            self,
            rows=csr_array(vstack([self.rows, csr_array(np.array(lines))], format="csr")),
            row_lower=np.pad(self.row_lower, more, constant_values=-np.inf),
            row_upper=np.concatenate([self.row_upper, limits]),
            row_owner=np.pad(self.row_owner, more, constant_values=FIRM),
            is_count=np.pad(self.is_count, more),
            is_cut=np.pad(self.is_cut, more),
            is_budget=np.pad(self.is_budget, more),
        )

    def keeping(self, rows: Integers) -> "Program":
        """With these rows only."""
        names = ("rows", "row_lower", "row_upper", "row_owner", "is_count", "is_cut", "is_budget")
        return replace(self, **{name: getattr(self, name)[rows] for name in names})

    def holding(self, hours: Floats) -> "Program":
        """The program with these hours and no others. A week of NaN stays free."""
        moves = self.hours.tocoo()
        moved = (hours.ravel() - self.pivot)[moves.row] / moves.data
        held = moves.col[~np.isnan(moved)]
        program = self.fixing(held, np.clip(moved[~np.isnan(moved)], self.lower[held], self.upper[held]))
        moot, cuts = self.is_cut.copy(), np.flatnonzero(self.is_cut)
        moot[cuts] = abs(self.rows[cuts]) @ (program.upper > program.lower).astype(float) == 0
        return replace(program, row_upper=np.where(moot, np.inf, self.row_upper))

    def with_kinds_of(self, hours: Floats) -> "Program":
        return self.fixing(self.switches.column, self.needed(hours))

    def loosened(self) -> "Program":
        """Lets in a plan that sits exactly on a budget, which arithmetic can put a hair outside it."""
        hair = np.where(self.is_budget, 2e-6 + 2e-10 * np.abs(self.row_upper), 0.0)
        return replace(self, row_upper=self.row_upper + hair)

    @property
    def budgeted(self) -> bool:
        return bool(np.isfinite(self.row_upper[self.is_budget]).any())

    def fixing(self, columns: Integers | Flags, values: Floats) -> "Program":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[columns] = upper[columns] = values
        return replace(self, lower=lower, upper=upper)
