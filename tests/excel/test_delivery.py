"""What a result does to the open workbook."""

from dataclasses import replace

import pytest
import xlwings as xw
from openpyxl.workbook.protection import WorkbookProtection

from tests import builders
from tests.excel.clicks import opened, press, solve_here, values
from tests.excel.habits import ComError
from tests.office import convert, needs_office
from tests.stages.test_rule_table import first
from xl_annual.domain.problem import Skill, Task
from xl_annual.excel import folders, macro
from xl_annual.excel.background import input_copies
from xl_annual.excel.error_messages import explained
from xl_annual.excel.live import cells, connection, problems_sheet
from xl_annual.workbook.drawing.results import layout

TRAPS = ["=1+1", "+34 600", "@home", "007", "3-4", "'quoted", "TRUE", "1e3", "37:30", "5%"]


@pytest.fixture
def caller(excel, book, monkeypatch):
    monkeypatch.setattr(xw.Book, "_mock_caller", None, raising=False)
    connection.calling_book(book, None).set_mock_caller()


def test_the_macro_replans_the_calling_workbook_and_writes_to_no_input(excel, book, caller):
    inputs = [name for name in excel.sheet_names(book) if name not in layout.RESULT_SHEETS]
    before = values(excel.books[book], inputs)
    macro.replan()
    assert excel.alerts == [] and excel.active_sheet(book) == layout.SUMMARY
    assert excel.cell(book, "FreeCost").value <= excel.cell(book, "PlanCost").value
    assert [row[0] for row in excel.grid(book, "PlanHours")[1:]] == [builders.name(n) for n in range(1, 5)]
    assert values(excel.books[book], inputs) == before


def test_the_stand_in_does_turn_text_into_other_things(excel, book):
    connection.calling_book(book, None).sheets["Start"].range("H1").value = [TRAPS]
    written = excel.books[book]["Start"]["H1:Q1"][0]
    assert [cell.value for cell in written if cell.data_type == "s"] == ["@home", "quoted"]


def test_text_stays_text_in_results_and_in_an_adopted_plan(excel, tmp_path):
    staff = [replace(builders.employee(category="3-4"), name=name) for name in TRAPS]
    problem = builders.problem(
        [400] * 4, staff=staff, tasks=[Task("=2+2", 2.0)], skills=[Skill("3-4", "=2+2", 1.0)]
    )
    book = opened(excel, tmp_path, problem)
    solve_here("plan")
    excel.answers = ["yes"]
    press("adopt_plan")
    for name in ("PlanHours", "PreviousPlan", "FirstPlan"):
        column = [row[0] for row in excel.named(book, name)[1][1:]]
        assert [(cell.value, cell.data_type) for cell in column] == [(trap, "s") for trap in TRAPS]
    for title in layout.RESULT_SHEETS:
        formulas = [c.coordinate for c in excel.books[book][title]._cells.values() if c.data_type == "f"]
        assert formulas in ([], [layout.STATUS_CELL])


def test_a_shorter_result_leaves_nothing_of_a_longer_one(excel, book, tmp_path):
    solve_here("replan")
    short = opened(excel, tmp_path, builders.problem(), "Short.xlsx")
    long, fresh = excel.books[book], excel.books[short]
    for sheet in long:
        if sheet.title in layout.RESULT_SHEETS:
            for (row, column), cell in sheet._cells.items():
                fresh[sheet.title].cell(row, column).value = cell.value
    fresh.defined_names.update({n: d for n, d in long.defined_names.items() if n not in fresh.defined_names})
    solve_here("plan", short)
    clean = opened(excel, tmp_path, builders.problem(), "Clean.xlsx")
    solve_here("plan", clean)

    def figures(name):
        found = values(excel.books[name], layout.RESULT_SHEETS)
        return found.keys(), excel.names(name)

    assert figures(short) == figures(clean) and "KeepCost" not in excel.names(short)


