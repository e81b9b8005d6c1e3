"""The buttons that need no solver."""

import zipfile
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import openpyxl
import pytest

from tests import builders
from tests.excel.clicks import hours, opened, press, solve_here, values
from tests.notices import marked, table
from xl_annual.domain.adoption import adopted
from xl_annual.excel import folders
from xl_annual.excel.background import run_folder
from xl_annual.excel.buttons import adoption
from xl_annual.excel.functions import FUNCTIONS
from xl_annual.excel.live import problems_sheet
from xl_annual.excel.live.connection import calling_book
from xl_annual.excel.live.source import LiveSource
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.reading import read_file, read_source


def read(book, command="replan"):
    return read_source(LiveSource(calling_book(book, None)), command)


def listed(excel, book):
    return [row for row in excel.books[book][problems_sheet.SHEET].iter_rows(4, values_only=True) if any(row)]


def link_to(cell):
    return f'=HYPERLINK("#\'{cell.parent.title}\'!{cell.coordinate}","{cell.parent.title}!{cell.coordinate}")'


def test_new_workbook_with_and_without_a_preset(excel, book):
    press("new_workbook")
    assert excel.cell(excel.active, "MaxWeeklyHours").value is None
    press("new_workbook", choice="france")
    assert excel.cell(excel.active, "MaxWeeklyHours").value == 48
    assert excel.opened[-1].parent == folders.documents() and excel.alerts == []


def test_the_example_opens_and_passes_its_check(excel, book):
    press("open_example")
    assert excel.active != book
    press("check_inputs", excel.active)
    assert excel.alerts[0].startswith("The inputs can be read")


@pytest.mark.parametrize("button", ["check_inputs", "replan"])
def test_every_problem_is_listed_with_a_link_until_it_is_mended(excel, book, button):
    faults = [excel.cell(book, "Staff", 2, 2), excel.cell(book, "Demand", 3, 1)]
    before = [cell.value for cell in faults]
    faults[0].value, faults[1].value = "lots", "#N/A"
    press(button)
    assert excel.alerts.pop().startswith("2 problems") and excel.active_sheet(book) == problems_sheet.SHEET
    assert {row[1] for row in listed(excel, book)} == set(map(link_to, faults))
    assert not run_folder.under_way()
    faults[0].value, faults[1].value = before
    press("check_inputs")
    assert "nothing to mend" in excel.alerts.pop() and listed(excel, book) == []


def test_check_lists_what_the_previous_plan_breaks_and_how_text_was_read(excel, book):
    excel.cell(book, "MaxAverageHours").value = "41,5"
    press("check_inputs")
    rows = listed(excel, book)
    assert [row[0] for row in rows] == ["Previous plan"] * 4 + ["Reading"]
    assert {row[1] for row in rows} == {link_to(excel.cell(book, "MaxAverageHours"))}


def test_someone_elses_workbook_gains_no_sheet(excel, tmp_path):
    openpyxl.Workbook().save(tmp_path / "Other.xlsx")
    press("plan", excel.open(tmp_path / "Other.xlsx"))
    assert excel.alerts and excel.sheet_names("Other.xlsx") == ["Sheet"]


def test_a_curve_with_no_margins_is_refused_at_their_cell(excel, tmp_path):
    book = opened(excel, tmp_path, replace(builders.small_replan(), trade_off_margins=()))
    press("trade_off_curve")
    assert listed(excel, book)[0][1] == link_to(excel.cell(book, "TradeOffMargins"))


def test_use_selected_cell_leads_to_the_plan_of_the_deal(excel, book):
    solve_here("table")
    excel.cell(book, "MaxWeeklyChange").number_format = "[h]:mm"
    excel.select(book, deal := excel.cell(book, "NegotiationCosts", 2, 3))
    press("use_selected_cell")
    settings = read(book).problem.settings
    assert (settings["MaxNewStrongWeeks"], settings["MaxWeeklyChange"]) == (1, 5)
    solve_here("replan")
    assert excel.cell(book, "LimitedCost").value == pytest.approx(deal.value, rel=2e-3)

    excel.select(book, excel.cell(book, "NegotiationPercents", 1, 1))
    press("use_selected_cell")
    assert [excel.cell(book, name).value for name in ("MaxNewStrongWeeks", "MaxWeeklyChange")] == [None, None]
    assert "It was 5." in excel.alerts[-1]


