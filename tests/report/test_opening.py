"""The summary's three sentences, and its line on trust."""

from dataclasses import replace

import pytest

from tests import builders, outcomes
from xl_annual.domain.outcome import Proven, RulePrice, Setback
from xl_annual.domain.problem import Task
from xl_annual.languages import speaking
from xl_annual.report.accuracy import trust
from xl_annual.report.opening import opening
from xl_annual.report.summary import summary, summary_lines


def test_a_plan_says_what_it_costs_and_when_to_book_temps():
    assert opening(outcomes.planned()) == [
        "The plan for 1 employee costs 20.00 on top of wages.",
        "It needs 0 hours of overtime and 10 hours of outside help, with the peak in week 2.",
        "Hand out the notices, adopt the plan, and book that help from week 2 on.",
    ]


def test_a_replan_says_what_it_saves_and_whom_it_moves():
    outcome = outcomes.replanned()
    assert opening(outcome)[0] == (
        "The previous hours would break the rules, and the new plan costs 28.00 EUR."
    )
    saves, moves, action = opening(replace(outcome, keep=replace(outcome.keep, breaches=())))
    assert saves == "The new plan costs 28.00 EUR, which is 34.00 EUR less than doing nothing."
    assert moves.startswith("It moves 34 hours in all, for 2 employees, from week 3 ")
    assert action.startswith("If the saving is worth")


def test_no_saving_is_claimed_where_doing_nothing_is_impossible():
    said = opening(outcomes.replanned(replace(outcomes.revised(), tasks=(Task(builders.TASK, 2.0, 10.0),))))
    assert said[0].startswith("The previous hours cannot cover demand") and said[2].startswith("Hand out")


def test_a_replan_that_changes_nothing_has_nothing_to_announce():
    problem = builders.revised(builders.problem([40] * 4), [[40] * 4])
    assert opening(outcomes.replanned(problem, [[40] * 4]))[1:] == [
        "It changes nobody's hours.",
        "There is nothing to announce.",
    ]


def test_forced_changes_are_still_to_be_told():
    said = opening(outcomes.replanned(hours=[[42, *[40] * 5], [40, 40, 40, 40, 0, 40]]))
    assert "only where leave" in said[1] and "tell only those" in said[2]


@pytest.mark.parametrize("run", [outcomes.replanned, outcomes.negotiated])
@pytest.mark.parametrize("stop", ["cancelled", "time limit"])
def test_a_stopped_run_is_not_to_be_acted_on(run, stop):
    outcome = run(stopped=stop, stages=())
    assert opening(outcome)[2].endswith("before you decide.") and not trust(outcome)[0]


def test_a_shortfall_comes_before_any_announcement():
    outcome = outcomes.replanned()
    short = replace(outcome.keep.breaches[0], settled=True, shortfall=8.0)
    outcome = replace(outcome, verdict=replace(outcome.verdict, breaches=(short,)))
    assert "agree with 1 employee on the contract hours" in opening(outcome)[2]


def test_only_a_rule_that_is_proven_to_save_is_to_be_eased():
    assert opening(outcomes.negotiated())[2] == (
        "Bargain first over “Largest change in a week”: "
        "going from 5 hours to 6 hours saves at least 3.00 EUR."
    )
    outcome = outcomes.negotiated(rule_prices=(RulePrice("MaxStrongWeeks", 2, 3, (), "solved", 0.5, 0, 1.5),))
    assert opening(outcome)[2] == "Offer one of the 3 deals that are within the budget."
    assert dict(summary_lines(outcome))["Rules worth easing"].startswith("0 of 1. No rule is proven")


@pytest.mark.parametrize(
    ("bound", "is_sound", "words"),
    [
        (230, True, "no further search"),
        (229.906, True, "by 0.10 EUR at most"),
        (210, False, "up to 20.00 EUR"),
    ],
)
def test_trust_follows_from_the_gap(bound, is_sound, words):
    stages = (outcomes.stage("free", 200), outcomes.stage("limited", 230, bound))
    found, line = trust(outcomes.replanned(stages=stages))
    assert found == is_sound and words in line


def test_no_trust_is_asked_for_what_failed_or_went_unanswered():
    exact = (outcomes.stage("free", 200), outcomes.stage("limited", 230))
    assert not trust(outcomes.replanned(stages=exact, setbacks=(Setback("saving", ""),)))[0]
    assert "did not answer" in trust(outcomes.negotiated())[1]
    far = replace(outcomes.stage("cost margin", 0), goal=Proven(900, 30))
    assert "easier on the staff" in trust(outcomes.replanned(stages=(*exact, far)))[1]


def test_json_has_the_same_keys_and_figures_in_german():
    def bare(value):
        if isinstance(value, dict):
            return {key: bare(item) for key, item in value.items() if key not in ("message", "reason")}
        return [bare(item) for item in value] if isinstance(value, list) else value

    english = summary(outcome := outcomes.negotiated())
    with speaking("de"):
        german = summary(outcome)
    assert german.pop("rules_in_force").keys() == english.pop("rules_in_force").keys()
    assert bare(german) == bare(english)
