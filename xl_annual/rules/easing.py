"""How a family tells the explanations about its rules: their words, their cells, and what sums prove."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import IntEnum

from numpy.typing import ArrayLike

from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats
from xl_annual.domain.declaration import UP, Input, Table
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import WEEK_HOURS, RuleRow
from xl_annual.domain.words import figure, sentences
from xl_annual.domain.year import Year
from xl_annual.languages import tr
from xl_annual.rules.stating import cell_for

QUARTER = 0.25  # hours are suggested to the quarter
FINE = 0.05  # and means of hours to this

# Rules that others collide with. The two sides of a contract are separate rules here.
CONTRACT, OVERTIME = "Annual hours", "Overtime"
MINIMUM, MAXIMUM, STEP = "MinWeeklyHours", "MaxWeeklyHours", "HoursStep"


class Rank(IntEnum):
    """Rules are turned off in this order, so that none is blamed for what would fail without it."""

    LIMIT = 0
    AGREED = 1
    CONTRACT = 2
    FRAME = 3  # these shape the rules already broken and the year's total, so none stays off for long


@dataclass(frozen=True)
class Dial:
    """A cell that can move from its value toward `end`, by the multiples of `notch` or through `stops`."""

    cell: Edit
    end: float
    notch: float
    # Other cells can harm someone else, by moving what counts as strong, as owed or as already broken.
    harmless: bool = False
    off: tuple[str, ...] = ()  # rules that turning too far would break, which the search must not see
    stops: tuple[float | None, ...] = ()

    @property
    def now(self) -> float:
        return self.cell.value or 0

    @property
    def notches(self) -> int:
        return len(self.stops) or max(math.floor(self._sign * self.end / self.notch + 1e-9) - self._start, 0)

    def edit(self, notches: int) -> Edit:
        """The cell after turning by 1 to `self.notches`."""
        if self.stops:
            return replace(self.cell, value=self.stops[notches - 1])
        return replace(self.cell, value=round(self._sign * (self._start + notches) * self.notch, 6))

    @property
    def _sign(self) -> int:
        return 1 if self.end >= self.now else -1

    @property
    def _start(self) -> int:
        return math.floor(self._sign * self.now / self.notch + 1e-9)


@dataclass(frozen=True, eq=False)
class Rule:
    """Its functions take a year and an employee's row. Unless it says `without`, `Year.off` turns it off."""

    key: str
    words: Callable[[Year, int], str]  # as in "a weekly minimum of 20"
    dials: Callable[[Year, int], Iterable[Dial]]
    rank: Rank = Rank.AGREED
    names: Callable[[Year, int], tuple[str, ...]] | None = None  # in the workbook, if not the key
    without: Callable[[Year], Year] | None = None
    is_local: bool = False  # it is broken in some weeks, and not by the year as a whole
    background: Callable[[Year, int], str] | None = None  # sentences on why it is in the way


def dial_of(spec: Input, cell: Edit, year: Year, notch: float | None = None) -> Dial:
    """A cap or a floor, all the way in the direction in which it eases."""
    most = year.problem.weeks if spec.kind == "count" else spec.maximum or WEEK_HOURS
    notch = notch or {"count": 1, "share": 0.01}.get(spec.kind, QUARTER)
    return Dial(cell, max(most, cell.value or 0) if spec.eases == UP else 0, notch, harmless=True)


def setting_rule(
    spec: Input, words: Callable[[Year, int], str] | None = None, notch: float | None = None
) -> Rule:
    """For a cap or a floor that one setting states."""

    def as_typed(year: Year, i: int) -> str:
        return tr(
            "{setting} at {value}", setting=spec.name, value=figure(cell_for(year, i, spec.name).value or 0)
        )

    def dials(year: Year, i: int) -> list[Dial]:
        cell = cell_for(year, i, spec.name)
        return [] if cell.value is None else [dial_of(spec, cell, year, notch)]

    return Rule(spec.name, words or as_typed, dials, Rank.LIMIT if spec.is_limit else Rank.AGREED)


def row_rule(
    table: Table, row: RuleRow, words: Callable[[Year, int], str], *columns: str, notch: float | None = None
) -> Rule:
    """For a row of a rule table, whose `columns` are caps and floors."""
    specs = [table.column(column) for column in columns if row[column] is not None]

    def dials(year: Year, i: int) -> list[Dial]:
        return [dial_of(s, Edit(table.name, row[s.name], row.number, s.name), year, notch) for s in specs]

    rank = Rank.LIMIT if specs and all(spec.is_limit for spec in specs) else Rank.AGREED
    return Rule(row.key, words, dials, rank, lambda year, i: (table.name,))


@dataclass(frozen=True, eq=False)
class Proof:
    """Rules that a sum proves to collide. Whoever passes it may still have no plan."""

    rules: tuple[str, ...]
    fails: ArrayLike  # a flag for each employee
    weeks: Flags  # staff by weeks
    says: Callable[[int], str]


@dataclass(frozen=True, eq=False)
class Sums:
    """What the weekly range alone allows, staff by weeks, and what each contract asks of the open weeks."""

    year: Year
    bottom: Floats
    top: Floats
    low: Floats  # on the step, and 0 unless the week is open
    high: Floats
    needed: Floats
    allowed: Floats
    owes: Callable[[int], str]  # a sentence on the contract
    may_do: Callable[[int], str]  # and one on its overtime

    def name(self, i: int) -> str:
        return self.year.problem.staff[i].name

    def too_few(self, rules: tuple[str, ...], most: Floats, but: Callable[[int], str]) -> Proof:
        fails = most < self.needed - SUM_TOLERANCE
        return Proof((CONTRACT, *rules), fails, self.year.is_open, lambda i: sentences(self.owes(i), but(i)))

    def too_many(self, rules: tuple[str, ...], least: Floats, but: Callable[[int], str]) -> Proof:
        def says(i: int) -> str:
            return sentences(self.owes(i), self.may_do(i), but(i))

        return Proof((OVERTIME, *rules), least > self.allowed + SUM_TOLERANCE, self.year.is_open, says)
