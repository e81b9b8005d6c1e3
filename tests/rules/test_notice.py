"""The price of short notice. One person was to work 40 hours in each of 4 weeks, and temps cost 2."""

from datetime import date

import pytest
from pytest import approx

from tests.builders import leave, revised
from tests.rules.forms import ADDED, MONTH, MOST, REMOVED, WEEK, agreed, drawn, mixed, notice, weeks_later
from tests.rules.worked import (
    EVEN,
    assert_caught_alone,
    assert_known_cost,
    assert_named_and_mended,
    judged,
    needs_cases,
    ruled,
)
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan


def noticed(*rows, previous=EVEN, past=0, actuals=None, demand=(0,) * 4, **rest):
    return revised(
        ruled("Notice", *rows, demand=demand, **rest), previous, last_worked_week=past, actuals=actuals
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_replan_costs_what_the_textbook_model_finds(seed):
    case = drawn(seed, [notice, *mixed(seed)[: seed % 3 == 0]], 1 if seed % 2 else None)
    assert agreed(weeks_later(seed, case, plan(case).hours))


NEAR, FAR = {"Within": 1, ADDED: 3, REMOVED: 2}, {"Within": 3, ADDED: 1, REMOVED: 0.5}
COSTS = {
    "the nearest row that reaches": (noticed(FAR, NEAR), [42, 37, 44, 37], 2 * 3 + 3 * 0.5 + 4 * 1),
    "from the last worked week": (noticed(FAR, NEAR, past=1), [40, 37, 40, 43], 3 * 2 + 3 * 1),
    "a person's own row first": (noticed(NEAR, NEAR | {"Applies to": "Crew", ADDED: 1}), [42, 38, 40, 40], 2),
    "weeks beyond the tolerance": (noticed({"Within": 4, WEEK: 5}, change_tolerance=1), [43, 39, 38, 40], 10),
    # Weeks 1 and 2 are January's.
    "one month": (noticed({"Within": 4, MONTH: 7}, year_start=date(2027, 1, 18)), [42, 38, 40, 40], 7),
    "two months": (noticed({"Within": 4, MONTH: 7}, year_start=date(2027, 1, 18)), [40, 38, 42, 40], 14),
    "added above": (noticed(FAR, {"Within": 4, "Added above": 43, ADDED: 10}), [45, 42, 40, 33], 7 + 2 * 10),
    "published up to": (
        noticed(NEAR, {"Within": 4, "Published up to": 30, ADDED: 10}, previous=[30, 31, 49, 50]),
        [32, 33, 49, 46],
        2 * 3 + 2 * 10,
    ),
    "forced changes": (
        noticed({"Within": 4, REMOVED: 3, WEEK: 5, MOST: 0}, leave=[leave(1, 2, kind="sick")]),
        [40, 0, 40, 40],
        0,
    ),
}


@pytest.mark.parametrize("kind", COSTS)
def test_a_cost(kind):
    case, hours, cost = COSTS[kind]
    verdict = judged(case, hours)
    assert (verdict.breaches, verdict.cost.money) == ((), approx(cost))


def test_the_changed_weeks_of_a_row_are_capped():
    assert_caught_alone("Notice", noticed({"Within": 2, MOST: 1}), [42, 40, 39, 39], [42, 39, 39, 40])


def test_a_cap_that_leaves_no_plan_is_named_and_mended():
    assert_named_and_mended("Notice", noticed({"Within": 4, MOST: 1}, past=1, actuals=[25]))


@pytest.mark.parametrize(("price", "hours", "cost"), [(1.5, 46, 6 * 1.5), (2.5, 40, 6 * 2)])
def test_a_week_changes_only_if_that_is_cheaper_than_temps(price, hours, cost):
    outcome = replan(noticed({"Within": 1, ADDED: price}, demand=[46, 30, 30, 30]))
    assert (outcome.hours[0, 0], outcome.verdict.cost.total) == approx((hours, cost), abs=1e-3)


def test_a_first_plan_owes_no_notice():
    outcome = plan(noticed({"Within": 4, ADDED: 9, MOST: 0}, demand=[46, 38, 38, 38]))
    assert outcome.verdict.cost.total == approx(0, abs=1e-3)


@needs_cases
def test_a_replan_costs_what_is_known():
    assert_known_cost("notice", "replan")
