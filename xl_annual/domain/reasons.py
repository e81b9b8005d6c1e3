"""Why no plan exists, and the edit that would mend it."""

from dataclasses import dataclass, replace
from typing import Any

from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.settings import RuleRow, field_of


@dataclass(frozen=True)
class Edit:
    """A new value for one input cell. `row` is an employee, a task, or a week's or a rule row's number."""

    name: str
    value: float | None
    row: str | int | None = None
    column: str | None = None
    contract: int = 0  # which of an employee's rows

    @property
    def employee(self) -> str | None:
        """Whose own value it is."""
        return str(self.row) if self.name == "Staff" else None

    def rule_row(self, problem: Problem) -> RuleRow | None:
        return next((row for row in problem.settings.rows(self.name) if row.number == self.row), None)

    def now(self, problem: Problem) -> float | None:
        """What the cell holds before the edit."""
        if self.column is None:
            return problem.settings[self.name]
        if rule := self.rule_row(problem):
            return rule[self.column]
        if self.name == "Demand":
            return float(problem.demand[self._of_demand(problem)])
        row = next(row for row in getattr(problem, field_of(self.name)) if row.name == self.row)
        return getattr(row.contracts[self.contract] if self.contract else row, field_of(self.column))

    def apply(self, problem: Problem) -> Problem:
        if self.column is None:
            return problem.with_settings(**{field_of(self.name): self.value})
        if rule := self.rule_row(problem):
            new = rule.with_cells({self.column: self.value})
            return problem.with_settings(
                rule_rows=tuple(new if row is rule else row for row in problem.settings.rule_rows)
            )
        if self.name == "Demand":
            demand = problem.demand.copy()
            demand[self._of_demand(problem)] = self.value
            return replace(problem, demand=demand)
        change: dict[str, Any] = {field_of(self.column): self.value}
        if self.name == "Tasks":
            return replace(
                problem, tasks=tuple(replace(t, **change) if t.name == self.row else t for t in problem.tasks)
            )

        def edited(employee: Employee) -> Employee:
            rows = list(employee.contracts)
            rows[self.contract] = replace(rows[self.contract], **change)
            return employee.with_contracts(rows)

        return replace(problem, staff=tuple(edited(e) if e.name == self.row else e for e in problem.staff))

    def _of_demand(self, problem: Problem) -> tuple[int, int]:
        return int(self.row or 0) - 1, [task.name for task in problem.tasks].index(self.column or "")


@dataclass(frozen=True)
class Reason:
    employees: tuple[str, ...]
    weeks: tuple[int, ...]
    rules: tuple[str, ...]  # workbook names or columns
    message: str  # whole sentences with the figures; may name employees
    remedy: str  # says the edits in words, without their addresses
    edits: tuple[Edit, ...]  # together they remove this reason
