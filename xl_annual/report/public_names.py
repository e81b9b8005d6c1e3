"""Renames the rows of rules that are called after somebody, for results that are handed round."""

from dataclasses import replace

from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Axis, Problem
from xl_annual.domain.settings import AGREEMENT, APPLIES_TO, NAME, RuleRow
from xl_annual.languages import tr
from xl_annual.report.groups import names_somebody
from xl_annual.rules.stating import public_name
from xl_annual.rules.together import cell_name
from xl_annual.stages.axes import lever_of


def with_public_names(outcome: Outcome) -> Outcome:
    named, table = outcome.year.problem, outcome.table
    public = _renamed(named)

    def renamed(axis: Axis) -> Axis:
        return replace(axis, limit=cell_name(public, lever_of(named, axis).cell))

    return replace(
        outcome,
        year=replace(outcome.year, problem=public),
        table=table and replace(table, rows=renamed(table.rows), columns=renamed(table.columns)),
        rule_prices=tuple(
            replace(price, rule=cell_name(public, price.edits[0])) if price.edits else price
            for price in outcome.rule_prices
        ),
    )


def _renamed(problem: Problem) -> Problem:
    """A row or an agreement may bear someone's name, whomever it applies to."""
    is_personal = names_somebody(problem.staff)
    agreements: dict[str | None, str] = {
        name: tr("Agreement {number}", number=row.number)
        for name, row in problem.settings.agreements.items()
        if name and is_personal(name)
    }
    people = {employee.name for employee in problem.staff}

    def public(row: RuleRow) -> RuleRow:
        name, whom = row[NAME], row[APPLIES_TO]
        hidden = name and (is_personal(name) or public_name(problem, row) != name)
        return row.with_cells(
            {
                NAME: None if hidden else name,
                AGREEMENT: agreements.get(row[AGREEMENT], row[AGREEMENT]),
                APPLIES_TO: whom if whom in people else agreements.get(whom, whom),
            }
        )

    staff = tuple(
        e.with_contracts(
            [replace(c, agreement=agreements.get(c.agreement, c.agreement)) for c in e.contracts]
        )
        for e in problem.staff
    )
    rows = tuple(map(public, problem.settings.rule_rows))
    return replace(problem.with_settings(rule_rows=rows), staff=staff)
