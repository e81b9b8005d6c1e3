"""One more question after a table, and a table that is told of as it fills."""

from dataclasses import replace

import numpy as np
import pytest

from tests import builders
from tests.stages.test_rule_table import at, cells, costs, later
from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.outcome import Proven
from xl_annual.domain.problem import Axis, Deal
from xl_annual.domain.quote import Answer, Quote
from xl_annual.domain.year import year_of
from xl_annual.report.what_if import answer_text
from xl_annual.rules.holidays.choice import choice_of
from xl_annual.solver import workers
from xl_annual.stages import what_if as module
from xl_annual.stages.deals import question
from xl_annual.stages.memory import Memory
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.stages.what_if import what_if

LIMITS = ("MaxChangedWeeks", (None, 2)), ("MaxWeeklyChange", (None, 6, 2))
HOLIDAYS = replace(
    builders.with_holidays_to_place(),
    negotiation_rows=Axis("MaxWeeklyHours", (50, 45)),
    negotiation_columns=Axis("MinWeeklyHours", (20,)),
)


def tabled(problem):
    outcome = negotiate(problem, price_rules=False, memory=(memory := Memory()))
    return outcome, outcome.year.problem, memory


@pytest.mark.parametrize(
    "problem",
    [
        later(*LIMITS, hours_step=1.0),
        later(("FrozenWeeks", (0, 2)), ("Long weeks: Most", (2,))),
        HOLIDAYS,
    ],
    ids=["limits", "notice", "holidays"],
)
def test_a_cells_question_gets_the_cells_figure_and_from_memory_no_solve(problem, monkeypatch):
    outcome, problem, memory = tabled(problem)
    asked = [(replace(at(problem, *pair), proposed=None), cell.cost) for pair, cell in cells(outcome)]
    for case, cost in asked:
        cold = what_if(case)
        assert cold.quote.cost.value == pytest.approx(cost.value) and cold.deal is None
    monkeypatch.setattr(module, "least_cost", None)
    for case, cost in asked:
        warm = what_if(case, memory=memory).quote.cost
        assert (warm.value, warm.bound) == pytest.approx((cost.value, cost.bound))


def test_a_value_between_two_cells_lies_between_them_and_is_honoured():
    outcome, problem, memory = tabled(later(*LIMITS, hours_step=1.0))
    answer = what_if(case := at(problem, None, 4), memory=memory)
    assert costs(outcome)[0, 1] < answer.quote.cost.value < costs(outcome)[0, 2]
    case = replace(case, deals=(*case.deals, answer.deal))
    assert replan(case).stage("limited").goal.value == pytest.approx(answer.quote.cost.value)
    assert what_if(case).deal is None


def test_a_bound_does_not_outlive_the_inputs_that_it_was_proven_for():
    outcome, problem, memory = tabled(later(*LIMITS))
    calmer = replace(problem, demand=problem.demand.clip(max=90))
    warm, cold = (what_if(calmer, memory=each).quote.cost for each in (memory, None))
    assert warm.bound == pytest.approx(cold.bound) and warm.value < outcome.stage("free").goal.bound


def test_a_first_plan_is_honoured_with_its_holidays():
    case = replace(tabled(HOLIDAYS)[1], proposed=None).with_settings(max_weekly_hours=41.0)
    answer = what_if(case)
    assert plan(replace(case, deals=(*case.deals, answer.deal))).verdict.cost.total == answer.quote.cost.value
    assert "weeks of holiday" in answer_text(answer)


@pytest.mark.parametrize(("then", "now"), [(0, 1), (1, 0)])
def test_freezing_a_week_does_not_seem_to_save_its_demand(then, now):
    problem = later(("FrozenWeeks", (then, now)), ("Long weeks: Most", (1,)))
    before = what_if(problem.with_settings(frozen_weeks=then)).quote
    answer = what_if(problem.with_settings(frozen_weeks=now), before=before)
    table = costs(negotiate(problem, price_rules=False))[:, 0]
    assert [answer.before.cost.value, answer.quote.cost.value] == pytest.approx(table) and table[0] != table[
        1
    ]
    assert what_if(problem.with_settings(last_worked_week=2), before=before).before is None


def test_where_no_plan_exists_it_says_why():
    with pytest.raises(ImpossibleError) as raised:
        what_if(builders.problem(max_weekly_hours=30.0))
    assert "MaxWeeklyHours" in raised.value.reasons[0].rules


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        (Proven(110, 108), "10.00 more than the last deal, at 100.00. Proven to lie between 8.00 and 11.00."),
        (Proven(90, 88), "10.00 less than the last deal, at 100.00. Proven to lie between 9.00 and 12.00."),
        (Proven(101.5, 99.5), "do not bargain over it. The truth lies between 0.50 less and 2.50 more."),
        (Proven(99.5, 98), "do not bargain over it. The truth lies between 2.00 less and 0.50 more."),
    ],
)
def test_only_a_difference_beyond_the_gaps_is_stated_as_one(cost, words):
    then = later(*LIMITS, max_weekly_change=8.0)
    now = replace(then.with_settings(max_weekly_change=None), demand=then.demand + 1)
    text = answer_text(Answer(Quote(now, cost, 1), Quote(then, Proven(100, 99), 1)))
    assert words in text and text.endswith("8 hours → no limit\n• Demand")


@pytest.mark.parametrize(
    ("rows", "as_set"),
    [
        (("MaxWeeklyHours", (42, 50, 46)), {"max_weekly_hours": 50.0}),
        (("MaxMeanChange", (42, 50, 46)), {"max_mean_change": 50.0}),
    ],
)
def test_a_table_fills_from_the_deal_as_set_whatever_the_cores(rows, as_set, monkeypatch):
    problem = later(rows, ("MaxWeeklyChange", (None, 6, 2)), hours_step=1.0)
    problem, told = problem.with_settings(**as_set, max_weekly_change=6.0), []
    on_all_cores = negotiate(problem, price_rules=False)
    monkeypatch.setattr(workers.os, "sched_getaffinity", lambda _: {0}, raising=False)
    outcome = negotiate(problem, Control(filling=told.append), price_rules=False)
    proven = [{pair for pair, cell in cells(each) if cell.status != "pending"} for each in told]
    assert list(map(len, proven)) == list(range(10))
    assert proven[1] == {(50, 6)} and proven[4] == {(50, 6), (46, 6), (50, None), (50, 2)}
    assert (costs(outcome) <= costs(told[-1]) + 1e-6).all() and outcome.table == on_all_cores.table


def test_a_cell_is_still_honoured_beside_a_deal_with_other_holidays():
    """Every choice of weeks costs the same, so only the kept deal can decide."""
    case = builders.problem([40] * 6, staff=[builders.employee(1)], holiday_days=10, max_weekly_hours=40)
    choice = choice_of(case, replanning=False)
    weeks = [np.isin(np.arange(6), away)[None] for away in ((0, 3), (2, 4))]
    for away, other in (weeks, weeks[::-1]):
        code = question(year_of(choice.problem_with(away), replanning=False))
        deals = Deal((code,), 40.0 * ~away), Deal(("cell-other",), 40.0 * ~other)
        assert ((plan(replace(case, deals=deals)).hours == 0) == away).all()