def test_the_plan_the_table_and_the_curve_stand_side_by_side(excel, book):
    solve_here("replan")
    plan = values(excel.books[book], [layout.SUMMARY, layout.HOURS])
    solve_here("table")
    table = values(excel.books[book], [layout.TABLE, layout.PRICES])
    solve_here("curve")
    assert values(excel.books[book], [layout.SUMMARY, layout.HOURS]) == plan
    assert values(excel.books[book], [layout.TABLE, layout.PRICES]) == table
    assert {"PlanCost", "NegotiationCosts", "TradeOff"} <= excel.names(book).keys()


@pytest.mark.parametrize("lack", ["result sheets", "our mark"])
def test_a_workbook_without_our_sheets_gets_the_file_opened_beside_it(excel, book, lack):
    if lack == "result sheets":
        del excel.books[book][layout.HOURS]
    else:
        del excel.books[book].defined_names["FormatVersion"]
    before = values(excel.books[book])
    assert solve_here("replan") == ""
    assert values(excel.books[book]) == before
    assert excel.opened[-1].parent == folders.results() and "PlanHours" in excel.names(excel.active)


def test_a_workbook_on_the_web_works(excel, book):
    excel.locations[book] = f"https://example.invalid/sites/HR/{book}"
    solve_here("plan")
    assert "PlanHours" in excel.names(book) and len(list(folders.results().iterdir())) == 1


def test_a_protected_result_sheet_is_left_whole(excel, book, caller):
    excel.books[book][layout.PEOPLE].protection.sheet = True
    before = values(excel.books[book])
    macro.replan()
    assert values(excel.books[book]) == before
    assert "protected" in excel.alerts[0] and str(next(folders.results().iterdir())) in excel.alerts[0]


def test_the_sheet_of_teams_shows_only_while_there_are_teams(excel, tmp_path):
    book = opened(excel, tmp_path, builders.problem(staff=[builders.employee(team="Blue")]))
    workbook = excel.books[book]
    solve_here("plan")
    assert [workbook[title].sheet_state for title in (layout.TEAMS, layout.HOLIDAYS)] == ["visible", "hidden"]

    workbook.security = WorkbookProtection(lockStructure=True)
    solve_here("plan")
    next(cell for cell in excel.named(book, "Staff")[1][1] if cell.value == "Blue").value = None
    before = values(workbook)
    with pytest.raises(ComError, match="structure"):
        solve_here("plan")
    assert values(workbook) == before

    workbook.security = None
    solve_here("plan")
    assert workbook[layout.TEAMS].sheet_state == "hidden"


def test_no_plan_is_explained_with_a_link_to_the_cell(excel, tmp_path):
    book = opened(excel, tmp_path, builders.problem(staff=[builders.employee(annual_hours=220.0)]))
    assert "No plan can meet the rules" in solve_here("plan")
    kind, link, message, remedy = next(
        excel.books[book][problems_sheet.SHEET].iter_rows(4, 4, values_only=True)
    )
    assert kind == "No plan" and "220" in message and remedy
    places = (excel.cell(book, "Staff", 1, 2), excel.cell(book, "MaxWeeklyHours"))
    assert any(f"#'{cell.parent.title}'!{cell.coordinate}\"" in link for cell in places)


def test_settings_left_by_a_killed_process_are_restored_by_the_next_click(excel, book):
    excel.settings["calculation"] = "semiautomatic"
    never_left = connection.quiet(xw.apps.active)
    never_left.__enter__()
    assert excel.settings["enable_events"] is False
    press("check_inputs")
    assert excel.settings["calculation"] == "semiautomatic" and excel.settings["enable_events"]


def test_an_unforeseen_failure_is_a_plain_message_and_a_log(excel, book, monkeypatch):
    excel.cell(book, "MaxWeeklyHours").value = "many"
    monkeypatch.setattr(cells, "write", lambda *_: 1 / 0)
    press("check_inputs")
    assert "many" in excel.alerts.pop()
    monkeypatch.setattr(input_copies, "SHEETS", None)
    press("export_results")
    assert str(folders.log_file()) in excel.alerts[0] and "TypeError" not in excel.alerts[0]
    assert (
        "ZeroDivisionError" in folders.log_file().read_text()
        and "TypeError" in folders.log_file().read_text()
    )


