"""Why no plan exists, and the edit that would mend it."""

from dataclasses import dataclass, replace
from typing import Any

from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import field_of


@dataclass(frozen=True)
class Edit:
    """A new value for one input cell. In a table, `row` is an employee, a task or a week's number."""

    name: str
    value: float | None
    row: str | int | None = None
    column: str | None = None

    def apply(self, problem: Problem) -> Problem:
        if self.column is None:
            return problem.with_settings(**{field_of(self.name): self.value})
        if self.name == "Demand":
            demand = problem.demand.copy()
            demand[int(self.row or 0) - 1, [task.name for task in problem.tasks].index(self.column)] = (
                self.value
            )
            return replace(problem, demand=demand)
        table, change = field_of(self.name), {field_of(self.column): self.value}
        rows: Any = tuple(replace(r, **change) if r.name == self.row else r for r in getattr(problem, table))
        return replace(problem, **{table: rows})


@dataclass(frozen=True)
class Reason:
    employees: tuple[str, ...]
    weeks: tuple[int, ...]
    rules: tuple[str, ...]  # workbook names or columns
    message: str  # whole sentences with the figures; may name employees
    remedy: str  # says the edits in words, without their addresses
    edits: tuple[Edit, ...]  # together they remove this reason
