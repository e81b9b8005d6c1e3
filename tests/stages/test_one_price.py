"""One question has one figure, whichever command asks it and whatever the currency."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks import textbook
from benchmarks.firms import firm
from tests import builders
from xl_annual.domain.adoption import adopted
from xl_annual.domain.money import leeway
from xl_annual.domain.problem import Deal
from xl_annual.domain.settings import field_of
from xl_annual.rules.together import without_limits
from xl_annual.stages import deals
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan


def months_later(seed, **settings):
    drawn = firm(seed, people=4, weeks=13)
    case = drawn.problem.with_settings(**settings)
    return drawn.months_later(adopted(case, plan(case).hours))


def at_rates(case, times):
    def dearer(item, *fields):
        return replace(item, **{f: times * getattr(item, f) for f in fields if getattr(item, f) is not None})

    return replace(
        case,
        settings=dearer(case.settings, "overtime_cost", "unworked_hour_cost", "penalty_weight"),
        staff=tuple(dearer(employee, "overtime_cost") for employee in case.staff),
        tasks=tuple(dearer(task, "temp_cost", "shortage_cost") for task in case.tasks),
    )


@pytest.mark.parametrize("seed", [0, 1, 4])
@pytest.mark.long
def test_multiplying_every_rate_multiplies_the_cost(seed):
    case = months_later(seed)
    for run, name in ((plan, "least cost"), (replan, "limited")):
        usual = run(case).stage(name).goal
        assert usual.value > 0
        for times in (1000, 0.001):
            scaled = run(at_rates(case, times)).stage(name).goal
            assert scaled.value == approx(times * usual.value, rel=case.settings.target_gap)


@pytest.mark.parametrize("step", [None, 4])
@pytest.mark.parametrize("seed", [1, 5])
def test_replan_and_negotiate_give_one_figure(seed, step):
    case = months_later(seed, hours_step=step, min_weekly_hours=16, max_weekly_hours=48)
    ours, theirs = replan(case), negotiate(case, price_rules=False)
    for name in ("free", "limited"):
        cost = theirs.stage(name).goal.value
        assert ours.stage(name).goal.value == approx(cost, abs=leeway(case, cost))


def test_a_small_staff_on_coarse_steps_gets_the_textbook_optimum():
    demand = [71, 93, 65, 88, 79, 101, 58, 85]
    rules = {"hours_step": 4, "strong_week_hours": 42, "max_strong_weeks": 2, "max_overtime_hours": 6}
    case = builders.problem(demand, staff=2, **rules)
    goal = plan(case).stage("least cost").goal
    assert goal.value == approx(textbook.least_cost(case, replanning=False, gap=0).value)
    assert goal.gap <= 0.001


def test_hours_a_hair_above_a_threshold_make_no_false_proof():
    def cost(noise):
        base = builders.problem([21, 45, 45, 45], staff=[builders.employee(1, 156)], min_weekly_hours=10)
        rules = {"weak_week_hours": 21, "min_weak_weeks": 1, "last_worked_week": 1}
        return replan(builders.revised(base, [21 + noise, 45, 45, 45], **rules)).stage("limited").goal.value

    assert cost(1e-9) == cost(0) == approx(0, abs=1e-6)


@pytest.fixture(scope="module")
def bargained():
    return negotiate(builders.small_replan(hours_step=1), price_rules=False)


def test_a_replan_from_a_cell_costs_no_more_than_it_showed(bargained):
    table = bargained.table
    for row, column in ((1, 2), (2, 1)):
        limits = {field_of(table.rows.limit): table.rows.values[row]}
        limits[field_of(table.columns.limit)] = table.columns.values[column]
        # With no time to search, only the plan that was kept can honour the deal.
        outcome = replan(bargained.year.problem.with_settings(cost_margin=0, time_limit=1e-9, **limits))
        assert outcome.verdict.cost.total <= table.cells[row][column].cost.value + 1e-6
        assert outcome.verdict.cost.total < outcome.keep.cost.total


def test_a_replan_from_a_curve_point_is_no_worse_than_it_showed(bargained):
    for point in bargained.curve:
        verdict = replan(bargained.year.problem.with_settings(cost_margin=point.margin)).verdict
        assert verdict.cost.total <= point.cost + 1e-6
        assert verdict.changes.total <= point.change.value + 1e-6


def test_a_deal_is_for_one_question_only(bargained):
    year = bargained.year
    assert deals.agreed(year) is not None
    assert deals.agreed(replace(year, problem=replace(year.problem, demand=year.problem.demand + 1))) is None


def test_a_kept_plan_that_breaks_a_rule_is_not_used():
    case = builders.revised(builders.problem([60, 20, 40, 40]), [40] * 4)
    outcome = replan(replace(case, deals=(Deal(("cell-0",), np.array([[60.0, 20, 40, 40]])),)))
    assert outcome.hours[0].tolist() == [50, 30, 40, 40]


@pytest.mark.parametrize(("share", "amount", "spent"), [(0, 6, 6), (0.5, 6, 10), (0.1, 6, 6), (0.1, None, 2)])
def test_of_a_margin_as_a_share_and_in_money_the_larger_holds(share, amount, spent):
    case = builders.revised(builders.problem([60, 20, 40, 40]), [40] * 4)
    verdict = replan(case.with_settings(cost_margin=share, cost_margin_amount=amount)).verdict
    assert (verdict.cost.total, verdict.changes.total) == approx((20 + spent, 20 - spent), abs=1e-3)


@pytest.mark.long
def test_a_curve_on_quarter_hours_stays_near_its_bounds():
    drawn = firm(7, people=20, weeks=26)
    case = drawn.problem.with_settings(hours_step=0.25)
    case = drawn.months_later(adopted(case, plan(case).hours)).with_settings(change_measure="hours")
    case = without_limits(replace(case, negotiation_rows=None, trade_off_margins=(0.01, 0.05)))
    assert all(point.change.gap <= 0.02 for point in negotiate(case, price_rules=False).curve)
