"""What all the families say together."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.declaration import Input, Table
from xl_annual.domain.personal import under_each_contract
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import AGREEMENTS, APPLIES_TO, field_of
from xl_annual.domain.steps import step_down, step_up
from xl_annual.domain.year import Year, once_a_year
from xl_annual.languages import ENGLISH, speaking, tr
from xl_annual.rules import FAMILIES
from xl_annual.rules.family import Statement, Tally
from xl_annual.rules.reach import Range, Reach
from xl_annual.rules.stating import public_name

RULE_SETTINGS: dict[str, Input] = {
    spec.name: spec for family in FAMILIES for group in family.settings.values() for spec in group
}
RULE_TABLES: dict[str, Table] = {table.name: table for family in FAMILIES for table in family.tables}
LIMITS = tuple(name for name, spec in RULE_SETTINGS.items() if spec.is_limit)
_LIMIT_COLUMNS = tuple(c.name for table in RULE_TABLES.values() for c in table.columns if c.is_limit)


def without_limits(problem: Problem) -> Problem:
    return replace(problem, settings=problem.settings.cleared((*LIMITS, *_LIMIT_COLUMNS)))


@once_a_year
def reach_of(year: Year) -> Reach:
    step, share = year.step, year.attendance.share
    bottom, top = _narrowed(year, (year.terms.min_weekly_hours * share, year.terms.max_weekly_hours * share))
    low, high = _narrowed(year, (step_up(bottom, step), step_down(top, step)))
    if year.unplaced and (held := year.unplaced.held) is not None:
        low, high = (np.where(np.isnan(held), hours, held) for hours in (low, high))
    now = np.where(year.closed, year.kept, low), np.where(year.closed, year.kept, high)
    for family in FAMILIES if year.closed.any() else ():
        now = family.follow(year, now)
    least, most = (np.where(year.closed, year.kept, hours) for hours in _narrowed(year, now))
    least = least if year.unplaced is None else least * ~year.unplaced.free
    return Reach(bottom, top, low, high, least, most)


def _narrowed(year: Year, hours: Range) -> Range:
    for family in FAMILIES:
        hours = family.narrow(year, hours)
    return hours


def tallies_of(year: Year, hours: Floats) -> list[Tally]:
    return [tally for family in FAMILIES for tally in family.tallies(year, hours)]


def rules_in_force(year: Year) -> list[Statement]:
    found = [statement for family in FAMILIES for statement in family.statements(year)]
    if not year.replanning:
        return found
    limits = [statement for family in FAMILIES for statement in family.limit_statements(year)]
    return [*found, *(limits or [(tr("Limits on changes"), tr("None are set."))])]


@once_a_year
def kinship(year: Year) -> Floats:
    """A row for each person. Those with equal rows and equal terms are under the very same rules."""
    problem, width = year.problem, year.attendance.mix.shape[1]
    own = [name for name in RULE_SETTINGS if hasattr(Employee, field_of(name))]
    agreements = {name: row.number for name, row in problem.settings.agreements.items()}
    return np.hstack(
        [
            by_contract(problem.staff, lambda contract: agreements.get(contract.agreement, 0), width),
            *(under_each_contract(problem, year.attendance, name, -1.0) for name in own),
            *(year.under(row) for row in problem.settings.rule_rows if row[APPLIES_TO]),
        ]
    )


def rule_cells(problem: Problem) -> Iterator[tuple[Edit, Input]]:
    """Every cell that can state a rule, with what it holds and its declaration."""
    for name, spec in RULE_SETTINGS.items():
        yield Edit(name, problem.settings[name]), spec
    for row in problem.settings.rule_rows:
        specs = RULE_SETTINGS.values() if row.table == AGREEMENTS else RULE_TABLES[row.table].columns
        yield from ((Edit(row.table, row[spec.name], row.number, spec.name), spec) for spec in specs)


@speaking(ENGLISH)  # axes and programs know a cell by it
def cell_name(problem: Problem, cell: Edit) -> str:
    """A setting's name or, for a cell of a rule table, as in "Long weeks: Most"."""
    row = cell.rule_row(problem)
    return cell.name if row is None else f"{public_name(problem, row)}: {cell.column}"
