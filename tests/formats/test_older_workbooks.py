"""Workbooks of earlier formats at today's buttons, and brought up to date."""

import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.desks import Button
from tests.excel.clicks import press, solve_here, values
from tests.excel.conftest import excel, home  # noqa: F401
from tests.formats.test_formats import FORMAT_1, FORMAT_2, PLANNED
from tests.sameness import assert_same_problem
from tests.typed import ANA, Typed
from xl_annual.domain.calendar import attendance
from xl_annual.excel import folders
from xl_annual.workbook import names
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copy(Path(__file__).with_name("format-1.xlsx"), tmp_path / "old.xlsx"))


@pytest.fixture
def desk(excel, tmp_path, old):  # noqa: F811
    return Button(tmp_path, excel).open(old)


def assert_up_to_date(path):
    inputs = read_file(path, "adopt")
    assert_same_problem(inputs.problem, FORMAT_1)
    np.testing.assert_array_equal(inputs.plan_hours, PLANNED)
    book = openpyxl.load_workbook(path)
    tables = {name for sheet in book for name in sheet.tables}
    assert {*names.SETTINGS, *names.OF_RULES, "Closures", "LeaveKinds"} <= {*book.defined_names, *tables}
    assert "Balances" in book


def test_the_command_upgrades_into_a_new_file_once(cli, old):
    before = old.read_bytes()
    new = Path(cli("upgrade", old, "--json").json["output"])
    assert_up_to_date(new)
    assert old.read_bytes() == before and "is up to date" in cli("upgrade", new).out


def test_the_button_upgrades_into_a_new_workbook_once(desk):
    before = values(desk.book)
    press("upgrade", desk.name)
    assert_up_to_date(desk.excel.opened[-1])
    press("upgrade", desk.excel.active)
    assert values(desk.book) == before and desk.excel.alerts[-1] == "This workbook is up to date."


def test_an_upgrade_keeps_the_users_own_sheets_and_columns_and_a_value_still_to_mend(cli):
    typed = Typed().staff("(site)", ana=["North"], ben=["=1+1"]).put("Staff", "C2", "lots")
    typed["Staff"]["D3"].data_type = "s"
    typed.book.create_sheet("Balances").append(["Mine", 7])
    typed.book.save("bare.xlsx")
    assert cli("upgrade", "bare.xlsx", "-o", "new.xlsx").status == 0
    book = openpyxl.load_workbook("new.xlsx")
    assert list(book["Balances (2)"].values) == [("Mine", 7)]
    texts = {cell.value for row in book["Staff"] for cell in row if cell.data_type == "s"}
    assert {"(site)", "North", "=1+1", "lots"} <= texts


def test_the_buttons_work_on_it(desk):
    press("check_inputs", desk.name)
    assert desk.excel.alerts.pop().startswith("The inputs can be read")
    desk.take("Employee,From,To,Kind", "Example 01,2027-02-09,2027-02-09,sickness")
    desk.take("Employee,Date,Hours", "Example 01,2027-01-04,18", "Example 01,2027-01-08,18.5")
    desk.take("Employee,Category,Annual hours,FTE", "Example 01,Front,175,1")
    for kind in ("table", "curve", "plan", "replan"):
        solve_here(kind, desk.name)
    planned = desk.read("adopt").plan_hours
    assert np.nansum(planned[0]) + 7 >= 175  # a day's credit
    desk.excel.answers = ["yes"]
    press("adopt_plan", desk.name)
    np.testing.assert_array_equal(desk.read("replan").problem.previous_plan, planned)
    for button in ("export_results", "export_notices", "next_year"):
        desk.excel.alerts, desk.excel.answers = [], ["yes"]
        press(button, desk.name)
        assert str(folders.documents()) in desk.excel.alerts[-1]


@pytest.fixture
def second(excel, tmp_path):  # noqa: F811
    return Button(tmp_path, excel).open(
        Path(shutil.copy(Path(__file__).with_name("format-2.xlsx"), tmp_path))
    )


def test_an_upgrade_gives_format_2_the_tables_of_rules(second):
    press("upgrade", second.name)
    assert_same_problem(read_file(second.excel.opened[-1], "replan").problem, FORMAT_2)
    book = openpyxl.load_workbook(second.excel.opened[-1])
    assert {*names.OF_RULES} <= {name for sheet in book for name in sheet.tables}
    assert {*names.SETTINGS} <= {*book.defined_names}
    assert any("Agreement" in row for row in book["Staff"].values)


def test_the_buttons_work_on_format_2(second):
    press("check_inputs", second.name)
    assert second.excel.alerts.pop().startswith("The inputs can be read")
    second.take("Employee,From,To,Kind", "007,2027-03-22,2027-03-22,sickness")
    for kind in ("table", "curve", "plan", "replan"):
        solve_here(kind, second.name)
    planned = second.read("adopt").plan_hours
    second.excel.answers = ["yes"]
    press("adopt_plan", second.name)
    np.testing.assert_array_equal(second.read("replan").problem.previous_plan, planned)
    for button in ("export_results", "export_notices", "export_council", "next_year"):
        second.excel.alerts, second.excel.answers = [], ["yes"]
        press(button, second.name)
        assert str(folders.documents()) in second.excel.alerts[-1]


def test_a_run_leaves_alone_a_sheet_of_the_users_that_is_named_like_a_new_one(desk):
    desk.book.create_sheet("Balances").append(["Mine", 7])
    solve_here("replan", desk.name)
    assert list(desk.book["Balances"].values) == [("Mine", 7)]


def test_the_adopt_button_records_what_absence_earns_as_planned(excel, tmp_path):  # noqa: F811
    typed = Typed().ready().leave([ANA, 5, 5, "training"])
    typed.table("LeaveKinds", ["Kind", "Counts as"], ["training", "as planned"])
    write_inputs(tmp_path / "year.xlsx", Button(tmp_path, excel).hold(typed).read("replan").problem)
    desk = Button(tmp_path, excel).open(tmp_path / "year.xlsx")
    solve_here("replan", desk.name)
    excel.answers = ["yes"]
    press("adopt_plan", desk.name)
    problem = desk.read("replan").problem
    assert np.nan_to_num(problem.previous_plan[0, 4]) == 0 and attendance(problem).credited[0, 4] == 35
