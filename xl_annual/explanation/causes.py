"""What the inquiry finds, before it is put into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit

Cell = tuple[str, str | int | None, str | None, int]


@dataclass(frozen=True)
class Collision:
    """Rules that one employee cannot keep together. `rules` are their keys."""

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
    alternatives: tuple[Edit | str, ...] = ()  # each would do in place of the edits; a text is a sentence


def cell_of(edit: Edit) -> Cell:
    return edit.name, edit.row, edit.column, edit.contract


def applied(problem: Problem, edits: Iterable[Edit]) -> Problem:
    return reduce(lambda edited, edit: edit.apply(edited), edits, problem)
