"""Joins a copy of the employee model for each person to the model of the firm."""

import threading

import numpy as np
from scipy.sparse import block_diag, coo_array, csr_array, vstack

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.stencil import Data, Stamp, Stencil
from xl_annual.domain.arrays import Floats, Integers
from xl_annual.domain.money import money_unit
from xl_annual.domain.year import Year
from xl_annual.model.employee import Staff, staff_of
from xl_annual.model.firm import TOTALS, firm_of, regularity_unit
from xl_annual.model.holidays import choosing_weeks, picking
from xl_annual.model.teams import tied
from xl_annual.model.trading import colleagues_of
from xl_annual.rules.teams.terms import ties_of
from xl_annual.solver.program import FIRM, Program, Switches

BATCH = 200  # employees stamped at a time, to bound the memory
_pyomo = threading.Lock()  # Pyomo does not promise to be safe on two threads


def build(year: Year, aim: Aim) -> Program:
    with _pyomo:
        staff, (firm, firm_data) = staff_of(year, aim), _firm(year, aim)
    person, count = staff.stencil, len(year.kept)
    people, business = _stamp_staff(staff, count), firm.stamp(firm_data, 1)
    start = count * person.width
    width = start + firm.width

    def each(lines: Integers) -> Integers:
        return (np.arange(count)[:, None] * person.height + lines).ravel()

    lower = np.concatenate([people.lower.ravel(), business.lower.ravel()])
    upper = np.concatenate([people.upper.ravel(), business.upper.ravel()])
    owner = np.concatenate([np.repeat(np.arange(count), person.width), np.full(firm.width, FIRM)])
    columns = people.lines.indices
    if "largest" in person.columns:
        # Everyone's copy of the variable becomes the first one, which the firm then owns.
        copies = np.arange(count) * person.width + person.columns["largest"]
        columns = np.where(columns % person.width == copies[0], copies[0], columns)
        upper[copies[1:]], owner[copies[0]] = 0.0, FIRM
    staff_lines = csr_array((people.lines.data, columns, people.lines.indptr), (count * person.height, width))
    staff_constants = people.constants.ravel()

    totals, summed = _totals(year, person, firm)
    is_total = np.isin(np.arange(firm.width), summed)
    lower[start:][is_total] = upper[start:][is_total] = 0.0
    own = business.lines
    sums = own @ totals
    firm_lines = csr_array(
        (own.data * ~is_total[own.indices], own.indices + start, own.indptr), (firm.height, width)
    )
    firm_lines = firm_lines + sums @ staff_lines
    firm_constants = business.constants[0] + sums @ staff_constants

    if aim.goal == "largest burden":
        cost, offset = (np.arange(width) == person.columns["largest"][0]).astype(float), 0.0
    elif aim.goal == "wishes":
        refused = each(person.lines["refused"])
        cost, offset = np.asarray(staff_lines[refused].sum(axis=0)), float(staff_constants[refused].sum())
    else:
        goal = firm.lines[aim.goal.replace(" ", "_")]
        cost, offset = firm_lines[goal].toarray()[0], float(firm_constants[goal[0]])

    own_rules, firm_rules = np.flatnonzero(person.is_constraint), np.flatnonzero(firm.is_constraint)
    limit = -np.concatenate([staff_constants[each(own_rules)], firm_constants[firm_rules]])
    equal = np.concatenate([np.tile(person.equal[own_rules], count), firm.equal[firm_rules]])
    counts = np.isin(own_rules, [line for name in staff.counts for line in person.lines[name]])
    cuts = np.isin(own_rules, person.lines.get("off_the_pivot", []))
    budgets = np.isin(firm_rules, [at[0] for name, at in firm.lines.items() if name.endswith("_budget")])
    hours = each(person.lines["hours"])
    program = Program(
        cost=cost,
        moved=np.asarray(staff_lines[each(person.lines["moved"])].sum(axis=0)),
        offset=offset,
        unit=_unit(year, aim),
        counts_changes=staff.counts_changes,
        holds_weeks=staff.holds_weeks,
        whole=aim.goal == "change" and year.problem.settings.change_measure == "weeks",
        lower=lower,
        upper=upper,
        owner=owner,
        rows=csr_array(vstack([staff_lines[each(own_rules)], firm_lines[firm_rules]], format="csr")),
        row_lower=np.where(equal, limit, -np.inf),
        row_upper=limit,
        row_owner=np.concatenate(
            [np.repeat(np.arange(count), len(own_rules)), np.full(len(firm_rules), FIRM)]
        ),
        is_count=np.pad(np.tile(counts, count), (0, len(firm_rules))),
        is_cut=np.pad(np.tile(cuts, count), (0, len(firm_rules))),
        is_budget=np.pad(budgets, (count * len(own_rules), 0)),
        hours=staff_lines[hours],
        pivot=staff_constants[hours],
        grain=np.ones(len(hours)) if year.teams is None else year.teams.scale.ravel(),
        keeper=np.arange(count),
        category=year.terms.category[:, -1],
        switches=_switches(year, staff, lower, upper),
    )
    if (teams := ties_of(year)) is not None:
        missed = picking(_columns(person, count, "missed"), width) if year.unplaced else None
        program = tied(program, teams, year.is_open, missed)
    return choosing_weeks(program, year, _columns(person, count, "away")) if year.unplaced else program


