"""A new workbook starts small, and its Start sheet says what is missing."""

from dataclasses import replace

import openpyxl
import pytest

from tests import builders
from tests.office import convert, needs_office
from tests.peeking import inputs_of, sheets_of
from tests.sight import cell_of, columns_in_sight, settings_in_sight, tabs
from tests.small_shop import fill_in
from xl_annual.languages import LANGUAGES, speaking, tr
from xl_annual.presets import PRESETS
from xl_annual.workbook import names
from xl_annual.workbook.contents import Contents, contents_of
from xl_annual.workbook.drawing import template
from xl_annual.workbook.drawing.preset_sheet import preset_rows
from xl_annual.workbook.drawing.sight import Sight
from xl_annual.workbook.drawing.template import write_contents, write_inputs, write_template
from xl_annual.workbook.names.topics import FIRST_SETTINGS, TOPICS


def new(tmp_path, **options):
    write_template(tmp_path / "year.xlsx", year=2027, **options)
    return inputs_of(tmp_path / "year.xlsx")


def states(book):
    start = book["Start"]
    return start["A2"].value, [start.cell(row, 3).value for row in range(4, 12)], bool(start["A12"].value)


def test_a_blank_workbook_shows_only_what_every_firm_needs(tmp_path):
    book = new(tmp_path)
    assert tabs(book) == ["Start", "Settings", "Staff", "Demand"]
    assert columns_in_sight(book["Staff"]) == ["Employee", "Annual hours"]
    assert settings_in_sight(book) == list(FIRST_SETTINGS)


def test_no_preset_shows_more_than_six_tabs(monkeypatch):
    drawn: list[Contents] = []
    monkeypatch.setattr(template, "write_contents", lambda path, contents, title: drawn.append(contents))
    for key in PRESETS:
        write_template(None, preset=key)
        sight = Sight(drawn[-1])
        assert len(["Start", "Preset", "Settings", *filter(sight.has_table, names.TABLES.values())]) <= 6, key
        left = [names.SETTINGS[name] for name in PRESETS[key].left_to_you if name in names.SETTINGS]
        assert all(map(sight.has_setting, left)), key


def test_topics_bring_their_own_things_and_no_others(tmp_path):
    book = new(tmp_path, topics=["part-timers", "Closures", "tasks"])
    assert tabs(book) == ["Start", "Settings", "Staff", "Closures", "Tasks", "Skills", "Demand"]
    own = ["Min weekly hours", "Max weekly hours", "FTE", "Working days"]
    assert columns_in_sight(book["Staff"]) == ["Employee", "Category", "Annual hours", *own]
    assert {*settings_in_sight(book)} ^ {*FIRST_SETTINGS} == {"WorkingDays", "PenaltyWeight", "TempCost"}


def test_everything_leaves_out_nothing_that_can_be_typed():
    sight = Sight(replace(contents_of(builders.problem()), asked=[TOPICS["everything"]]))
    assert [n for n, t in names.TABLES.items() if not sight.has_table(t)] == ["PlannedDays", "PlannedCredits"]
    lists = [table for table in names.TABLES.values() if table.shape == "list"]
    assert all(sight.has_column(table, column) for table in lists for column in table.columns)
    assert all(map(sight.has_setting, names.SETTINGS.values()))


def test_what_holds_something_is_in_sight_and_a_previous_plan_brings_replanning(tmp_path):
    problem = builders.problem(staff=[builders.employee(1, 160, carried_over=2)], max_weekly_jump=5)
    write_inputs(tmp_path / "year.xlsx", builders.revised(problem, [40] * 4))
    book = inputs_of(tmp_path / "year.xlsx")
    assert tabs(book)[2:] == ["Staff", "Leave", "Tasks", "Skills", "Demand", "Previous plan", "Actuals"]
    assert columns_in_sight(book["Staff"]) == ["Employee", "Category", "Annual hours", "Carried over"]
    assert {"MaxWeeklyJump", "LastWorkedWeek", "MaxMeanChange"} <= {*settings_in_sight(book)}


@needs_office
def test_start_is_right_when_it_is_made_and_follows_what_is_typed(tmp_path):
    write_template(tmp_path / "year.xlsx", year=2027, preset="france")
    book = sheets_of(tmp_path / "year.xlsx", {"Start", "Settings", "Staff", "Demand"}.__contains__)
    made = ["Missing"] * 3 + ["Done", "Done", "Missing", "Advised", "Advised"]
    cached = states(sheets_of(tmp_path / "year.xlsx", "Start".__eq__, data_only=True))
    assert cached == ("Still missing before you can plan: 4", made, False)
    book.save(tmp_path / "blank.xlsx")  # with no values, so that all are worked out
    fill_in(book, "france")
    book.save(tmp_path / "ready.xlsx")
    book["Demand"]["D20"], book["Demand"]["E5"], book["Demand"]["E6"] = None, "Repairs", 10
    cell_of(book, "FullTimeHours").value = cell_of(book, "OvertimeCost").value = None
    cell_of(book, "MaxOvertimeHours").value = None
    book.save(tmp_path / "gaps.xlsx")
    files = ("blank.xlsx", "ready.xlsx", "gaps.xlsx")
    convert([tmp_path / file for file in files], "xlsx", tmp_path / "out")
    blank, ready, gaps = (
        states(openpyxl.load_workbook(tmp_path / "out" / file, data_only=True, read_only=True))
        for file in files
    )
    assert blank == cached
    assert ready == ("Nothing is missing. Click Plan.", ["Done"] * 8, False)
    left = ["Done", "Missing", "Done", "Done", "Missing", "Not needed", "Done", "Done"]
    assert gaps == ("Still missing before you can plan: 3", left, True)


def test_the_preset_sheet_keeps_its_look_in_another_language(tmp_path):
    with speaking("fr"):
        rows = preset_rows(PRESETS["fr-hotels"], 2027)
    looks = []
    for code in ("fr", "de"):
        write_contents(tmp_path / "year.xlsx", contents_of(builders.problem(language=code), rows))
        book = sheets_of(tmp_path / "year.xlsx", {"Préréglage", "Voreinstellung"}.__contains__)
        looks.append([(c.value, c.font.b, c.fill.fgColor.rgb) for c in book.worksheets[1]["A"]])
    assert looks[0] == looks[1] and sum(bold for _, bold, _ in looks[0]) == 8


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_presets_rows_still_name_its_agreements_and_can_head_an_axis(code):
    with speaking(code):
        for preset in PRESETS.values():
            agreements = {row.cells["Agreement"] for row in preset.rows if row.table == "Agreements"}
            assert {row.cells.get("Applies to") for row in preset.rows} <= {None, *agreements}
            assert not any(":" in tr(row.name) for row in preset.rows)
