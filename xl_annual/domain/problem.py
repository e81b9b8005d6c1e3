"""Everything that the analyst typed, after it has been checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from xl_annual.domain.arrays import Floats
from xl_annual.domain.settings import LIMITS, Settings, field_of

HOLIDAY = "holiday"


@dataclass(frozen=True)
class Employee:
    """A row of `Staff`. None means that the general value applies."""

    name: str
    category: str
    annual_hours: float
    overtime_cost: float | None = None
    min_weekly_hours: float | None = None
    max_weekly_hours: float | None = None
    max_overtime_hours: float | None = None
    weak_week_hours: float | None = None
    strong_week_hours: float | None = None
    first_week: int | None = None
    last_week: int | None = None


@dataclass(frozen=True)
class Leave:
    """Time away, both ends included. `hours` is the credit for each whole week of it."""

    employee: str
    start: int | date
    end: int | date
    kind: str = HOLIDAY
    hours: float | None = None


@dataclass(frozen=True)
class Task:
    name: str
    temp_cost: float | None = None
    max_temp_hours: float | None = None
    shortage_cost: float | None = None


@dataclass(frozen=True)
class Skill:
    category: str
    task: str
    efficiency: float
    penalty: float = 0.0


@dataclass(frozen=True)
class Axis:
    """One side of the negotiation table: a name from `LIMITS` and its values. None is no limit."""

    limit: str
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
    leave: tuple[Leave, ...] = ()
    previous_plan: Floats | None = None
    planned_days: Floats | None = None  # the working days that the previous plan was made for
    actuals: Floats | None = None
    first_plan: Floats | None = None
    negotiation_rows: Axis | None = None
    negotiation_columns: Axis | None = None
    trade_off_margins: tuple[float, ...] = ()
    deals: tuple[Deal, ...] = ()

    @property
    def weeks(self) -> int:
        return len(self.demand)

    @cached_property
    def categories(self) -> tuple[str, ...]:
        """The categories that have staff, in the order of `staff`."""
        return tuple(dict.fromkeys(employee.category for employee in self.staff))

    def with_settings(self, **changes: Any) -> "Problem":
        return replace(self, settings=replace(self.settings, **changes))

    def without_limits(self) -> "Problem":
        return self.with_settings(**{field_of(limit): None for limit in LIMITS})

    def among(self, rows: Sequence[int]) -> "Problem":
        """These employees alone, with their leave and their plans."""
        staff = tuple(self.staff[i] for i in rows)
        grids: dict[str, Any] = {
            name: None if (grid := getattr(self, name)) is None else grid[list(rows)]
            for name in ("previous_plan", "planned_days", "actuals", "first_plan")
        }
        names = {employee.name for employee in staff}
        leave = tuple(away for away in self.leave if away.employee in names)
        return replace(self, staff=staff, leave=leave, deals=(), **grids)

    def anonymous(self) -> "Problem":
        """The same figures, with numbers for names and no reason for any absence."""
        person = {employee.name: str(i + 1) for i, employee in enumerate(self.staff)}
        group = {category: str(j + 1) for j, category in enumerate(self.categories)}
        return replace(
            self,
            deals=(),
            staff=tuple(replace(e, name=person[e.name], category=group[e.category]) for e in self.staff),
            skills=tuple(replace(s, category=group[s.category]) for s in self.skills if s.category in group),
            leave=tuple(
                replace(
                    away, employee=person[away.employee], kind=HOLIDAY if away.kind == HOLIDAY else "absence"
                )
                for away in self.leave
            ),
        )
