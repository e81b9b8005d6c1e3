"""Show, and the other ways in which something hidden comes into sight."""

from pathlib import Path

import pytest

from tests import builders
from tests.excel.clicks import opened, press, solve_here
from tests.sight import columns_in_sight, settings_in_sight, tabs
from xl_annual.excel.buttons.new_workbooks import open_example, open_new
from xl_annual.excel.live.connection import calling_book
from xl_annual.languages import speaking
from xl_annual.workbook.drawing.template import write_template


@pytest.fixture(scope="module")
def blank_file(tmp_path_factory):
    write_template(path := tmp_path_factory.mktemp("blank") / "blank.xlsx", year=2027)
    return path


@pytest.fixture
def blank(excel, blank_file):
    return excel.open(blank_file)


def test_a_topic_comes_into_sight(either, blank):
    book = either.books[blank]
    press("show", blank, "tasks")
    assert tabs(book) == ["Start", "Settings", "Staff", "Tasks", "Skills", "Demand"]
    assert columns_in_sight(book["Staff"]) == ["Employee", "Category", "Annual hours"]
    assert "PenaltyWeight" in settings_in_sight(book) and "WorkingDays" not in settings_in_sight(book)
    assert (book.active.title, either.alerts) == ("Tasks", [])


def test_an_older_workbook_shows_what_it_has_and_points_to_upgrade(excel):
    old = excel.open(Path(__file__).parents[1] / "formats" / "format-2.xlsx")
    excel.books[old]["Closures"].sheet_state = "hidden"
    press("show", old, "closures")
    assert "Closures" in tabs(excel.books[old]) and not excel.alerts
    press("show", old, "teams")
    assert excel.alerts == ['This workbook lacks "Team". Upgrade makes a copy that has all that is missing.']


def test_a_protected_sheet_is_named(excel, blank):
    excel.books[blank]["Staff"].protection.sheet = True
    press("show", blank, "teams")
    assert excel.alerts == ["The sheet Staff is protected. Unprotect it, and click again."]


def test_a_problem_brings_its_cell_into_sight(either, blank):
    book = either.books[blank]
    book["Staff"]["A6"], book["Staff"]["L6"], book["Closures"]["A6"] = "Example 01", "half", "soon"
    either.cell(blank, "StrongWeekHours").value = 40
    press("check_inputs", blank)
    assert "Closures" in tabs(book) and "FTE" in columns_in_sight(book["Staff"])
    assert {"StrongWeekHours", "MaxStrongWeeks"} & {*settings_in_sight(book)}


def test_adopting_brings_replanning_into_sight(excel, tmp_path):
    book = excel.books[name := opened(excel, tmp_path, builders.problem())]
    solve_here("plan")
    assert "Previous plan" not in tabs(book)
    excel.answers.append("yes")
    press("adopt_plan", name)
    assert {"Previous plan", "First plan", "Actuals", "Leave"} <= {*tabs(book)}
    assert "LastWorkedWeek" in settings_in_sight(book)


def test_imports_fill_a_blank_workbook_and_show_what_they_write(excel, blank, tmp_path):
    exports = {
        "staff": "Employee,Annual hours,FTE\nExample 01,1300,0.8\n",
        "leave": "Employee,From,To\nExample 01,2027-08-02,2027-08-29\n",
        "demand": "Week,Shop floor\n" + "".join(f"{week},20\n" for week in range(1, 54)),
    }
    for kind, text in exports.items():
        (tmp_path / f"{kind}.csv").write_text(text)
        excel.answers.append("yes")
        press("import_export", blank, f"{kind}|{tmp_path / kind}.csv")
        assert "is imported" in excel.alerts[-1]
    assert tabs(excel.books[blank]) == ["Start", "Settings", "Staff", "Leave", "Demand"]
    assert "FTE" in columns_in_sight(excel.books[blank]["Staff"])
    excel.cell(blank, "MinWeeklyHours").value, excel.cell(blank, "MaxWeeklyHours").value = 20, 45
    press("check_inputs", blank)
    assert "can be read: 1 employee, 1 task" in excel.alerts[-1]


def test_a_new_workbook_speaks_the_presets_language_or_else_excels(excel, blank):
    with speaking("de"):
        open_new(calling_book(blank, None), "spain")
        assert "Plantilla" in tabs(excel.books[excel.active])
        open_example(calling_book(blank, None), "shop")
        assert "Personal" in tabs(excel.books[excel.active])
