"""Each rule has a plan that just keeps it, and one that breaks it and nothing else."""

import subprocess
import sys
from datetime import date

import numpy as np
import pytest

from tests.builders import TASK, employee, grid, leave, problem, revised
from xl_annual.audit import audit, breaches, keeps_rules
from xl_annual.domain.problem import Skill, Task
from xl_annual.domain.year import year_of
from xl_annual.rules.together import LIMITS

EVEN = [40, 40, 40, 40]
MONDAY = date(2027, 1, 4)


def one(annual_hours=160, **own):
    return [employee(1, annual_hours, **own)]


def moved(previous=EVEN, **settings):
    return revised(problem(), previous, **settings)


def around_leave(mode, most):
    """160 hours in weeks 1, 2, 4 and 5."""
    return problem(
        [40] * 5,
        staff=one(),
        leave=[leave(1, 3)],
        average_weeks=2,
        max_average_hours=most,
        leave_in_average=mode,
    )


def part_week(annual_hours, **settings):
    """Week 2 has three of its five days left."""
    days = leave(1, date(2027, 1, 11), date(2027, 1, 12))
    return problem(staff=one(annual_hours), leave=[days], year_start=MONDAY, **settings)


# The rule, the problem, hours that keep it, hours that break it, and the weeks named.
CASES = [
    ("MinWeeklyHours", problem(), [20, 50, 50, 40], [19.9, 50, 50, 40.1], (1,)),
    ("MaxWeeklyHours", problem(), [30, 50, 40, 40], [29.9, 50.1, 40, 40], (2,)),
    ("Min weekly hours", problem(staff=one(min_weekly_hours=38)), [38, 42, 40, 40], [37, 43, 40, 40], (1,)),
    ("Max weekly hours", problem(staff=one(max_weekly_hours=42)), [38, 42, 40, 40], [37, 43, 40, 40], (2,)),
    ("MinWeeklyHours", part_week(140), [48, 12, 40, 40], [49, 11, 40, 40], (2,)),
    ("MaxWeeklyHours", part_week(140), [30, 30, 40, 40], [29, 31, 40, 40], (2,)),
    ("Leave", problem(staff=one(120), leave=[leave(1, 2)]), [40, None, 40, 40], [39, 1, 40, 40], (2,)),
    ("First week", problem(staff=one(120, first_week=2)), [0, 40, 40, 40], [1, 39, 40, 40], (1,)),
    ("Last week", problem(staff=one(120, last_week=3)), [40, 40, 40, 0], [40, 39, 40, 1], (4,)),
    ("Annual hours", problem(), EVEN, [40, 40, 40, 39.9], ()),
    ("Annual hours", problem(), EVEN, [40, 40, 40, 40.1], ()),
    (
        "Annual hours",
        problem(leave=[leave(1, 2, kind="sick", hours=35)]),
        [45, 0, 40, 40],
        [40, 0, 40, 40],
        (),
    ),
    ("Annual hours", problem(staff=one(160.4), hours_step=1), EVEN, [40, 40, 40, 39], ()),
    ("Annual hours", problem(staff=one(160.4), hours_step=1), [40, 40, 40, 41], [40, 40, 40, 42], ()),
    ("Annual hours", problem(hours_step=1), EVEN, [40, 40, 40, 41], ()),
    ("MaxOvertimeShare", problem(max_overtime_share=0.05), [42] * 4, [42, 42, 42, 42.1], ()),
    ("MaxOvertimeHours", problem(max_overtime_share=0.05, max_overtime_hours=4), [41] * 4, [42] * 4, ()),
    (
        "Max overtime hours",
        problem(staff=one(max_overtime_hours=8), max_overtime_hours=4),
        [42] * 4,
        [43] * 4,
        (),
    ),
    ("HoursStep", problem(hours_step=0.25), [39.75, 40.25, 40, 40], [39.8, 40.2, 40, 40], (1, 2)),
    (
        "MaxAverageHours",
        problem(average_weeks=2, max_average_hours=42),
        [38, 42, 42, 38],
        [37, 43, 42, 38],
        (2, 3),
    ),
    ("MaxAverageHours", around_leave("skip", 42), [38, 42, 0, 42, 38], [30, 50, 0, 50, 30], (2, 4)),
    ("MaxAverageHours", around_leave("break", 42), [30, 50, 0, 50, 30], [35, 50, 0, 50, 25], (1, 2)),
    (
        "MaxAverageHours",
        around_leave("zero", 30).with_settings(average_weeks=3),
        [35, 45, 0, 45, 35],
        [34, 46, 0, 46, 34],
        (2, 3, 4),
    ),
    (
        "MaxAverageHours",
        part_week(140, average_weeks=2, max_average_hours=40),
        [40, 24, 38, 38],
        [41, 24, 38, 37],
        (1, 2),
    ),
    (
        "MaxStrongWeeks",
        problem(strong_week_hours=44, max_strong_weeks=1),
        [50, 44, 33, 33],
        [50, 45, 32, 33],
        (1, 2),
    ),
    (
        "MaxStrongWeeks",
        problem(staff=one(strong_week_hours=41), strong_week_hours=48, max_strong_weeks=0),
        [41, 39, 40, 40],
        [42, 38, 40, 40],
        (1,),
    ),
    ("MinWeakWeeks", problem(weak_week_hours=28, min_weak_weeks=1), [28, 44, 44, 44], [29, 43, 44, 44], ()),
    (
        "MinWeakWeeks",
        problem(staff=one(120), leave=[leave(1, 2)], weak_week_hours=28, min_weak_weeks=1),
        [28, 0, 46, 46],
        [40, 0, 40, 40],
        (),
    ),
    (
        "MinWeakWeeks",
        part_week(140, weak_week_hours=28, min_weak_weeks=1),
        [28, 20, 46, 46],
        [40, 20, 40, 40],
        (),
    ),
    ("Demand", problem([45, 35, 35, 35], tasks=[Task(TASK)]), [45, 35, 40, 40], EVEN, (1,)),
    ("Demand", problem([45, 35, 35, 35], tasks=[Task(TASK, 2, 3)]), [42, 38, 40, 40], [41, 39, 40, 40], (1,)),
    (
        "Skills",
        problem(staff=one(0), skills=[Skill("Others", TASK, 1)], min_weekly_hours=0, max_overtime_hours=5),
        [0, 0, 0, 0],
        [0, 5, 0, 0],
        (2,),
    ),
    ("LastWorkedWeek", moved(last_worked_week=1), [40, 41, 39, 40], [41, 39, 40, 40], (1,)),
    ("FrozenWeeks", moved(last_worked_week=1, frozen_weeks=1), [40, 40, 39, 41], [40, 41, 39, 40], (2,)),
    ("MaxChangedWeeks", moved(max_changed_weeks=2), [42, 38, 40, 40], [42, 39, 39, 40], (1, 2, 3)),
    (
        "MaxChangedWeeks",
        moved(max_changed_weeks=1, change_tolerance=1),
        [43, 39, 39, 39],
        [42, 38, 40, 40],
        (1, 2),
    ),
    ("MaxWeeklyChange", moved(max_weekly_change=3), [43, 37, 40, 40], [42, 36, 42, 40], (2,)),
    ("MaxWeeklyChange", moved(max_weekly_change=0), EVEN, [40.01, 39.99, 40, 40], (1, 2)),
    (
        "MaxMeanChange",
        moved(max_mean_change=2, last_worked_week=1),
        [40, 43, 37, 40],
        [40, 44, 36, 40],
        (2, 3),
    ),
    (
        "MaxWeightedMeanChange",
        moved(max_weighted_mean_change=3, increase_weight=2),
        [44, 36, 40, 40],
        [45, 35, 40, 40],
        (1, 2),
    ),
    (
        "MaxWindowMeanChange",
        moved(max_window_mean_change=2, change_window_weeks=2, last_worked_week=1),
        [40, 44, 40, 36],
        [40, 40, 44, 36],
        (3, 4),
    ),
    (
        "MaxNewStrongWeeks",
        moved([46, 34, 40, 40], max_new_strong_weeks=0, strong_week_hours=44),
        [50, 44, 33, 33],
        [40, 45, 35, 40],
        (2,),
    ),
]


