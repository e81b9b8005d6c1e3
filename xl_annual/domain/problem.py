"""Everything that the analyst typed, after it has been checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any, Literal

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.history import History
from xl_annual.domain.settings import AGREEMENT, APPLIES_TO, NAME, Settings

HOLIDAY, PUBLIC_HOLIDAY = "holiday", "public holiday"

CountsAs = Literal["holiday", "mean week", "as planned", "no credit"]
Moment = int | date  # a week's number, or a day


@dataclass(frozen=True)
class Employee:
    """A row of `Staff`: a person, and their first contract. None means that the general value applies."""

    name: str
    category: str
    annual_hours: float | None
    overtime_cost: float | None = None
    min_weekly_hours: float | None = None
    max_weekly_hours: float | None = None
    max_overtime_hours: float | None = None
    weak_week_hours: float | None = None
    strong_week_hours: float | None = None
    first_week: Moment | None = None
    last_week: Moment | None = None
    fte: float | None = None
    working_days: str | None = None  # as "Mon Tue Thu Fri"
    carried_over: float | None = None
    agreement: str | None = None
    team: str | None = None
    holiday_days: float | None = None
    later: tuple["Employee", ...] = ()  # their further rows, in order of time
    notice_language: str | None = None

    @property
    def contracts(self) -> tuple["Employee", ...]:
        return (self, *self.later)

    def is_in(self, whom: str | None) -> bool:
        """Whether this contract is meant by an `Applies to`."""
        return whom is None or whom in (self.name, self.category, self.agreement, self.team)

    def with_contracts(self, contracts: Sequence["Employee"]) -> "Employee":
        return replace(contracts[0], later=tuple(contracts[1:]))


@dataclass(frozen=True)
class Leave:
    """Time away, both ends included. An end that is a datetime has a time of day."""

    employee: str | None  # None is everyone
    start: Moment
    end: Moment | None  # None is until further notice
    kind: str = HOLIDAY
    hours: float | None = None  # the credit for each whole week of it
    total_hours: float | None = None  # or for all of it
    part_of_day: float | None = None
    status: str | None = None


@dataclass(frozen=True)
class Wish:
    employee: str
    start: Moment
    end: Moment | None = None  # None is the same week


@dataclass(frozen=True)
class Closure:
    start: Moment
    end: Moment | None = None  # None is the same day or week
    name: str | None = None
    kind: str = HOLIDAY
    applies_to: str | None = None  # an employee, a category, a team or an agreement; None is everyone

    @property
    def leave(self) -> Leave:
        return Leave(self.applies_to, self.start, self.end or self.start, self.kind)


@dataclass(frozen=True)
class LeaveKind:
    kind: str
    counts_as: CountsAs
    replaces_holiday: bool | None = None


@dataclass(frozen=True)
class Task:
    name: str
    temp_cost: float | None = None
    max_temp_hours: float | None = None
    shortage_cost: float | None = None
    hours_per_unit: float | None = None
    fixed_hours: float | None = None
    stock_cost: float | None = None  # for each hour and week, as is the cost of delay
    max_stock: float | None = None
    opening_stock: float | None = None  # when the open weeks start, as is the opening backlog
    shelf_life: int | None = None
    delay_cost: float | None = None
    max_delay: int | None = None
    opening_backlog: float | None = None
    subcontract_cost: float | None = None
    max_subcontract_hours: float | None = None


@dataclass(frozen=True, eq=False)
class Activity:
    """`Demand` as it was typed, where that is not hours by week."""

    period: Literal["week", "day", "month"]
    rows: tuple[Moment, ...]  # a month is its first day
    figures: Floats  # rows by tasks


@dataclass(frozen=True)
class Skill:
    category: str
    task: str
    efficiency: float
    penalty: float = 0.0


@dataclass(frozen=True)
class Axis:
    """One side of the negotiation table: what it varies, and the values to try. None is a blank cell."""

    limit: str  # a setting's name or, for a cell of a rule table, as in "Long weeks: Most"
    values: tuple[float | None, ...]


@dataclass(frozen=True, eq=False)
class Deal:
    """The plan behind some figures of a negotiation, kept so that a replan can honour them."""

    questions: tuple[str, ...]  # a code for each cell or curve point that it answers
    hours: Floats  # staff by weeks; NaN where they are the previous plan's


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """`demand` is weeks by tasks. Plans, actuals and days are staff by weeks, with NaN for no figure."""

    settings: Settings
    staff: tuple[Employee, ...]
    tasks: tuple[Task, ...]
    skills: tuple[Skill, ...]
    demand: Floats
    activity: Activity | None = None  # what `demand` was worked out from
    history: History | None = None  # it changes no plan
    leave: tuple[Leave, ...] = ()
    closures: tuple[Closure, ...] = ()
    leave_kinds: tuple[LeaveKind, ...] = ()
    holiday_wishes: tuple[Wish, ...] = ()
    proposed: Flags | None = None  # whole weeks of holiday that a run has placed. No workbook holds them.
    previous_plan: Floats | None = None
    planned_days: Floats | None = None  # the working days that the previous plan was made for
    planned_credits: Floats | None = None  # for a whole week of absence that is credited as planned
    actuals: Floats | None = None
    daily_actuals: Floats | None = (
        None  # staff by days, where actuals were given so; `actuals` has their sums
    )
    first_plan: Floats | None = None
    negotiation_rows: Axis | None = None
    negotiation_columns: Axis | None = None
    trade_off_margins: tuple[float, ...] = ()
    deals: tuple[Deal, ...] = ()
    # Rows that count for nothing this year, and are only kept: another year's, or refused leave.
    other_staff: tuple[Employee, ...] = ()
    other_leave: tuple[Leave, ...] = ()

    @property
    def weeks(self) -> int:
        return len(self.demand)

    @cached_property
    def categories(self) -> tuple[str, ...]:
        """The categories that have staff, in the order of `staff`."""
        return tuple(dict.fromkeys(row.category for employee in self.staff for row in employee.contracts))

    @cached_property
    def _leave_by_employee(self) -> dict[str | None, list[int]]:
        rows: dict[str | None, list[int]] = {}
        for k, away in enumerate(self.leave):
            rows.setdefault(away.employee, []).append(k)
        return rows

    def kind_of(self, leave: Leave) -> LeaveKind:
        """`LeaveKinds` overrides the rule that only holiday earns no hours."""
        usual = LeaveKind(leave.kind, "holiday" if leave.kind in (HOLIDAY, PUBLIC_HOLIDAY) else "mean week")
        return next((kind for kind in self.leave_kinds if kind.kind == leave.kind), usual)

    def is_holiday(self, leave: Leave) -> bool:
        return self.kind_of(leave).counts_as == "holiday"

    def with_settings(self, **changes: Any) -> "Problem":
        return replace(self, settings=replace(self.settings, **changes))

    def among(self, rows: Sequence[int]) -> "Problem":
        """These employees alone, with their leave and their plans."""
        staff = tuple(self.staff[i] for i in rows)
        grids: dict[str, Any] = {
            name: None if (grid := getattr(self, name)) is None else grid[list(rows)] for name in _BY_EMPLOYEE
        }
        names = {None, *(employee.name for employee in staff)}
        theirs = sorted(k for name in names for k in self._leave_by_employee.get(name, ()))
        leave = tuple(self.leave[k] for k in theirs)
        return replace(self, staff=staff, leave=leave, deals=(), other_staff=(), other_leave=(), **grids)

    def anonymous(self) -> "Problem":
        """The same figures, with numbers for names and no reason for any absence."""
        return self._anonymous

    @cached_property
    def _anonymous(self) -> "Problem":
        person: dict[str | None, str] = {employee.name: str(i + 1) for i, employee in enumerate(self.staff)}
        group: dict[str | None, str] = {name: f"category {j + 1}" for j, name in enumerate(self.categories)}
        kinds = {row.kind: f"absence {k + 1}" for k, row in enumerate(self.leave_kinds)}
        kinds |= {HOLIDAY: HOLIDAY, PUBLIC_HOLIDAY: PUBLIC_HOLIDAY}
        deal: dict[str | None, str] = {
            name: f"agreement {row.number}" for name, row in self.settings.agreements.items()
        }
        teams = dict.fromkeys(row.team for employee in self.staff for row in employee.contracts if row.team)
        team: dict[str | None, str] = {name: f"team {k + 1}" for k, name in enumerate(teams)}
        whom = team | deal | group | person
        rows = (
            row.with_cells(
                {
                    NAME: None,
                    AGREEMENT: deal.get(row[AGREEMENT]),
                    APPLIES_TO: row[APPLIES_TO] and whom.get(row[APPLIES_TO], "nobody"),
                }
            )
            for row in self.settings.rule_rows
        )
        return replace(
            self.with_settings(rule_rows=tuple(rows), employer=None),
            deals=(),
            other_staff=(),
            other_leave=(),
            daily_actuals=None,
            staff=tuple(
                e.with_contracts(
                    [
                        replace(
                            c,
                            name=person[e.name],
                            category=group[c.category],
                            agreement=deal.get(c.agreement),
                            team=team.get(c.team),
                        )
                        for c in e.contracts
                    ]
                )
                for e in self.staff
            ),
            skills=tuple(replace(s, category=group[s.category]) for s in self.skills if s.category in group),
            leave=tuple(
                replace(away, employee=person.get(away.employee), kind=kinds.get(away.kind, "absence"))
                for away in self.leave
            ),
            closures=tuple(
                replace(c, name=None, kind=kinds.get(c.kind, "absence"), applies_to=whom.get(c.applies_to))
                for c in self.closures
                if c.applies_to is None or c.applies_to in whom
            ),
            holiday_wishes=tuple(
                replace(wish, employee=person[wish.employee])
                for wish in self.holiday_wishes
                if wish.employee in person
            ),
            leave_kinds=tuple(replace(row, kind=kinds[row.kind]) for row in self.leave_kinds),
        )


_BY_EMPLOYEE = (
    "previous_plan",
    "planned_days",
    "planned_credits",
    "actuals",
    "daily_actuals",
    "first_plan",
    "proposed",
)
