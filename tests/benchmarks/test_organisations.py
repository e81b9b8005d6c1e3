import numpy as np

from benchmarks.bargaining import Bench
from benchmarks.organisations import write_organisation
from xl_annual.workbook.reading import read_file


def test_without_a_folder_of_cases_each_size_is_made_up_once(tmp_path):
    (tmp_path / "hotel300_plan.xlsx").touch()
    assert Bench(tmp_path, tmp_path).cases("hotel100", "emergency100", "hotel300") == ["100", "hotel300"]


def test_an_organisation_has_part_timers_leave_sickness_and_a_table(tmp_path):
    path = write_organisation(tmp_path / "later.xlsx", 12, np.full((12, 52), 22.0))
    problem = read_file(path, "negotiate").problem
    assert len({employee.annual_hours for employee in problem.staff}) > 1
    assert {leave.kind for leave in problem.leave} == {"holiday", "sickness"}
    assert problem.settings.hours_step == 0.25 and len(problem.negotiation_rows.values) == 5