@pytest.mark.parametrize(("rule", "case", "kept", "broken", "weeks"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_is_kept_at_its_edge_and_caught_alone_beyond_it(rule, case, kept, broken, weeks):
    year = year_of(case, replanning=case.previous_plan is not None)
    assert audit(year, grid(kept)).breaches == ()
    verdict = audit(year, grid(broken))
    assert [(breach.rule, breach.weeks, breach.settled) for breach in verdict.breaches] == [
        (rule, weeks, False)
    ]
    assert not verdict.passed
    assert breaches(year, grid(broken)) == (() if rule in ("Demand", "Skills") else verdict.breaches)
    assert keeps_rules(year, grid(kept))
    assert keeps_rules(year, grid(broken)) == (rule in ("Demand", "Skills"))


def test_every_limit_has_a_case():
    assert set(LIMITS) <= {case[0] for case in CASES}


def test_limits_do_not_apply_to_a_first_plan():
    year = year_of(moved(max_weekly_change=0, max_changed_weeks=0), replanning=False)
    verdict = audit(year, grid([50, 30, 40, 40]))
    assert verdict.passed
    assert verdict.changes.total == 0


def test_windows_longer_than_the_weeks_limit_nothing():
    case = moved(average_weeks=5, max_average_hours=1, change_window_weeks=4, max_window_mean_change=0)
    assert not breaches(
        year_of(case.with_settings(last_worked_week=1), replanning=True), grid([40, 50, 30, 40])
    )


def test_only_the_one_who_breaks_a_rule_is_named_and_the_figures_differ():
    (breach,) = breaches(year_of(problem(staff=2), replanning=False), grid([EVEN, [50.001, 29.999, 40, 40]]))
    assert breach.employee == "Example 02"
    assert breach.message == "Example 02 has 50.001 hours in week 1, above the maximum of 50."


@pytest.mark.parametrize("hours", [[40, 40, 40], [40, 40, 40, np.inf]])
def test_hours_that_are_no_plan_are_refused(hours):
    with pytest.raises(ValueError, match="1 employees by 4 weeks"):
        audit(year_of(problem(), replanning=False), grid(hours))


def test_checking_rules_loads_neither_a_solver_nor_the_model():
    code = (
        "import sys, xl_annual.audit;"
        "sys.exit(any(m in sys.modules for m in ('highspy', 'pyomo', 'scipy', 'xl_annual.model')))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
