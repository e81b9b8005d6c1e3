"""Why no plan exists, and the edit that would mend it."""

from dataclasses import dataclass, replace
from typing import Any

from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.settings import field_of


@dataclass(frozen=True)
class Edit:
    """A new value for one input cell. In a table, `row` is an employee, a task or a week's number."""

    name: str
    value: float | None
    row: str | int | None = None
    column: str | None = None
    contract: int = 0  # which of an employee's rows

    def apply(self, problem: Problem) -> Problem:
        if self.column is None:
            return problem.with_settings(**{field_of(self.name): self.value})
        if self.name == "Demand":
            demand = problem.demand.copy()
            demand[int(self.row or 0) - 1, [task.name for task in problem.tasks].index(self.column)] = (
                self.value
            )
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


@dataclass(frozen=True)
class Reason:
    employees: tuple[str, ...]
    weeks: tuple[int, ...]
    rules: tuple[str, ...]  # workbook names or columns
    message: str  # whole sentences with the figures; may name employees
    remedy: str  # says the edits in words, without their addresses
    edits: tuple[Edit, ...]  # together they remove this reason
