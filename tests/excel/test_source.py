"""Reading an open workbook. The reader's own tests also run each form that analysts type through it."""

from datetime import date, time
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from benchmarks.instances import instance
from tests import builders
from tests.excel.clicks import opened, press, solve_here
from tests.sameness import assert_same_problem
from tests.typed import ANA, BEN, Typed
from xl_annual.domain.errors import InputError
from xl_annual.excel.background import launch
from xl_annual.excel.live.connection import calling_book
from xl_annual.excel.live.source import LiveSource
from xl_annual.workbook.reading import read_file, read_source

CASES = Path(__file__).parents[3] / "shared" / "cases"


def live(excel, path, command="replan"):
    return read_source(LiveSource(calling_book(excel.open(path), None)), command)


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904], ids=["1900", "1904"])
def test_an_untidy_workbook_reads_as_its_file_does(either, tmp_path, epoch):
    typed = Typed().ready().set("yyyy-mm-dd", YearStart=date(2027, 1, 4)).set("0%", MaxOvertimeShare=0.05)
    typed.book.epoch = epoch or typed.book.epoch
    typed.set('#,##0.00 "€"', OvertimeCost=18.123456).set("h:mm", MaxWeeklyChange=time(7, 30))
    typed.put("Staff", "C2", 280 / 24, "[h]:mm").put("Staff", "C3", "300,0 h").put(
        "PreviousPlan", "D3", "37h30"
    )
    typed.leave([ANA.upper(), "KW 7", "2027-W07"], [f" {BEN}", date(2027, 2, 1), date(2027, 2, 2)])
    typed["Staff"].merge_cells("B2:B3")
    typed["Skills"].title = "Who's who"
    typed.name("Skills", "'Who''s who'!$A:$C").book.save(path := tmp_path / "Untidy.xlsx")

    found, expected = live(either, path), read_file(path, "replan")
    assert_same_problem(found.problem, expected.problem)
    assert found.readings == expected.readings
    settings = found.problem.settings
    assert (settings.overtime_cost, settings["MaxWeeklyChange"]) == (18.123456, 7.5)
    assert settings.year_start == date(2027, 1, 4) and found.problem.staff[0].annual_hours == 280


@pytest.mark.parametrize("error", ["#N/A", "#SPILL!"])
def test_an_error_is_never_a_blank(either, tmp_path, error):
    typed = Typed().put("Tasks", "B3", error)
    typed["Tasks"]["B3"].data_type = "e"
    typed.book.save(tmp_path / "Error.xlsx")
    with pytest.raises(InputError, match=f"Tasks!B3: Temp cost shows {error}"):
        live(either, tmp_path / "Error.xlsx", "plan")


@pytest.mark.skipif(not CASES.is_dir(), reason="the sample workbooks are not beside the repository")
def test_a_real_case_reads_as_its_file_does(either):
    path = CASES / "emergency_replan.xlsx"
    assert_same_problem(live(either, path).problem, read_file(path, "replan").problem)


def test_the_calls_to_excel_do_not_grow_with_the_staff(excel, tmp_path):
    counts = []
    for size in (5, 100):
        case = instance(size, 1, "flat")
        book = opened(excel, tmp_path, case.problem, f"{size}.xlsx")
        excel.calls.clear()
        launch.prepare(calling_book(book, None), "plan")
        counts.append(excel.calls.copy())
    assert counts[0] == counts[1] and counts[0]["read"] <= 2 * len(excel.sheet_names(book))


def test_the_way_back_works_on_either_system(either, tmp_path):
    book = opened(either, tmp_path, builders.problem())
    solve_here("plan")
    either.answers = ["yes"]
    press("adopt_plan")
    assert either.grid(book, "PreviousPlan")[1] == ["Example 01", 40, 40, 40, 40]
