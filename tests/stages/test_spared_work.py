"""Work that is skipped, or done side by side, must not change what a user is told."""

from dataclasses import replace
from functools import cache

import pytest

from benchmarks.instances import instance
from xl_annual.solver import whole
from xl_annual.stages import replanning, rule_prices
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.plans import Attempt


@cache
def revised():
    drawn = instance(8, 2, "one peak", 1)
    later = drawn.revised(plan(drawn.problem).hours)
    return replace(later, negotiation_rows=None, negotiation_columns=None)


def test_where_stage_three_beats_stage_four_the_later_stages_start_again_from_its_plan(monkeypatch):
    monkeypatch.setattr(replanning, "at_margin", lambda solver, year, limited, *_, **__: Attempt(limited))
    outcome = replanning.replan(revised())
    second, third, fourth = map(outcome.stage, ("limited", "least change", "cost margin"))
    assert third.change < 0.9 * second.change
    assert outcome.verdict.changes.total == fourth.change <= third.change + 1e-4


def test_a_rule_that_does_not_bind_is_priced_at_nothing_without_a_dive(monkeypatch):
    problem, dives, eased = revised().with_settings(max_mean_change=40), [], {}
    dive, price = whole.dive, rule_prices._eased

    def priced(year, *more):
        before = len(dives)
        attempt = price(year, *more)
        eased[year.problem.settings["MaxMeanChange"]] = len(dives) - before
        return attempt

    monkeypatch.setattr(whole, "dive", lambda *given, **more: dives.append(1) or dive(*given, **more))
    monkeypatch.setattr(rule_prices, "_easings", lambda p, all_=rule_prices._easings: _mean_change(all_(p)))
    monkeypatch.setattr(rule_prices, "_eased", priced)
    (found,) = negotiate(problem).rule_prices
    assert eased == {41: 0} and dives
    assert found.saving == pytest.approx(0, abs=1e-6) and found.status == "solved"


def _mean_change(edits):
    return [edit for edit in edits if edit.value == 41]


@pytest.mark.parametrize("case", [(25, 2, "two peaks", 12), (50, 3, "two peaks", 8)])
def test_stage_three_is_searched_where_stage_twos_cost_is_the_very_least(case):
    drawn = instance(*case)
    outcome = replanning.replan(drawn.revised(plan(drawn.problem).hours))
    assert outcome.stage("limited").goal.gap < 1e-7
    assert outcome.stage("least change").goal.gap <= 0.01