def test_use_selected_cell_on_the_curve_and_off_it(excel, book):
    solve_here("curve")
    before = values(excel.books[book])
    for stray in (excel.cell(book, "TradeOff", 0, 1), excel.cell(book, "Demand", 2, 1)):
        excel.select(book, stray)
        press("use_selected_cell")
        assert excel.alerts.pop().startswith("Select one cell") and values(excel.books[book]) == before
    excel.select(book, excel.cell(book, "TradeOff", 3, 2))
    press("use_selected_cell")
    assert excel.cell(book, "CostMargin").value == 0.2 and "20%. It was 5%." in excel.alerts[0]


def test_adopt_asks_first_and_keeps_what_it_replaces(excel, book):
    solve_here("replan")
    before, inputs = values(excel.books[book]), read(book, "adopt")
    excel.answers = ["no", "yes"]
    press("adopt_plan")
    assert values(excel.books[book]) == before

    press("adopt_plan")
    now, expected = read(book).problem, adopted(inputs.problem, inputs.plan_hours)
    np.testing.assert_array_equal(now.previous_plan, expected.previous_plan)
    np.testing.assert_array_equal(now.first_plan, builders.small_previous_plan())
    press("adopt_plan")
    assert "already been adopted" in excel.alerts[-1]

    excel.cell(book, "Demand", 11, 1).value = 20
    solve_here("replan")
    excel.answers = ["yes"]
    press("adopt_plan")
    np.testing.assert_array_equal(read(book).problem.first_plan, builders.small_previous_plan())
    archive = list(excel.books[book][adoption.ARCHIVE].values)
    np.testing.assert_array_equal(hours(archive[1:6]), builders.small_previous_plan())
    np.testing.assert_array_equal(hours(archive[8:13]), expected.previous_plan)


def test_adopt_into_cells_that_show_hours_and_minutes_and_with_no_first_plan(excel, book):
    solve_here("replan")
    for row in excel.named(book, "PreviousPlan")[1][1:]:
        for cell in row[1:]:
            cell.value, cell.number_format = (
                None if cell.value in (None, "off") else cell.value / 24,
                "[h]:mm",
            )
    del excel.books[book]["First plan"]
    excel.answers = ["yes"]
    press("adopt_plan")
    inputs = read(book, "adopt")
    np.testing.assert_allclose(inputs.problem.previous_plan, inputs.plan_hours, atol=1e-6)
    np.testing.assert_allclose(inputs.problem.first_plan, builders.small_previous_plan())


def test_adopt_overwrites_nothing_that_is_in_its_way(excel, book):
    solve_here("replan")
    sheet, rows = excel.named(book, "FirstPlan")
    note = sheet.cell(rows[0][0].row + 4, 3, "my note")
    before = values(excel.books[book])
    press("adopt_plan")
    assert note.coordinate in excel.alerts[0] and values(excel.books[book]) == before


def test_adopt_warns_of_hours_that_were_edited_into_a_breach(excel, book):
    solve_here("replan")
    excel.cell(book, "PlanHours", 1, 5).value = 60
    excel.answers = ["no"]
    press("adopt_plan")
    assert "60 hours in week 5" in excel.alerts[0]


def test_export_results_needs_no_macros_and_runs_again(excel, book):
    press("export_results")
    assert "no result" in excel.alerts.pop()
    solve_here("replan")
    press("export_results")
    file = excel.opened[-1]
    assert str(file) in excel.alerts[0] and not any(
        "vba" in name for name in zipfile.ZipFile(file).namelist()
    )
    np.testing.assert_allclose(read_file(file, "adopt").plan_hours, hours(excel.grid(book, "PlanHours")))


def test_the_council_gets_the_table_and_the_curve_and_no_name(excel, book):
    solve_here("table")
    solve_here("curve")
    press("export_council")
    assert {layout.TABLE, layout.CURVE} <= set(excel.sheet_names(excel.active)) and excel.active != book
    with zipfile.ZipFile(excel.opened[-1]) as parts:
        assert not any(b"Example 0" in parts.read(name) for name in parts.namelist())


