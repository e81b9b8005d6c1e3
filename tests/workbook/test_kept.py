"""The days behind a plan and the plans behind deals, through files and tables."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import xl_annual
from tests import builders
from tests.sameness import assert_same_problem
from xl_annual.api.inputs import as_tables
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import InputError
from xl_annual.domain.problem import Skill
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.workbook.drawing.results import write_result
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file, read_tables

SICK = builders.leave(1, date(2027, 1, 19), kind="sickness")
BASE = builders.problem(year_start=date(2027, 1, 4), last_worked_week=1)


def remarks(problem):
    return [reading.message for reading in read_tables(*as_tables(problem), "replan").readings]


def test_planned_days_survive_a_workbook(tmp_path):
    problem = adopted(replace(BASE, leave=(SICK,)), builders.grid([40, 40, 32, 40]))
    write_inputs(tmp_path / "year.xlsx", problem)
    inputs = read_file(tmp_path / "year.xlsx", "replan")
    assert (inputs.problem.planned_days.tolist(), inputs.readings) == ([[5, 5, 4, 5]], ())


def test_a_result_records_the_days_of_its_plan(tmp_path):
    write_result(tmp_path / "plan.xlsx", plan(replace(BASE, leave=(SICK,))))
    assert read_file(tmp_path / "plan.xlsx", "adopt").plan_days.tolist() == [[5, 5, 4, 5]]


def test_with_no_record_absence_is_taken_as_new_with_a_reading():
    (remark,) = remarks(builders.revised(replace(BASE, leave=(SICK,)), [40] * 4, last_worked_week=1))
    assert "part of week 3" in remark and "taken as new" in remark


@pytest.mark.parametrize("days", [4, 6])
def test_a_record_for_another_length_of_week_is_refused(days):
    problem = adopted(BASE, builders.grid([40] * 4)).with_settings(working_days=days)
    with pytest.raises(InputError, match=r"PlannedDays!B2.*weeks of 5 days"):
        remarks(problem)


def test_penalties_that_are_lost_beside_the_rates_get_a_reading():
    def at(rate):
        base = replace(
            BASE, skills=(Skill("Crew", "Desk", 1, 2),), tasks=(replace(BASE.tasks[0], temp_cost=rate),)
        )
        return remarks(builders.revised(base, [40] * 4))

    assert at(25) == []
    assert "too small" in at(100_000)[0]


def test_deals_survive_a_result_workbook(tmp_path):
    outcome = negotiate(builders.small_replan(), price_rules=False)
    write_result(tmp_path / "prices.xlsx", outcome)
    assert len(outcome.year.problem.deals) > 3
    assert_same_problem(read_file(tmp_path / "prices.xlsx", "replan").problem, outcome.year.problem)


def test_a_program_can_replan_from_a_cell():
    prices = xl_annual.negotiate(*as_tables(builders.small_replan()))
    cell, (tables, settings) = prices.negotiation.iloc[6], prices.inputs()
    deal = {"MaxNewStrongWeeks": cell["Row"], "MaxWeeklyChange": cell["Column"], "TimeLimit": 1e-9}
    assert xl_annual.replan(tables, settings | deal).summary["limited_cost"] == pytest.approx(cell["Cost"])


def test_damaged_deals_stop_nothing():
    tables, settings = xl_annual.negotiate(*as_tables(builders.small_replan())).inputs()
    tables["DealPlans"]["Hours"] = np.resize(["1 2 x", "nan", "-4 " * 12, ""], len(tables["DealPlans"]))
    assert xl_annual.replan(tables, settings).summary["plan_change"] > 0
