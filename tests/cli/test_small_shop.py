"""From `new --preset` to notices, with two tables and at most five settings."""

from pathlib import Path

import pytest

from tests.peeking import sheets_of
from tests.sight import cell_of, sheet_of, tabs
from tests.small_shop import SETTINGS, fill_in
from xl_annual.languages import sheet_name, speaking
from xl_annual.presets import PRESETS
from xl_annual.workbook.reading import read_file


def filled_in(cli, preset):
    assert cli("new", "blank.xlsx", "--preset", preset, "--year", 2027).status == 0
    with speaking(PRESETS[preset].language):
        typed = [sheet_name(title) for title in ("Settings", "Staff", "Demand")]
        book = sheets_of("blank.xlsx", typed.__contains__)
        assert tabs(book) == [sheet_name("Start"), sheet_name("Preset"), *typed]
        assert fill_in(book, preset) <= 5
    return book


@pytest.mark.parametrize("preset", SETTINGS)
def test_a_shop_reaches_its_notices(cli, preset):
    filled_in(cli, preset).save("year.xlsx")
    ran = cli("plan", "year.xlsx", "--notices", "notices", "--council", "council.xlsx", "--json")
    assert ran.status == 0, ran.out
    assert len(list(Path("notices").glob("*[01][0-9].xlsx"))) == 10 and Path("council.xlsx").exists()

    typed, again = (read_file(path, "plan").problem for path in ("year.xlsx", ran.json["output"]))
    assert (again.settings, again.staff, again.tasks) == (typed.settings, typed.staff, typed.tasks)
    with speaking(PRESETS[preset].language):
        unneeded = {sheet_name(title) for title in ("Tasks", "Skills", "Actuals", "Negotiation inputs")}
    assert unneeded.isdisjoint(tabs(sheets_of(ran.json["output"], lambda _: False)))


def test_demand_beyond_the_staff_is_given_no_price_until_one_is_typed(cli):
    book = filled_in(cli, "uk")
    sheet_of(book, "Demand")["D30"] = 500
    cell_of(book, "HolidayDays").value = None
    book.save("year.xlsx")
    ran = cli("plan", "year.xlsx", "--json")
    (reason,) = ran.json["reasons"]
    assert ran.status == 3 and "Temp" in reason["remedy"]
    assert [(edit["cell"], edit["value"]) for edit in reason["edits"]] == [("D30", 450)]

    cell_of(book, "TempCost").value = 30
    book.save("year.xlsx")
    result = cli("plan", "year.xlsx", "--json").json["output"]
    assert cell_of(sheets_of(result, lambda _: True), "PlanCost").value == pytest.approx(50 * 30)
