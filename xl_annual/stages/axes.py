"""What an axis of the negotiation table varies: a setting, or a cell of a row of rules."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from xl_annual.domain.declaration import DOWN, UP, Input
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import AGREEMENTS, RuleRow
from xl_annual.domain.year import Year
from xl_annual.rules.stating import row_key
from xl_annual.rules.together import RULE_SETTINGS, RULE_TABLES

FROZEN, OF_ROW = "FrozenWeeks", ": "

# Settings of a replan that have a direction, and that no family declares.
_OF_REPLANS = {
    FROZEN: Input(FROZEN, "", "count", "", "", personal=True, eases=DOWN),
    "ChangeTolerance": Input("ChangeTolerance", "", "hours", "", "", personal=True, eases=UP),
}
_SETTINGS = RULE_SETTINGS | _OF_REPLANS


@dataclass(frozen=True)
class Lever:
    """A cell that an axis may vary. It knows its row by number, so it serves a year without names too."""

    cell: Edit
    spec: Input

    @property
    def is_general_limit(self) -> bool:
        return self.spec.is_limit and self.cell.column is None

    @property
    def needs_previous_plan(self) -> bool:
        """A table that has a limit among its columns is about changes throughout."""
        specs = RULE_TABLES[self.cell.name].columns if self.cell.name in RULE_TABLES else (self.spec,)
        return any(spec.is_limit for spec in specs) or self.spec.name in _OF_REPLANS

    def set_to(self, problem: Problem, value: float | None) -> Problem:
        if value is None and self.cell.column is None:
            value = self.spec.default
        whole = value is not None and self.spec.kind == "count"
        return replace(self.cell, value=int(value or 0) if whole else value).apply(problem)

    def looseness(self, problem: Problem) -> float | None:
        """More is looser. None for a blank that no declaration places: it may be no cap, or a cap of 0."""
        value = self.cell.now(problem)
        if value is None and self.cell.name == AGREEMENTS:
            value = problem.settings[self.spec.name]
        if value is None:
            return inf if self.spec.is_limit else None
        return self.spec.eases * value


def levers(rows: Iterable[RuleRow]) -> Iterator[tuple[str, Lever]]:
    """Each cell of the rules under the name that an axis gives it, whether or not it has a direction."""
    for name, spec in _SETTINGS.items():
        yield name, Lever(Edit(name, None), spec)
    personal = [replace(spec, required=False) for spec in _SETTINGS.values() if spec.personal]
    for row in rows:
        name = row_key(row)
        for spec in personal if row.table == AGREEMENTS else RULE_TABLES[row.table].columns:
            yield f"{name}{OF_ROW}{spec.name}", Lever(Edit(row.table, None, row.number, spec.name), spec)


def lever_of(problem: Problem, axis: Axis) -> Lever:
    lever = dict(levers(problem.settings.rule_rows)).get(axis.limit)
    if lever is None or not lever.spec.eases:
        raise ValueError(f"No axis can vary {axis.limit}.")
    return lever


def spec_of(problem: Problem, cell: Edit) -> Input | None:
    blank = replace(cell, value=None)
    return next((lever.spec for _, lever in levers(problem.settings.rule_rows) if lever.cell == blank), None)


def set_to(problem: Problem, varied: Sequence[Lever], values: Sequence[float | None]) -> Problem:
    for lever, value in zip(varied, values, strict=True):
        problem = lever.set_to(problem, value)
    return problem


def frozen_for_all(year: Year) -> int:
    """The weeks that are closed for everyone. A table of FrozenWeeks lowers `closed_weeks` below this."""
    return int(year.closed.all(axis=0).sum())