def test_notices_are_of_the_hours_on_show_and_only_if_they_keep_the_rules(excel, book):
    solve_here("replan")
    press("export_notices")
    files = [f"{builders.name(n)}.{ending}" for n in range(1, 5) for ending in ("pdf", "xlsx")]
    assert sorted(path.name for path in excel.opened[-1].iterdir()) == ["All notices, to print.pdf", *files]
    assert "name no employer" in excel.alerts[-1]

    # Typed after the run. It needs one of the computer's fonts, and the workbook has it in any case.
    excel.cell(book, "Employer").value = "Przykład"
    press("export_notices")
    assert "Przykład" in values(openpyxl.load_workbook(excel.opened[-1] / "Example 01.xlsx")).values()
    assert (excel.opened[-1] / "Example 01.pdf").exists() != ("No PDF was made" in excel.alerts[-1])
    assert "name no employer" not in excel.alerts[-1]

    planned = excel.named(book, "PlanHours")[1]
    for row, previous in zip(planned[1:], builders.small_previous_plan(), strict=True):
        for cell, value in zip(row[1:], previous, strict=True):
            cell.value = None if np.isnan(value) else value
    planned[1][5].value, planned[1][6].value = 39.125, 38.875
    press("export_notices")
    weeks = table(excel.opened[-1] / "Example 01.xlsx", "Your weeks", "Hours")
    assert round(60 * weeks[5][-1]) == 39 * 60 + 8

    planned[1][5].value, shown = 60, len(excel.opened)
    press("export_notices")
    assert "No notices" in excel.alerts[-1] and len(excel.opened) == shown


def test_help_names_every_function_and_the_log(excel):
    press("show_help", "")
    page = excel.opened[0].read_text(encoding="utf-8")
    assert all(function.__name__.upper() in page for function in FUNCTIONS)
    assert "Use selected cell" in page and "xl-annual.log" in page


def test_a_deal_is_honoured_from_the_plans_that_the_workbook_keeps(excel, book):
    solve_here("table")
    solve_here("curve")
    excel.select(book, deal := excel.cell(book, "NegotiationPrices", 2, 3))
    press("use_selected_cell")
    excel.cell(book, "TimeLimit").value = 1e-9
    solve_here("replan")
    assert excel.cell(book, "LimitedCost").value == excel.cell(book, "NegotiationCosts", 2, 3).value
    assert excel.cell(book, "LimitedCost").value - excel.cell(book, "FreeCost").value == pytest.approx(
        deal.value
    )


def test_a_point_of_the_curve_clears_a_margin_in_money(excel, book):
    solve_here("curve")
    excel.cell(book, "CostMarginAmount").value = 500
    excel.select(book, excel.cell(book, "TradeOff", 1, 2))
    press("use_selected_cell")
    assert (excel.cell(book, "CostMargin").value, excel.cell(book, "CostMarginAmount").value) == (0, None)


def test_adopt_records_the_days_that_the_plan_was_made_for_and_not_todays(excel, tmp_path):
    away = builders.leave(1, date(2027, 1, 19), kind="sickness")
    case = builders.problem(leave=[away], year_start=date(2027, 1, 4), last_worked_week=0)
    book = opened(excel, tmp_path, case)
    solve_here("plan")
    excel.cell(book, "Leave", 1, 2).value = datetime(2027, 1, 20)  # a second day, before the plan is adopted
    excel.answers = ["yes"]
    press("adopt_plan")
    assert read(book).problem.planned_days.tolist() == [[5, 5, 4, 5]]
    solve_here("replan")
    assert hours(excel.grid(book, "PlanHours")).tolist() == [[40, 40, 24, 40]]


def test_notices_of_edited_hours_allow_for_a_shortfall(excel, tmp_path):
    base = builders.problem(
        [30, 30, 50, 50], leave=[builders.leave(1, 4, kind="sickness")], max_weekly_hours=55
    )
    opened(excel, tmp_path, builders.revised(base, [30, 30, 50, 50], last_worked_week=2))
    solve_here("replan")
    run_folder.Run.latest().store("ending", None)  # as on another computer
    press("export_notices")
    assert "A notice for each employee (1)" in excel.alerts[-1]


def test_proposed_holidays_reach_the_notices_and_outlive_adoption(excel, tmp_path):
    book = opened(excel, tmp_path, builders.with_holidays_to_place())
    solve_here("plan")
    run_folder.Run.latest().store("ending", None)  # as on another computer
    press("export_notices")
    assert marked(excel.opened[-1] / "Example 01.xlsx", "Proposed holiday:") == ["2", "5"]

    excel.answers = ["yes"]
    press("adopt_plan")
    excel.cell(book, "LastWorkedWeek").value = 1
    excel.cell(book, "Demand", 5, 1).value, excel.cell(book, "Demand", 6, 1).value = 40, 10
    solve_here("replan")
    assert excel.grid(book, "PlanHours")[1][2:6:3] == ["off", "off"]
