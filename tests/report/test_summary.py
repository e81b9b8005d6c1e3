import json
from dataclasses import replace

import numpy as np
import pytest

from tests import builders, outcomes
from xl_annual.domain.outcome import Proven
from xl_annual.domain.problem import Task
from xl_annual.report.summary import summary, summary_lines
from xl_annual.report.words import change_in, gap_percent, money_in, proof


def said(outcome):
    return dict(summary_lines(outcome))


def test_a_replan_gives_the_costs_and_what_the_limits_cost():
    lines = said(outcomes.replanned())
    # Temps for 20 + 10 hours at 2, and 2 hours of overtime at 1.
    assert lines["Doing nothing"].startswith("62.00 EUR.")
    assert lines["The new plan"].startswith(
        "28.00 EUR. 34.00 EUR less than doing nothing: 17.00 EUR for each employee, or 54.84%."
    )
    assert lines["What the limits cost"] == (
        "5.00 EUR. That is 2.50 EUR for each employee, or 25%. Proven to lie between 4.00 EUR and 5.00 EUR."
    )
    assert (lines["People whose hours change"], lines["Weeks that change"][:6]) == ("2 of 2", "5 of 7")


def test_the_real_year_is_accounted_for():
    lines = said(outcomes.replanned())
    assert lines["Blank actuals"].startswith("1.")
    assert lines["Forced changes"].startswith("1 week.")
    assert lines["Credited"].startswith("40 hours.")
    assert "Rules already broken" not in lines


def test_rules_already_broken_are_counted_apart_from_those_that_doing_nothing_breaks():
    problem = replace(outcomes.revised(), actuals=builders.grid([[52] + [None] * 5, [None] * 6]))
    outcome = outcomes.replanned(problem, [[52, 40, 38, 26, 44, 40], outcomes.HOURS[1]])
    assert said(outcome)["Rules already broken"].startswith("1 case.")
    assert "It would break the rules in 1 case." in said(outcome)["Doing nothing"]
    found = summary(outcome)
    assert [breach["rule"] for breach in found["already_broken"]] == ["MaxWeeklyHours"]
    assert len(found["broken_by_doing_nothing"]) == 1


def test_fairness_shows_the_burdens_before_and_after_and_its_price():
    lines = said(outcomes.replanned())
    assert lines["Largest burden"].startswith("6.5.")
    assert lines["Largest burden"].endswith("Before the fair stage: 7.")
    assert lines["Median burden"] == "4.5. Before the fair stage: 4."
    assert lines["What fairness cost"].startswith("2 hours. Added to the total change (6.25%).")


def test_change_since_the_first_plan_leaves_out_weeks_of_absence():
    problem = replace(outcomes.revised(), first_plan=np.full((2, 6), 44.0))
    # 2 + 4 + 4 + 18 + 0 + 4 for the first, and 4 + 4 + 0 + 8 + 4 for the second.
    assert (
        said(outcomes.replanned(problem))["Moved since the first plan"]
        == "52 hours. In 9 weeks of 2 employees."
    )


def test_doing_nothing_has_no_price_when_it_cannot_cover_demand():
    outcome = outcomes.replanned(replace(outcomes.revised(), tasks=(Task(builders.TASK, 2.0, 10.0),)))
    assert "cannot cover demand" in said(outcome)["Doing nothing"]
    assert "doing nothing" not in said(outcome)["The new plan"]
    assert summary(outcome)["keep_cost"] is None


def test_money_and_penalty_are_shown_apart():
    problem = builders.problem((40, 50, 40, 40), penalty_weight=0.01)
    outcome = outcomes.planned(replace(problem, skills=(replace(problem.skills[0], penalty=5.0),)))
    assert said(outcome)["The plan"].startswith("20.00.")
    assert "as 28.00: 8.00 is skill penalty" in said(outcome)["The plan"]


@pytest.mark.parametrize(("gap", "shown"), [(0, "0%"), (1e-9, "0.01%"), (0.001, "0.1%"), (0.00101, "0.11%")])
def test_a_gap_is_never_rounded_down(gap, shown):
    assert gap_percent(gap) == shown


def test_only_a_closed_gap_is_called_the_best_possible():
    assert "best possible" in proof(Proven(100.0, 100.0), str)
    assert proof(Proven(100.0, 99.999), str) == "Proven within 0.01% of the best, which is at least 99.999."


def test_a_price_over_a_free_cost_of_nothing_has_no_percentage():
    outcome = outcomes.replanned(stages=(outcomes.stage("free", 0.0), outcomes.stage("limited", 25.0)))
    assert said(outcome)["What the limits cost"] == "25.00 EUR. That is 12.50 EUR for each employee."


def test_a_price_that_the_gap_cannot_tell_from_nothing_says_so():
    stages = (outcomes.stage("free", 20.0), outcomes.stage("limited", 25.0, 19.0))
    assert said(outcomes.replanned(stages=stages))["What the limits cost"].endswith("so it may be nothing.")


def test_a_stopped_run_says_so_and_claims_nothing_for_missing_stages():
    outcome = outcomes.replanned(stages=(outcomes.stage("limited", 28.0, 0.0),), stopped="cancelled")
    lines, found = said(outcome), summary(outcome)
    assert "was cancelled" in lines["Stopped early"]
    assert lines["Least cost with no limits"] == "not reached"
    assert "best possible" not in " ".join(lines.values())
    assert (found["stopped"], found["free_cost"], found["change_bound"]) == ("cancelled", None, None)


def test_limits_are_in_force_at_zero_and_only_in_a_replan():
    assert said(outcomes.replanned(outcomes.revised(max_new_strong_weeks=0)))["New strong weeks"].startswith(
        "At most 0"
    )
    assert "New strong weeks" not in said(outcomes.planned(builders.problem(max_new_strong_weeks=0)))


def test_every_command_gives_strict_json_with_the_same_keys():
    unproven = outcomes.replanned(stages=(outcomes.stage("limited", 28.0, -np.inf),))
    runs = (outcomes.planned(), outcomes.replanned(), outcomes.negotiated(), unproven)
    plan, replan, negotiation, _ = (json.loads(json.dumps(summary(run), allow_nan=False)) for run in runs)
    assert plan.keys() == replan.keys() == negotiation.keys()
    names = (
        "plan_cost",
        "cost_bound",
        "keep_cost",
        "free_cost",
        "limited_cost",
        "plan_change",
        "change_bound",
    )
    assert [replan[name] for name in names] == pytest.approx([28, 24, 62, 20, 25, 34, 31])
    cells = negotiation["negotiation"]["cells"]
    assert [cell["affordable"] for cell in cells] == [True, True, True, False, None, None]
    assert [cell["within_gap"] for cell in cells] == [False, True, False, False, None, None]


def test_halves_round_as_they_do_in_a_cell():
    settings = outcomes.revised().settings
    assert (change_in(settings)(1964.625), money_in(settings)(-0.125)) == ("1,964.63 hours", "-0.13 EUR")
