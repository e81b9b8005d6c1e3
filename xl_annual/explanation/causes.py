"""What the inquiry finds, before it is put into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import field_of

Cell = tuple[str, str | int | None, str | None, int]


@dataclass(frozen=True)
class Collision:
    """Rules that one employee cannot keep together. `rules` are those of `switches.py`."""

    rules: tuple[str, ...]
    weeks: tuple[int, ...]
    message: str


@dataclass(frozen=True)
class Cause:
    employees: tuple[str, ...]
    weeks: tuple[int, ...]
    rules: tuple[str, ...]  # as the workbook names them
    message: str
    edits: tuple[Edit, ...] = ()
    alternatives: tuple[Edit | str, ...] = ()  # each would do in place of the edits


def cell_of(edit: Edit) -> Cell:
    return edit.name, edit.row, edit.column, edit.contract


def value_at(problem: Problem, edit: Edit) -> float | None:
    """What the edit's cell holds now."""
    if edit.column is None:
        return getattr(problem.settings, field_of(edit.name))
    if edit.name == "Demand":
        task = [task.name for task in problem.tasks].index(edit.column)
        return float(problem.demand[int(edit.row or 0) - 1, task])
    row = next(row for row in getattr(problem, field_of(edit.name)) if row.name == edit.row)
    return getattr(row.contracts[edit.contract] if edit.contract else row, field_of(edit.column))


def applied(problem: Problem, edits: Iterable[Edit]) -> Problem:
    return reduce(lambda edited, edit: edit.apply(edited), edits, problem)
