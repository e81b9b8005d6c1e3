"""The weekly corridor in part weeks, on a step of one hour. Week 2 has three days left."""

from dataclasses import replace

from pytest import approx

from tests.builders import problem, revised
from tests.rules.worked import assert_caught_alone, part_week
from xl_annual.stages.replanning import replan


def test_a_corridor_that_holds_no_step_stands_for_the_two_around_it():
    # 24.3 to 24.9 hours, around a mean week of 41.
    case = problem(weekly_corridor=0.012, hours_step=1, unworked_hour_cost=1, **part_week(147.6))
    assert_caught_alone("WeeklyCorridor", case, [41, 24, 41, 41], [41, 23, 41, 41])


def test_a_day_lost_since_publication_forces_no_further_change():
    terms = part_week(160)
    sick = [replace(away, kind="sick") for away in terms["leave"]]
    case = problem(weekly_corridor=0.075, hours_step=1, **terms | {"leave": sick})
    # Three fifths of 37 is 22.2, the corridor's very end, and is rounded to 22.
    outcome = replan(revised(case, [43, 37, 41, 41], max_changed_weeks=0, max_overtime_hours=9))
    assert (outcome.hours[0], outcome.verdict.breaches) == (approx([43, 22, 41, 41]), ())
