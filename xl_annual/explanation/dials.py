"""The input cells that can ease a rule, and the values to try in each."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from xl_annual.audit.yearly_rules import overtime_rule
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import LIMITS, field_of
from xl_annual.domain.words import main_contract, stated_by
from xl_annual.domain.year import Year
from xl_annual.explanation.switches import (
    AVERAGE,
    CONTRACT,
    JUMP,
    MAXIMUM,
    MINIMUM,
    OVERTIME,
    STEP,
    STRONG,
    WEAK,
    WEEK,
)

QUARTER = 0.25  # hours are suggested to the quarter
FINE = 0.05  # and means of hours to this
FINER_STEPS = (4, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01)

# Easing these harms nobody. Other cells can, by moving what counts as strong, as owed or as already broken.
HARMLESS = (*LIMITS, AVERAGE, STRONG, WEAK, "MaxOvertimeShare", "MaxOvertimeHours")


@dataclass(frozen=True)
class Dial:
    """A cell that can move from `now` toward `end`, by the multiples of `notch`."""

    name: str
    now: float
    end: float
    notch: float
    row: str | None = None
    column: str | None = None
    off: tuple[str, ...] = ()  # rules that turning too far would break, which the search must not see
    contract: int = 0

    @property
    def notches(self) -> int:
        if self.name == STEP:
            return 1 + sum(step < self.now for step in FINER_STEPS)
        return max(math.floor(self._sign * self.end / self.notch + 1e-9) - self._start, 0)

    def edit(self, notches: int) -> Edit:
        """The cell after turning by 1 to `self.notches`."""
        if self.name == STEP:
            return Edit(STEP, [*(step for step in FINER_STEPS if step < self.now), None][notches - 1])
        return Edit(
            self.name,
            round(self._sign * (self._start + notches) * self.notch, 6),
            self.row,
            self.column,
            self.contract,
        )

    @property
    def _sign(self) -> int:
        return 1 if self.end >= self.now else -1

    @property
    def _start(self) -> int:
        return math.floor(self._sign * self.now / self.notch + 1e-9)


def dials_of(year: Year, i: int, rule: str) -> Iterator[Dial]:
    """Each is the cell that this employee's value comes from: their own, or the general one."""
    settings, weeks, k = year.problem.settings, year.problem.weeks, main_contract(year, i)
    employee = year.problem.staff[i].contracts[k]

    def general(name: str, end: float, notch: float) -> Dial:
        return Dial(name, getattr(settings, field_of(name)) or 0, end, notch)

    def own(column: str, end: float, off: tuple[str, ...] = ()) -> Dial:
        now = year.attendance.annual[i, k] if column == CONTRACT else getattr(employee, field_of(column))
        return Dial("Staff", float(now), end, QUARTER, employee.name, column, off, k)

    def either(column: str, end: float) -> Dial:
        name = stated_by(year, i, column)
        return own(column, end) if name == column else general(name, end, QUARTER)

    if rule in ("MaxChangedWeeks", "MaxNewStrongWeeks", STRONG):
        yield general(rule, weeks, 1)
    elif rule in LIMITS or rule in (AVERAGE, JUMP):
        yield general(rule, WEEK, QUARTER if rule in ("MaxWeeklyChange", JUMP) else FINE)
    if rule == STRONG:
        yield either("Strong week hours", WEEK)
    elif rule == WEAK:
        yield general(WEAK, 0, 1)
        yield either("Weak week hours", _weak_ceiling(year.problem, employee))
    elif rule == MINIMUM:
        yield either("Min weekly hours", 0)
    elif rule == MAXIMUM:
        yield either("Max weekly hours", WEEK)
    elif rule == STEP:
        yield general(STEP, 0, 1)
    elif rule == CONTRACT:
        yield own(CONTRACT, 0, off=(OVERTIME,))
    elif rule == OVERTIME:
        yield own(CONTRACT, WEEK * weeks, off=(CONTRACT,))
        if settings.overtime_cost is not None or all(
            e.contracts[-1].overtime_cost is not None for e in year.problem.staff
        ):
            by_share = overtime_rule(year, i) == "MaxOvertimeShare"
            yield (
                general("MaxOvertimeShare", 1, 0.001)
                if by_share
                else either("Max overtime hours", WEEK * weeks)
            )


def _weak_ceiling(problem: Problem, contract: Employee) -> float:
    """A workbook whose weak weeks could also be strong is refused."""
    general = problem.settings.strong_week_hours or WEEK

    def strong(row: Employee) -> float:
        return general * (row.fte or 1.0) if row.strong_week_hours is None else row.strong_week_hours

    if contract.weak_week_hours is not None:
        return max(strong(contract), contract.weak_week_hours)
    rows = (row for employee in problem.staff for row in employee.contracts if row.weak_week_hours is None)
    return max(
        min(general, *(strong(row) / (row.fte or 1.0) for row in rows)), problem.settings.weak_week_hours or 0
    )


class Bracket:
    """Closes in on the fewest notches that mend. It tries small turns first, since most are small."""

    def __init__(self, notches: int, too_few: int = 0) -> None:
        self.too_few, self.enough, self._notches, self._stride = too_few, notches + 1, notches, 1

    @property
    def settled(self) -> bool:
        return self.enough - self.too_few <= 1

    @property
    def found(self) -> bool:
        return self.enough <= self._notches

    @property
    def trial(self) -> int:
        if self.found:
            return (self.too_few + self.enough) // 2
        return min(self.too_few + self._stride, self._notches)

    def record(self, mended: bool) -> None:
        if mended:
            self.enough = self.trial
        else:
            self.too_few, self._stride = self.trial, 4 * self._stride
