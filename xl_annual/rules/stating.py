"""Which cell states a rule for a person, and the words that all families use for it."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from xl_annual import languages
from xl_annual.domain.arrays import Floats
from xl_annual.domain.personal import own_value
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS, APPLIES_TO, NAME, SCALES, RuleRow, field_of
from xl_annual.domain.words import figure, listed, n_employees, sentences, week_list
from xl_annual.domain.year import Year
from xl_annual.languages import ENGLISH, speaking, tr


def column_of(name: str) -> str:
    """The `Staff` column for a setting's own values."""
    return field_of(name).replace("_", " ").capitalize()


def listed_rules(names: Iterable[str]) -> str:
    """Settings, columns and tables, each as the workbook has it."""
    return listed([languages.sheet_name(languages.term(name)) for name in names])


def main_contract(year: Year, i: int) -> int:
    """The one with most open weeks at work."""
    present = year.attendance
    return int((present.mix[i] @ (present.share[i] * ~year.closed[i])).argmax())


def cell_for(year: Year, i: int, name: str, contract: int | None = None) -> Edit:
    """The cell that this person's value of a setting comes from, and what it holds."""
    settings, k = year.problem.settings, main_contract(year, i) if contract is None else contract
    row = year.problem.staff[i].contracts[k]
    if (own := own_value(row, name)) is not None:
        return Edit("Staff", own, row.name, column_of(name), k % len(year.problem.staff[i].contracts))
    if (agreement := settings.agreements.get(row.agreement)) and agreement[name] is not None:
        return Edit(AGREEMENTS, agreement[name], agreement.number, name)
    return Edit(name, settings[name])


def stated_by(year: Year, i: int, name: str, week: int | None = None) -> str:
    """The `Staff` column where the employee has a value of their own, or else the setting's name."""
    k = None if week is None else int(year.attendance.mix[i, :, week].argmax())
    return cell_for(year, i, name, k).column or name


def term(year: Year, values: Floats, i: int) -> str:
    """One employee's weekly term: "44" or, with a change of contract, "44 or 35.2"."""
    under_one = (year.attendance.mix[i] == 1).any(axis=0) & np.isfinite(values[i])
    first, *others = dict.fromkeys(map(figure, values[i, under_one] if under_one.any() else values[i]))
    for other in others:
        first = tr("{one} or {other}", one=first, other=other)
    return first


def likewise(year: Year, weeks: tuple[int, ...], shown: int) -> str:
    others = [week for week in weeks if week != shown]
    if not others:
        return ""
    return tr("The same rule is broken in {weeks}.", weeks=week_list(others, year.problem.settings))


def row_name(row: RuleRow) -> str:
    return row[NAME] or row[AGREEMENT] or tr("{table} no. {number}", table=row.table, number=row.number)


@speaking(ENGLISH)
def row_key(row: RuleRow) -> str:
    """Its name on an axis and for programs, which must not change with the language."""
    return row_name(row)


def public_name(problem: Problem, row: RuleRow) -> str:
    """A row for one person may well be called after them."""
    return row_name(row.with_cells({NAME: None}) if _is_for_one(problem, row) else row)


def the_rule_is(row: RuleRow | None) -> str:
    return tr("The rule is {row}.", row=row_name(row)) if row else ""


def row_statement(problem: Problem, row: RuleRow, *said: str) -> tuple[str, str]:
    """What a row says, and to how many. It does not say to whom, as a category may be one person."""
    whom = row[APPLIES_TO]
    people = n_employees(sum(any(c.is_in(whom) for c in e.contracts) for e in problem.staff))
    return public_name(problem, row), sentences(
        *said,
        "" if whom is None else tr("It applies to {employees}.", employees=people),
        tr("FTE does not scale it.") if row[SCALES] is False else "",
    )


def under_each_agreement(problem: Problem, label: str, *names: str) -> Iterator[tuple[str, list[Any]]]:
    """The general values of some settings under a label, and those of each agreement that has its own."""
    used = {row.agreement for employee in problem.staff for row in employee.contracts}
    own = {a: row for a, row in problem.settings.agreements.items() if any(row[n] is not None for n in names)}
    if used - own.keys():
        yield label, [problem.settings[name] for name in names]
    for agreement in own:
        if agreement in used:
            values = [problem.settings.under(agreement, name) for name in names]
            yield tr("{rule} ({agreement})", rule=label, agreement=agreement), values


def own_terms(problem: Problem, *names: str) -> str:
    def has_own(employee: Employee) -> bool:
        return any(own_value(row, name) is not None for name in names for row in employee.contracts)

    people = sum(map(has_own, problem.staff))
    return tr("Own terms apply to {employees}.", employees=n_employees(people)) if people else ""


def _is_for_one(problem: Problem, row: RuleRow) -> bool:
    return any(employee.name == row[APPLIES_TO] for employee in problem.staff)
