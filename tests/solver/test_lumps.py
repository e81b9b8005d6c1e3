"""Timetables, pools of weeks and weekly tiers, on staffs too large for branch and bound."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import textbook
from benchmarks.forms import firm
from tests.builders import employee, grid, problem
from tests.rules import forms
from tests.rules.worked import table
from xl_annual.algebra.aim import Aim
from xl_annual.audit import audit, keeps_rules
from xl_annual.domain.steadiness import raggedness
from xl_annual.domain.year import year_of
from xl_annual.model.build import build
from xl_annual.solver import groups, solve, whole
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Lp
from xl_annual.solver.search import Search
from xl_annual.stages.solving import Solver
from xl_annual.stages.swaps import swapped

COST = Aim("cost")


@pytest.mark.parametrize(
    ("seed", "rules"),
    [(36, [forms.pools]), (76, [forms.pools, forms.lists]), (82, [forms.lists, forms.averages])],
    ids=["pools", "pools and a list", "a list and averages"],
)
def test_the_bound_from_each_persons_year_passes_the_relaxation_and_not_the_optimum(seed, rules, monkeypatch):
    monkeypatch.setattr(whole, "SMALL", 0)
    monkeypatch.setattr(whole, "FEW_PEOPLE", 0)
    case = forms.drawn(seed, rules)
    program = build(year_of(case, replanning=False), COST)
    found, exact = whole.solve_whole(program, Search()), textbook.least_cost(case, gap=0).value
    relaxed = program.value(Lp(program, Clock()).solve())
    assert relaxed * program.unit + 0.1 < found.bound * program.unit <= exact + forms.NOISE
    assert found.value * program.unit == pytest.approx(exact, abs=forms.NOISE)


@pytest.mark.parametrize(
    ("form", "gap"),
    [
        ("timetables", 0.005),
        ("pool of weeks", 0.01),
        ("none or 24", 0.001),
        ("weekly tiers", 0.001),
        ("pool of hours", 0.001),
    ],
)
def test_a_small_firms_plan_on_quarter_hours_is_near_its_bound(form, gap):
    solver = Solver(Clock())
    draft = solver.draft(year_of(firm(form, 9, 0), replanning=False), COST)
    assert draft.bound <= solver.rounded(draft).cost <= draft.bound / (1 - gap)


@pytest.mark.parametrize(("form", "lumpy"), [("timetables", True), ("none or 24", False)])
def test_one_person_on_timetables_is_enough_for_the_search_on_lumps(form, lumpy):
    case = firm(form, 6, 0)
    theirs = {"Applies to": case.staff[0].name}
    rows = tuple(replace(row, cells={**row.cells, **theirs}) for row in case.settings.rule_rows)
    assert build(year_of(case.with_settings(rule_rows=rows), replanning=False), COST).is_lumpy == lumpy


def test_groups_plan_timetables_and_then_keep_a_budget(monkeypatch):
    monkeypatch.setattr(solve, "LARGE", 6)
    monkeypatch.setattr(groups, "SIZE", 6)
    year, solver = year_of(firm("timetables", 12, 0), replanning=False), Solver(Clock(), brief=True)
    cheap = solver.draft(year, COST)
    assert cheap.bound <= cheap.value <= 1.05 * cheap.bound
    again = solver.draft(year, Aim("irregularity", cheap.value), cheap.solution.hours)
    assert audit(year, again.solution.hours).cost.total <= cheap.value + 1e-3
    assert solver.rounded(again).verdict.passed


TAKING_TURNS = grid([[48, 32] * 4, [32, 48] * 4])


def swapped_under(*rows):
    case = problem([80] * 8, staff=[employee(1, 320), employee(2, 320)], rule_rows=table("WeekCounts", *rows))
    year = year_of(case, replanning=False)
    hours = swapped(year, TAKING_TURNS, Clock())
    assert keeps_rules(year, hours)
    assert (np.sort(hours, axis=1) == np.sort(TAKING_TURNS, axis=1)).all()
    assert (hours.sum(axis=0) == 80).all()
    return year, hours


def test_colleagues_who_take_turns_swap_into_two_long_stretches():
    assert np.count_nonzero(np.diff(swapped_under()[1]), axis=1).tolist() == [1, 1]


def test_a_swap_breaks_no_rule_about_order():
    year, hours = swapped_under({"Above": 40, "Most in a row": 2})
    assert raggedness(year, hours) < raggedness(year, TAKING_TURNS)