def columns_of(year: Year, aim: Aim) -> dict[str, Integers]:
    """Where each variable of the employee model lies in the program, employee by employee."""
    with _pyomo:
        person = staff_of(year, aim).stencil
    return {name: _columns(person, len(year.kept), name) for name in person.columns}


def _columns(person: Stencil, count: int, name: str) -> Integers:
    return (np.arange(count)[:, None] * person.width + person.columns[name]).ravel()


def _firm(year: Year, aim: Aim) -> tuple[Stencil, Data]:
    return firm_of(year, aim) if aim.room is None else colleagues_of(year, aim, aim.room)


def _unit(year: Year, aim: Aim) -> float:
    if aim.goal == "irregularity":
        return regularity_unit(year.problem.settings)
    return money_unit(year.problem) if aim.goal == "cost" else 1.0


def _stamp_staff(staff: Staff, count: int) -> Stamp:
    arrays = {name: np.asarray(values) for name, values in staff.data.items()}
    parts = [
        staff.stencil.stamp(
            {name: a[first : first + BATCH] if a.ndim else a for name, a in arrays.items()},
            min(BATCH, count - first),
        )
        for first in range(0, count, BATCH)
    ]
    if len(parts) == 1:
        return parts[0]
    return Stamp(
        csr_array(block_diag([part.lines for part in parts], format="csr")),
        np.concatenate([part.constants for part in parts]),
        np.concatenate([part.lower for part in parts]),
        np.concatenate([part.upper for part in parts]),
    )


def _totals(year: Year, person: Stencil, firm: Stencil) -> tuple[csr_array, Integers]:
    """Which employees' lines add up to each of the firm's totals, and the columns of those totals."""
    count = len(year.kept)
    first_line = np.arange(count) * person.height
    by_category = firm.columns["category_hours"].reshape(-1, len(year.problem.categories))
    totals = [np.take_along_axis(by_category, year.terms.category.T[year.closed_weeks :], axis=1).ravel()]
    lines = [(person.lines["hours"][year.closed_weeks :, None] + first_line).ravel()]
    for total, line in TOTALS.items():
        if line in person.lines:
            totals.append(np.repeat(firm.columns[total], count))
            lines.append(first_line + person.lines[line])
    places = np.concatenate(totals), np.concatenate(lines)
    matrix = coo_array((np.ones(len(places[0])), places), shape=(firm.width, count * person.height))
    return matrix.tocsr(), np.concatenate([by_category.ravel(), *(firm.columns[total] for total in TOTALS)])


def _switches(year: Year, staff: Staff, lower: Floats, upper: Floats) -> Switches:
    (count, weeks), ladder = year.kept.shape, staff.ladder
    own = staff.stencil.columns.get("on", np.zeros(0, np.int64)).reshape(ladder.height, 1, weeks)
    column = (own + np.arange(count)[:, None] * staff.stencil.width).ravel()
    threshold, gap_end = (hours.transpose(1, 0, 2).ravel() for hours in (ladder.threshold, ladder.gap_end))
    week = np.tile(np.arange(count * weeks), ladder.height)
    crowd = year.terms.category.ravel()[week] * weeks + week % weeks
    free = lower[column] < upper[column]
    return Switches(column[free], week[free], threshold[free], gap_end[free], crowd[free])
