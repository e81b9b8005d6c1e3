from dataclasses import replace
from datetime import date

import numpy as np

from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.examples.hotel import example_problem


def test_the_previous_plan_kept_every_rule_when_it_was_published():
    problem = example_problem()
    holidays = tuple(leave for leave in problem.leave if leave.kind == "holiday")
    published = replace(problem, leave=holidays, actuals=None).with_settings(
        last_worked_week=0, frozen_weeks=0
    )
    assert previous_plan_breaches(published) == ()
    # Full time; 12 hours ahead; 80%; 60% and 5 hours behind.
    assert np.nansum(problem.previous_plan, axis=1)[[0, 2, 4, 13]].tolist() == [1645, 1633, 1316, 992]
    assert not np.nansum(problem.previous_plan % 0.25)


def test_it_still_keeps_them_after_the_actuals_and_the_sickness():
    assert previous_plan_breaches(example_problem()) == ()


def test_it_shows_a_real_year():
    problem = example_problem()
    assert problem.settings.year_end and problem.closures and any(e.later for e in problem.staff)
    assert any(isinstance(leave.start, date) for leave in problem.leave)
    assert any(leave.kind == "sickness" for leave in problem.leave)
    assert any(employee.first_week for employee in problem.staff)
    assert np.nanmax(problem.actuals - problem.previous_plan) > 0
