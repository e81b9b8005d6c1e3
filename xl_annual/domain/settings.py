"""The single-cell inputs, and the rows of the rule tables. A field is its workbook name in snake case."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import cache, cached_property
from typing import Any, Literal

ChangeMeasure = Literal["weeks", "hours", "weighted hours"]

WEEK_HOURS = 168
AGREEMENTS, AGREEMENT = "Agreements", "Agreement"
NAME, APPLIES_TO, SCALES = "Name", "Applies to", "Scales with FTE"


@cache
def field_of(name: str) -> str:
    """The field behind a workbook name or column: `FullTimeHours` or `Annual hours`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])| ", "_", name).lower()


@dataclass(frozen=True)
class RuleRow:
    """A row of a rule table. A blank cell is absent from `cells`."""

    table: str
    number: int  # among its table's rows, from 1
    cells: Mapping[str, Any] = field(hash=False)

    def __getitem__(self, column: str) -> Any:
        return self.cells.get(column)

    @property
    def key(self) -> str:
        return f"{self.table} {self.number}"

    def with_cells(self, changes: Mapping[str, Any]) -> "RuleRow":
        return replace(self, cells={c: v for c, v in {**self.cells, **changes}.items() if v is not None})


@dataclass(frozen=True, kw_only=True, init=False)
class Settings:
    """None is a blank cell. A setting that only one family of rules reads has no field: see `of_rules`."""

    year_start: date | None = None
    year_end: date | None = None
    week_starts_on: str = "Monday"
    public_holidays: str | None = None
    working_days: int = 5
    hours_step: float | None = None
    currency: str | None = None
    language: str = "en"
    employer: str | None = None

    full_time_hours: float | None = None
    min_weekly_hours: float = 0.0
    max_weekly_hours: float = WEEK_HOURS
    max_overtime_share: float | None = None
    max_overtime_hours: float | None = None

    overtime_cost: float | None = None
    penalty_weight: float = 0.001
    unworked_hour_cost: float | None = None
    staff_regularity_weight: float = 1.0
    temp_regularity_weight: float = 1.0
    wage_bill: float | None = None

    last_worked_week: int | None = None
    frozen_weeks: int = 0
    change_measure: ChangeMeasure = "hours"
    increase_weight: float = 1.0
    change_tolerance: float = 0.0
    clock_tolerance: float = 0.0
    cost_margin: float = 0.0
    cost_margin_amount: float | None = None
    fairness_margin: float | None = None

    negotiation_budget: float | None = None
    negotiation_budget_amount: float | None = None

    time_limit: float | None = None
    target_gap: float = 0.001

    rule_rows: tuple[RuleRow, ...] = ()
    of_rules: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __init__(self, *, of_rules: Mapping[str, Any] | None = None, **values: Any) -> None:
        own = {name: values.pop(name) for name in values.keys() & _FIELDS}
        others = {name: value for name, value in {**(of_rules or {}), **values}.items() if value is not None}
        vars(self).update(own, of_rules=others)

    def __getitem__(self, name: str) -> Any:
        """The general value of any setting, by its workbook name."""
        name = field_of(name)
        return getattr(self, name) if name in _FIELDS else self.of_rules.get(name)

    def rows(self, table: str) -> list[RuleRow]:
        return [row for row in self.rule_rows if row.table == table]

    @cached_property
    def agreements(self) -> dict[str | None, RuleRow]:
        return {row[AGREEMENT]: row for row in self.rows(AGREEMENTS)}

    def under(self, agreement: str | None, name: str) -> Any:
        """The agreement's value of a setting, or else the general one."""
        row = self.agreements.get(agreement)
        return self[name] if row is None or row[name] is None else row[name]

    def is_set(self, name: str) -> bool:
        return self[name] is not None or any(row[name] is not None for row in self.agreements.values())

    def only(self, names: Collection[str]) -> "Settings":
        """These settings, with the agreements' own values of them, and every other one blank."""
        rows = tuple(
            RuleRow(row.table, row.number, {c: v for c, v in row.cells.items() if c in (AGREEMENT, *names)})
            for row in self.agreements.values()
        )
        return Settings(rule_rows=rows, **{field_of(name): self[name] for name in names})

    def cleared(self, names: Collection[str]) -> "Settings":
        """Without these settings, and without the columns of these names in any rule table."""
        rows = tuple(row.with_cells(dict.fromkeys(names)) for row in self.rule_rows)
        blanks: dict[str, Any] = {name: getattr(Settings, name, None) for name in map(field_of, names)}
        return replace(self, rule_rows=rows, **blanks)


_FIELDS = {each.name for each in fields(Settings)}
