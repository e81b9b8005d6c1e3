"""What a result says of past years, and of whether a replan is worth announcing."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from tests import builders
from tests.typed import MONDAY
from xl_annual.domain.history import History
from xl_annual.domain.problem import Task
from xl_annual.report.summary import summary, summary_lines
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan


def with_history(problem, *years):
    """Each year's first weeks, from 2025 on."""
    starts = (date(2025, 1, 6), date(2026, 1, 5))
    days = [
        start + timedelta(weeks=n)
        for start, year in zip(starts, years, strict=False)
        for n in range(len(year))
    ]
    history = History("ISO week", tuple(days), np.concatenate(years, dtype=float)[:, None])
    return replace(problem.with_settings(year_start=MONDAY), history=history)


def costs(outcome):
    return {row["year"]: row["cost"] for row in summary(outcome)["past_years"]}


def test_a_plan_is_priced_under_each_years_shape_at_this_years_total():
    outcome = plan(with_history(builders.problem(), [7, 7, 7, 7], [500, 300, 400, 400]))
    assert costs(outcome) == {"2025": 0, "2026": approx(20)}  # 50 hours come in a week of 40
    lines = dict(summary_lines(outcome))
    assert lines["In the best past year"].startswith("0.00") and lines["In the worst past year"] == "20.00"


def test_fixed_hours_take_no_shape_and_a_year_left_out_has_no_price():
    problem = with_history(builders.problem(tasks=[Task("Desk", 2.0, fixed_hours=20)]), [1] * 4, [5, 3, 4, 4])
    history = replace(problem.history, left_out=((date(2025, 1, 1), date(2025, 12, 31)),))
    assert costs(plan(replace(problem, history=history))) == {"2026": approx(10)}


def test_a_year_that_the_plan_cannot_cover_has_no_price():
    outcome = plan(with_history(builders.problem(tasks=[Task("Desk")]), [1] * 4, [5, 3, 4, 4]))
    lines = dict(summary_lines(outcome))
    assert (
        lines["In the worst past year"] == "no price" and "Demand left unmet: 10 hours" in lines["As in 2026"]
    )


def test_a_replan_is_priced_on_its_open_weeks():
    base = with_history(builders.problem(), [900, 1, 5, 3])
    assert costs(replan(builders.revised(base, [40] * 4, last_worked_week=2))) == {"2025": approx(20)}


def replanned(changes, tasks=None, previous=(40,) * 12, **settings):
    """One week is worked and one frozen, so waiting loses weeks 3 to 6."""
    demand = [changes.get(week, 40) for week in range(1, 13)]
    base = builders.problem(demand, tasks=tasks)
    outcome = replan(builders.revised(base, previous, last_worked_week=1, frozen_weeks=1, **settings))
    assert not outcome.setbacks
    return summary(outcome)["waiting"], dict(summary_lines(outcome))


@pytest.mark.parametrize(
    ("changes", "cost", "answer"),
    [
        ({6: 50, 7: 46, 11: 30, 12: 34}, 20, "if the saving is worth it"),
        ({7: 50, 8: 46, 11: 30, 12: 34}, 0, "it can wait"),
        ({2: 90, 3: 30, 4: 34, 11: 50, 12: 46}, 32, "if the saving is worth it"),
    ],
)
def test_waiting_pays_for_the_weeks_that_it_loses_and_for_no_frozen_one(changes, cost, answer):
    waiting, lines = replanned(changes)
    assert [waiting[key] for key in ("cost", "at_least", "at_most")] == approx([cost] * 3, abs=1e-4)
    assert lines["Worth announcing"].startswith(f"{answer}. It saves 1.00 for each hour that it moves")
    assert lines["What it saves"].startswith("32.00")
    assert lines["Whom it moves"].startswith("1 employee. By 32 hours in all")


def test_waiting_past_the_years_end_loses_the_whole_saving():
    base = builders.problem([40, 40, 50, 30])
    assert summary(replan(builders.revised(base, [40] * 4, last_worked_week=2)))["waiting"]["cost"] == approx(
        20
    )


def test_demand_that_nothing_else_covers_cannot_wait():
    waiting, lines = replanned({4: 50, 12: 30}, [Task("Desk")])
    assert (waiting["status"], waiting["uncovered"], waiting["cost"]) == ("impossible", [4], None)
    assert lines["Worth announcing"].startswith("yes") and "What it saves" not in lines


def test_waiting_that_breaks_a_rule_says_so():
    hours = [40, 40, 50, 30, *[40] * 8]
    waiting, lines = replanned({3: 50, 4: 30}, previous=hours, max_weekly_hours=45)
    assert waiting["broken"] == 1 and "broken in 1 more case" in lines["Waiting 4 more weeks"]
    assert lines["Worth announcing"] == "yes. The previous hours would break the rules."


def test_a_replan_that_moves_nobody_has_nothing_to_announce():
    waiting, lines = replanned({})
    assert waiting is None and lines["Worth announcing"].startswith("nothing to announce")


def test_the_cost_of_waiting_is_that_of_a_real_replan_then_and_the_weeks_between():
    problem = builders.small_replan(cost_margin=0)
    now, then = replan(problem), replan(problem.with_settings(last_worked_week=6))
    between = now.keep.coverage.temps[2:6].sum() * 1.5
    true, waiting = then.verdict.cost.money + between - now.verdict.cost.money, summary(now)["waiting"]
    assert between > 0 and waiting["at_least"] - 0.5 <= true <= waiting["at_most"] + 0.5 < 1.1 * true