def test_a_click_on_a_busy_excel_says_so(excel, book):
    excel.busy = True
    press("plan")
    assert "Press Esc" in excel.alerts[0]


def test_the_refusal_of_macos_is_explained():
    assert "Automation" in explained(ComError("Command failed: OSERROR: -1743"))


@needs_office
def test_results_say_when_their_inputs_have_changed(excel, book, tmp_path):
    staff = excel.named(book, "Staff")
    note = staff[0].cell(staff[1][1][0].row, staff[1][1][-1].column + 1, "#N/A")
    solve_here("replan")
    solve_here("table")
    below = staff[0].cell(staff[1][-1][0].row + 1, 1)
    edits = {  # the cell, its new value, and whether the plan and the table are then out of date
        "nothing": (note, "#N/A", False, False),
        "demand": (excel.cell(book, "Demand", 5, 1), 71.25, True, True),
        "blank to zero": (excel.cell(book, "MaxChangedWeeks"), 0, True, True),
        "name": (excel.cell(book, "Staff", 2, 0), "Example 09", True, True),
        "new row": (below, "Example 05", True, True),
        "error": (excel.cell(book, "Demand", 2, 1), "#REF!", True, True),
        "the deal": (excel.cell(book, "MaxWeeklyChange"), 5, True, False),
        "axis": (excel.cell(book, "NegotiationRows", 2), 2, False, True),
    }
    check_warnings(excel.books[book], edits, tmp_path)


@needs_office
def test_a_deal_in_a_table_of_rules_does_not_put_its_own_table_out_of_date(excel, tmp_path):
    book = opened(excel, tmp_path, first(("Long weeks: Most", (2,)), ("Shop: MaxOvertimeShare", (0.02,))))
    solve_here("plan")
    solve_here("table")
    edits = {
        "row": (excel.cell(book, "WeekCounts", 1, 3), 2, True, False),
        "beside it": (excel.cell(book, "WeekCounts", 1, 0), 40, True, True),
    }
    check_warnings(excel.books[book], edits, tmp_path)


def check_warnings(workbook, edits, tmp_path):
    statuses = [workbook[title][layout.STATUS_CELL].value for title in (layout.HOURS, layout.TABLE)]
    for title in layout.RESULT_SHEETS:  # LibreOffice is slow over their formats
        del workbook[title]
    workbook.active = workbook.create_sheet("Statuses", 0)
    workbook.active.append([*statuses, "end"])
    for name, (cell, value, *_) in edits.items():
        before, cell.value = cell.value, value
        workbook.save(tmp_path / f"edit {name}.xlsx")
        cell.value = before
    convert(tmp_path.glob("edit *"), "csv", tmp_path)
    for name, (_, _, *expected) in edits.items():
        shown = (tmp_path / f"edit {name}.csv").read_text().split(",")[:2]
        assert [text[:23] for text in shown] == ["The inputs have changed" * stale for stale in expected], (
            name
        )


def test_a_result_sheet_shows_only_while_it_has_content(excel, book):
    def shown():
        return {title for title in layout.RESULT_SHEETS if excel.books[book][title].sheet_state == "visible"}

    assert shown() == set()
    solve_here("table")
    assert shown() == {layout.SUMMARY, layout.TABLE, layout.PRICES, layout.ACCURACY, layout.NOTES}
    bounds = excel.grid(book, "NegotiationBounds")
    solve_here("replan")
    assert layout.CHANGES in shown() and excel.grid(book, "NegotiationBounds") == bounds
    solve_here("plan")
    assert layout.HOURS in shown() and layout.CHANGES not in shown()


def test_a_deal_is_taken_from_the_heat_map_unless_it_was_edited(excel, book):
    solve_here("table")
    excel.select(book, cell := excel.cell(book, layout.HEAT_MAP, 1, 0))
    press("use_selected_cell")
    for edit in layout.deal_at(excel.grid(book, "NegotiationCosts"), 2, 1):
        assert excel.cell(book, edit.name).value == edit.value
    assert "Click Replan" in excel.alerts[-1]
    cell.value = 123456
    press("use_selected_cell")
    assert "has been edited" in excel.alerts[-1]
