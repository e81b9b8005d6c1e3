"""Each impossible input gets its true cause, and the suggested edits make it solvable."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from benchmarks import textbook
from tests.builders import CATEGORY, TASK, employee, leave, name, problem, revised
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.problem import Axis, Skill, Task
from xl_annual.domain.reasons import Edit
from xl_annual.explanation import explain
from xl_annual.explanation.causes import applied
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

EVEN = [40] * 4


def pair(annual_hours=160, *, others=160, **own):
    """The first person is the one in trouble. The second must never be named."""
    return [employee(1, annual_hours, **own), employee(2, others)]


def after(actuals, previous=EVEN, **settings):
    base = problem(staff=2, **settings)
    as_planned = [None] * len(actuals)
    return revised(base, [previous, EVEN], actuals=[actuals, as_planned], last_worked_week=len(actuals))


def own(column, value, number=1):
    return Edit("Staff", value, name(number), column)


def reasons_for(case):
    return explain(case, replanning=case.previous_plan is not None, stop=lambda: False)


def assert_mended(case, reasons):
    """The textbook model confirms that there was no plan, and the engine finds one after the edits."""
    replanning = case.previous_plan is not None
    assert textbook.least_cost(case, replanning=replanning).status == "impossible"
    mended = applied(case, [edit for reason in reasons for edit in reason.edits])
    assert (replan if replanning else plan)(mended).verdict.passed


# The problem, the rules that collide, the weeks, and the edit.
KINDS = {
    "a contract too large for the weekly maximum": (
        problem(staff=pair(210)),
        {"Annual hours", "MaxWeeklyHours"},
        (1, 2, 3, 4),
        own("Annual hours", 200),
    ),
    "a contract too small for the weekly minimum": (
        problem(staff=pair(100, min_weekly_hours=30)),
        {"Annual hours", "Min weekly hours"},
        (1, 2, 3, 4),
        own("Min weekly hours", 25),
    ),
    "only the counts of strong and weak weeks": (
        problem(
            staff=pair(170), strong_week_hours=44, max_strong_weeks=1, weak_week_hours=28, min_weak_weeks=1
        ),
        {"Annual hours", "MaxStrongWeeks", "StrongWeekHours", "MinWeakWeeks", "WeakWeekHours"},
        (1, 2, 3, 4),
        own("Annual hours", 28 + 50 + 44 + 44),
    ),
    "more weak weeks than working weeks": (
        problem(staff=pair(50, others=100), leave=[leave(1, 1, 2)], weak_week_hours=28, min_weak_weeks=3),
        {"MinWeakWeeks", "WeakWeekHours"},
        (3, 4),
        Edit("MinWeakWeeks", 2),
    ),
    "a minimum above the weak week": (
        problem(staff=pair(min_weekly_hours=30), weak_week_hours=28, min_weak_weeks=1),
        {"MinWeakWeeks", "WeakWeekHours", "Min weekly hours"},
        (1, 2, 3, 4),
        own("Min weekly hours", 28),
    ),
    "a minimum that makes every week strong": (
        problem(staff=pair(180, min_weekly_hours=45), strong_week_hours=44, max_strong_weeks=3),
        {"MaxStrongWeeks", "StrongWeekHours", "Min weekly hours"},
        (1, 2, 3, 4),
        own("Min weekly hours", 44),
    ),
    "the rolling average": (
        problem(staff=pair(180), average_weeks=2, max_average_hours=42),
        {"Annual hours", "MaxAverageHours"},
        (1, 2, 3, 4),
        own("Annual hours", 4 * 42),
    ),
    "a part week with no room for a step": (
        problem(
            staff=pair(123, min_weekly_hours=38, max_weekly_hours=39),
            leave=[leave(1, date(2027, 1, 11), date(2027, 1, 14))],
            year_start=date(2027, 1, 4),
            hours_step=1,
        ),
        {"Min weekly hours", "Max weekly hours", "HoursStep"},
        (2,),
        own("Max weekly hours", 8 / 0.2),
    ),
    "only MaxWeeklyChange": (
        after([31], max_weekly_change=2),
        {"Annual hours", "MaxWeeklyChange"},
        (2, 3, 4),
        Edit("MaxWeeklyChange", 3),
    ),
    "only MaxChangedWeeks": (
        after([25], max_changed_weeks=1),
        {"Annual hours", "MaxChangedWeeks"},
        (2, 3, 4),
        Edit("MaxChangedWeeks", 2),
    ),
    "only MaxMeanChange": (
        after([49], max_mean_change=1, max_overtime_hours=3),
        {"Annual hours", "MaxOvertimeHours", "MaxMeanChange"},
        (2, 3, 4),
        Edit("MaxMeanChange", (9 - 3) / 3),
    ),
    "only MaxWeightedMeanChange": (
        after([34], max_weighted_mean_change=2, increase_weight=1.5),
        {"Annual hours", "MaxWeightedMeanChange"},
        (2, 3, 4),
        Edit("MaxWeightedMeanChange", 1.5 * 6 / 3),
    ),
    "only MaxWindowMeanChange": (
        after([32], max_window_mean_change=1, change_window_weeks=2),
        {"Annual hours", "MaxWindowMeanChange"},
        (2, 3, 4),
        Edit("MaxWindowMeanChange", 2),  # 4 more hours in weeks 2 and 4
    ),
    "only MaxNewStrongWeeks": (
        after([25], max_new_strong_weeks=0, strong_week_hours=44),
        {"Annual hours", "MaxNewStrongWeeks"},
        (2, 3, 4),
        Edit("MaxNewStrongWeeks", 1),
    ),
    "a long past week, the average and a limit": (
        after([49], average_weeks=2, max_average_hours=42, max_weekly_change=2, max_overtime_hours=20),
        {"MaxAverageHours", "MaxWeeklyChange"},
        (2,),
        Edit("MaxWeeklyChange", 40 - (84 - 49)),
    ),
    "a previous plan off the step": (
        after([40], [40, 40.4, 39.6, 40], hours_step=1, max_weekly_change=0),
        {"HoursStep", "MaxWeeklyChange"},
        (2, 3),
        Edit("MaxWeeklyChange", 0.5),
    ),
    "a previous plan above a lowered maximum": (
        after([40], [40, 48, 32, 40], max_weekly_hours=44, max_weekly_change=1),
        {"MaxWeeklyHours", "MaxWeeklyChange"},
        (2,),
        Edit("MaxWeeklyChange", 4),
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_one_persons_cause_is_named_and_mended(kind):
    case, rules, weeks, edit = KINDS[kind]
    with pytest.raises(ImpossibleError) as raised:
        (plan if case.previous_plan is None else replan)(case)
    (reason,) = raised.value.reasons
    assert (reason.employees, set(reason.rules), reason.weeks) == ((name(1),), rules, weeks)
    assert reason.edits == (edit,)
    assert name(1) in reason.message
    assert name(2) not in str(raised.value)
    assert_mended(case, [reason])


def test_the_figures_are_spelt_out_with_the_other_ways_out():
    case = problem([0] * 52, staff=[employee(1, 1700)], leave=[leave(1, 30, 35)], max_weekly_hours=35)
    (reason,) = reasons_for(case)
    assert (
        reason.message
        == "Example 01 has a contract for 1,700 hours. But 46 working weeks of at most 35 give 1,610."
    )
    assert reason.remedy == (
        "Lower the Annual hours of Example 01 from 1,700 to 1,610. Or raise MaxWeeklyHours from 35 to 37. "
        "Or set UnworkedHourCost, so that the hours that do not fit may go unworked."
    )


def test_one_cell_for_everyone_stuck_is_preferred_to_a_cell_each():
    staff = [employee(i + 1, hours) for i, hours in enumerate([204, 160, 208, 212, 220, 200])]
    (reason,) = reasons_for(case := problem(staff=staff))
    assert reason.employees == (name(1), name(3), name(4), name(5))
    assert all(who in reason.message for who in reason.employees)
    assert reason.edits == (Edit("MaxWeeklyHours", 55),)
    assert_mended(case, [reason])


def test_people_with_their_own_terms_each_get_their_own_figures():
    staff = [employee(1, 124, max_weekly_hours=30), employee(2, 145, max_weekly_hours=35), employee(3)]
    reasons = reasons_for(case := problem(staff=staff))
    assert [reason.edits for reason in reasons] == [
        (own("Annual hours", 120),),
        (own("Annual hours", 140, 2),),
    ]
    assert_mended(case, reasons)


def test_several_causes_at_once_are_all_given():
    staff = [employee(1, 210), employee(2, 100, min_weekly_hours=30), employee(3)]
    case = problem(
        [[40, 40], [40, 200], [40, 40], [40, 40]], staff=staff, tasks=[Task("Desk", 2), Task("Stock")]
    )
    reasons = reasons_for(case)
    assert [reason.employees for reason in reasons] == [(name(1),), (name(2),), ()]
    assert "Demand" in reasons[-1].rules
    assert_mended(case, reasons)


def test_a_cause_hidden_behind_another_is_found():
    case = after([31], max_weekly_change=0, max_changed_weeks=0)
    reasons = reasons_for(case)
    assert [reason.edits for reason in reasons] == [
        (Edit("MaxWeeklyChange", 3),),
        (Edit("MaxChangedWeeks", 3),),
    ]
    assert_mended(case, reasons)


def test_a_cell_that_two_causes_edit_gets_one_value():
    case = revised(
        problem(staff=2, max_weekly_change=1), [EVEN, EVEN], actuals=[[34], [49]], last_worked_week=1
    )
    reasons = reasons_for(case)
    assert [reason.employees for reason in reasons] == [(name(1),), (name(2),)]
    assert {reason.edits for reason in reasons} == {(Edit("MaxWeeklyChange", 3),)}


DEMANDS = {
    "no temps for a peak": (
        problem([58, 30, 30, 30], tasks=[Task(TASK)]),
        {"Demand", "Temp cost", "MaxWeeklyHours"},
        (Edit("Demand", 50, 1, TASK),),
    ),
    "capped temps for a peak": (
        problem([58, 30, 30, 30], tasks=[Task(TASK, 2, 5)]),
        {"Demand", "Max temp hours", "MaxWeeklyHours"},
        (Edit("Tasks", 8, TASK, "Max temp hours"),),
    ),
    "capped temps for the year": (
        problem([48] * 4, tasks=[Task(TASK, 2, 2)]),
        {"Demand", "Max temp hours", "Annual hours"},
        (Edit("Tasks", 8, TASK, "Max temp hours"),),
    ),
    "nobody with the skill": (
        problem(
            [[40, 0], [40, 6], [40, 0], [40, 0]],
            tasks=[Task(TASK, 2), Task("Stock")],
            skills=[Skill(CATEGORY, TASK, 1)],
        ),
        {"Demand", "Temp cost", "Skills"},
        (Edit("Demand", 0, 2, "Stock"),),
    ),
    "a limit that keeps the staff from a peak": (
        revised(
            problem([47, 30, 30, 30], tasks=[Task(TASK)]), EVEN, max_weekly_change=2, max_changed_weeks=4
        ),
        {"Demand", "Temp cost", "MaxWeeklyChange"},
        (Edit("MaxWeeklyChange", 7),),
    ),
}


@pytest.mark.parametrize("kind", DEMANDS)
def test_demand_that_cannot_be_covered_blames_nobody(kind):
    case, rules, edits = DEMANDS[kind]
    (reason,) = reasons_for(case)
    assert (reason.employees, set(reason.rules), reason.edits) == ((), rules, edits)
    assert_mended(case, [reason])


def test_demand_is_cut_by_no_more_than_is_lacking():
    case = problem(
        [46, 46, 46, 30], tasks=[Task(TASK)], strong_week_hours=44, max_strong_weeks=1, max_overtime_hours=20
    )
    (reason,) = reasons_for(case)
    assert "MaxStrongWeeks" in reason.rules
    assert case.demand.sum() - applied(case, reason.edits).demand.sum() == pytest.approx(2 + 2)
    assert_mended(case, [reason])


def test_an_impossible_table_cell_has_its_reason():
    case = replace(
        after([31]),
        negotiation_rows=Axis("MaxChangedWeeks", (None, 0)),
        negotiation_columns=Axis("MaxWeeklyChange", (None, 2)),
    )
    (free, weekly), (weeks, both) = negotiate(case, price_rules=False).table.cells
    assert (free.status, free.reasons) == ("solved", ())
    edited = [
        {edit.name for reason in cell.reasons for edit in reason.edits} for cell in (weekly, weeks, both)
    ]
    assert edited == [{"MaxWeeklyChange"}, {"MaxChangedWeeks"}, {"MaxWeeklyChange", "MaxChangedWeeks"}]


def test_a_problem_with_a_plan_has_no_reasons():
    assert reasons_for(problem(tasks=[Task(TASK)])) == ()


@pytest.mark.parametrize("kind", ["a contract too large for the weekly maximum", "the rolling average"])
def test_a_stopped_search_ends_at_once_and_claims_only_what_it_knows(kind):
    case, *_ = KINDS[kind]
    for allowed in range(50):
        asked = []
        reasons = explain(case, replanning=False, stop=lambda n=allowed, a=asked: a.append(1) or len(a) > n)
        assert len(asked) == allowed + 1
        assert not any(reason.edits for reason in reasons)
        if any(reason.employees for reason in reasons):
            break
    assert [reason.employees for reason in reasons] == [(name(1),)]


def test_people_are_found_across_a_large_staff():
    stuck = [3, 40, 77]
    staff = [employee(i, 180 if i in stuck else 160) for i in range(1, 81)]
    reasons = reasons_for(problem(np.zeros(4), staff=staff, average_weeks=2, max_average_hours=42))
    assert [(reason.employees, reason.edits) for reason in reasons] == [
        (tuple(map(name, stuck)), (Edit("MaxAverageHours", 45),))
    ]
