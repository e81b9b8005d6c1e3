"""On small problems, the engine must find what the textbook model finds when it is solved exactly."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from benchmarks import textbook
from tests.builders import revised
from tests.random_problems import published
from xl_annual.audit import audit
from xl_annual.domain.problem import Axis
from xl_annual.domain.year import year_of
from xl_annual.rules.together import without_limits
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

NOISE = 1e-3

LIMITS = {
    "changed weeks": {"max_changed_weeks": 2},
    "changed weeks with a tolerance": {"max_changed_weeks": 1, "change_tolerance": 1.5},
    "weekly change": {"max_weekly_change": 6},
    "mean change": {"max_mean_change": 2.5},
    "weighted mean change": {"max_weighted_mean_change": 3, "increase_weight": 1.5},
    "weighted mean change, increases light": {"max_weighted_mean_change": 2, "increase_weight": 0.7},
    "window mean change": {"max_window_mean_change": 3, "change_window_weeks": 3},
    "new strong weeks": {"max_new_strong_weeks": 0, "strong_week_hours": 39, "max_strong_weeks": 5},
}
COMBINED = {
    "weekly and new strong": LIMITS["weekly change"] | LIMITS["new strong weeks"],
    "weeks and mean": LIMITS["changed weeks with a tolerance"] | LIMITS["mean change"],
    "all six": {key: value for limit in LIMITS.values() for key, value in limit.items()},
    "all at 0": {"max_weekly_change": 0, "max_changed_weeks": 0, "max_new_strong_weeks": 0},
}
MEASURES = {
    "hours": {"change_measure": "hours", "increase_weight": 3},
    "weeks": {"change_measure": "weeks"},
    "weeks with a tolerance": {"change_measure": "weeks", "change_tolerance": 2},
    "weighted hours": {"change_measure": "weighted hours", "increase_weight": 1.5},
    "weighted hours, increases light": {"change_measure": "weighted hours", "increase_weight": 0.7},
}


@cache
def planned(seed, **shape):
    case = published(seed, **shape)
    return case, plan(case)


def moved(seed, settings, **shape):
    """A week is past, and the demand has moved by three weeks."""
    case, outcome = planned(seed, **shape)
    usual = {"last_worked_week": 1, "cost_margin": 0.1}
    return revised(case, outcome.hours, demand=np.roll(case.demand, 3, axis=0), **usual | settings)


def assert_optimal(proven, exact):
    assert exact.status == "solved"
    assert proven.bound <= exact.value + NOISE
    assert proven.value == approx(exact.value, abs=NOISE, rel=1e-5)


def assert_stages_agree(case):
    outcome = replan(case)
    limited = outcome.stage("limited").goal
    assert_optimal(
        outcome.stage("free").goal, textbook.least_cost(without_limits(case), replanning=True, gap=0)
    )
    assert_optimal(limited, textbook.least_cost(case, replanning=True, gap=0))
    for name, margin in (("least change", 0), ("cost margin", case.settings.cost_margin)):
        stage, budget = outcome.stage(name), limited.value * (1 + margin)
        assert stage.cost.total <= budget + NOISE
        assert_optimal(stage.goal, textbook.least_change(case, budget, gap=0))
    verdict = audit(outcome.year, outcome.hours)
    assert verdict.passed
    assert verdict.changes.total == approx(outcome.stage("cost margin").goal.value)
    return outcome


def irregularity(case, hours):
    working = np.where(hours > 0, hours, np.nan)
    temps = audit(year_of(case, replanning=False), hours).coverage.temps
    staff = np.nansum(np.abs(working - np.nanmean(working, axis=1, keepdims=True)))
    hired = np.abs(temps - temps.mean(axis=0)).sum()
    return case.settings.staff_regularity_weight * staff + case.settings.temp_regularity_weight * hired


@pytest.mark.parametrize(
    ("seed", "shape"),
    [
        *((seed, {"leave_in_average": mode}) for mode in ("skip", "break", "zero") for seed in (1, 2)),
        (3, {"overrides": True}),
        (4, {"overrides": True, "staff_regularity_weight": 0.2, "temp_regularity_weight": 3}),
        (5, {"weeks": 5}),
        (6, {"weeks": 13, "people": 2}),
        (7, {"weeks": 53, "people": 2, "max_strong_weeks": 12, "average_weeks": 12}),
    ],
    ids=str,
)
def test_a_plan_has_the_least_cost_and_is_as_regular_as_the_published_form(seed, shape):
    case, outcome = planned(seed, **shape)
    exact = textbook.plan(case, gap=0)
    assert_optimal(outcome.stage("least cost").goal, exact["least cost"])
    assert outcome.verdict.cost.total == approx(exact["least cost"].value, abs=NOISE)
    assert outcome.stage("most regular").goal.value == approx(irregularity(case, outcome.hours), abs=NOISE)
    assert irregularity(case, outcome.hours) <= irregularity(case, exact["most regular"].hours) + 10 * NOISE


def test_the_leave_modes_differ_on_these_problems():
    costs = [planned(1, leave_in_average=mode)[1].verdict.cost.total for mode in ("skip", "break")]
    assert costs[0] > costs[1] + 0.1


@pytest.mark.parametrize("limit", [*LIMITS, *COMBINED])
def test_each_limit_costs_what_it_should(limit):
    outcome = assert_stages_agree(moved(1, (LIMITS | COMBINED)[limit], people=2))
    assert outcome.stage("limited").goal.value > outcome.stage("free").goal.value + 0.1


@pytest.mark.parametrize("measure", MEASURES)
def test_each_measure_finds_the_least_change_and_of_equals_the_cheapest(measure):
    case = moved(2, MEASURES[measure] | {"max_weekly_change": 12}, people=2)
    last = assert_stages_agree(case).stage("cost margin")
    assert last.change > 0
    cheapest = textbook.least_cost(case, replanning=True, max_change=last.change + 1e-7, gap=0)
    assert last.cost.total == approx(cheapest.value, abs=NOISE)


@pytest.mark.parametrize(
    "shape",
    [
        *({"leave_in_average": mode} for mode in ("skip", "break", "zero")),
        {"overrides": True},
        {"weeks": 7},
    ],
    ids=str,
)
def test_closed_weeks_count_toward_the_rules(shape):
    assert_stages_agree(
        moved(3, {"last_worked_week": 2, "frozen_weeks": 1, "max_weekly_change": 12}, **shape)
    )


@pytest.mark.parametrize("seed", range(4))
def test_no_bound_is_above_the_optimum_at_a_wide_gap(seed):
    case = moved(seed, {"target_gap": 0.05, "max_changed_weeks": 3, "change_measure": "weeks"}, people=2)
    outcome = replan(case)
    for stage in outcome.stages:
        if stage.budget is None:
            limits = without_limits(case) if stage.name == "free" else case
            exact = textbook.least_cost(limits, replanning=True, gap=0)
        else:
            exact = textbook.least_change(case, stage.budget, gap=0)
        assert stage.goal.bound - NOISE <= exact.value <= stage.goal.value + NOISE


@pytest.mark.parametrize(
    ("rows", "columns"),
    [
        (Axis("MaxNewStrongWeeks", (None, 0)), Axis("MaxWeeklyChange", (5, None, 0))),
        (Axis("MaxChangedWeeks", (2, 4)), Axis("MaxMeanChange", (None, 3, 1))),
        (Axis("MaxWindowMeanChange", (None, 2)), Axis("MaxWeightedMeanChange", (4, 1.5))),
    ],
    ids=lambda axis: axis.limit,
)
def test_each_table_cell_is_its_own_optimum(rows, columns):
    case = moved(4, {"change_window_weeks": 2, "increase_weight": 1.5, "max_weekly_change": 15}, people=2)
    case = replace(case, negotiation_rows=rows, negotiation_columns=columns)
    cells = negotiate(case, price_rules=False).table.cells
    for found, exact in zip(cells, textbook.table(case, gap=0), strict=True):
        for cell, solved in zip(found, exact, strict=True):
            assert_optimal(cell.cost, solved)


def test_each_curve_point_is_its_own_optimum():
    case = replace(moved(5, {"max_weekly_change": 12}, people=2), trade_off_margins=(0.1, 0.0, 0.02, 5.0))
    outcome = negotiate(case, price_rules=False)
    assert tuple(point.margin for point in outcome.curve) == case.trade_off_margins
    for point in outcome.curve:
        budget = outcome.stage("limited").goal.value * (1 + point.margin)
        assert point.cost <= budget + NOISE
        assert_optimal(point.change, textbook.least_change(case, budget, gap=0))


def test_each_rules_price_is_the_saving_from_its_edit():
    case = replace(moved(1, {"max_weekly_change": 6}, people=2), trade_off_margins=(0.0,))
    before, prices = textbook.least_cost(case, replanning=True, gap=0).value, negotiate(case).rule_prices
    assert any(not price.within_gap for price in prices)
    for price in prices:
        eased = case
        for edit in price.edits:
            eased = edit.apply(eased)
        saving = before - textbook.least_cost(eased, replanning=True, gap=0).value
        assert price.at_least - NOISE <= saving <= price.at_most + NOISE, price.rule
