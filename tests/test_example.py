from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from tests.sameness import assert_same_problem
from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.domain.settings import field_of
from xl_annual.examples import EXAMPLES
from xl_annual.examples.hotel import example_problem
from xl_annual.languages import LANGUAGES
from xl_annual.presets import PRESETS
from xl_annual.workbook.drawing.template import write_template
from xl_annual.workbook.reading import read_file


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


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_the_same_problem_in_every_language(name, tmp_path):
    """With numbers for names, equal problems are equal programs, and so have equal costs."""
    read = []
    for code in LANGUAGES:
        write_template(tmp_path / "year.xlsx", example=name, language=code)
        inputs = read_file(tmp_path / "year.xlsx", "negotiate")
        assert inputs.readings == () and previous_plan_breaches(inputs.problem) == ()
        problem = inputs.problem.anonymous().with_settings(language="en")
        task = {task.name: str(k) for k, task in enumerate(problem.tasks)}
        tasks = tuple(replace(each, name=task[each.name]) for each in problem.tasks)
        skills = tuple(replace(each, task=task[each.task]) for each in problem.skills)
        read.append(replace(problem, tasks=tasks, skills=skills))
        assert_same_problem(read[-1], read[0])


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_can_be_made_under_every_preset(name):
    for preset in PRESETS.values():
        values = {field_of(setting): value for setting, value in preset.values(2027).items()}
        assert EXAMPLES[name].problem(**values).previous_plan is not None
