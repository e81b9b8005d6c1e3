"""What a manager and a works council see, and what they are spared."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests import builders, outcomes
from tests.peeking import sheets_of
from xl_annual.domain.outcome import CurvePoint
from xl_annual.languages import speaking
from xl_annual.report.groups import weekly_hours
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results import layout, marks, result_blocks, write_council_export


def block_of(outcome, sheet, **options):
    return next(block for block in result_blocks(outcome, **options) if block.sheet == sheet)


def text_of(block):
    return " ".join(cell for row in block.rows for cell in row[1:] if isinstance(cell, str))


def test_the_modellers_words_are_on_accuracy_alone():
    outcome = outcomes.replanned(outcomes.revised(penalty_weight=0.01))
    jargon = re.compile(r"\b(?:bound|gap|stage|burden|penalty)", re.I)
    for sheet in (layout.SUMMARY, layout.COSTS):
        assert jargon.findall(text_of(block_of(outcome, sheet))) == []
    assert len({word.lower() for word in jargon.findall(text_of(block_of(outcome, layout.ACCURACY)))}) == 5


def test_the_heat_map_has_plain_labels_and_marks_the_present_deal():
    block = block_of(outcomes.negotiated(outcomes.revised(max_weekly_change=5.0)), layout.TABLE)
    heat = block.names[layout.HEAT_MAP]
    rows = block.rows[heat.top - 4 : heat.bottom - 1]
    assert [row[1:4] for row in rows] == [
        ["Most new strong weeks →", "► no limit", "0 weeks"],
        ["Largest change in a week ↓", None, None],
        ["no limit", 0, 0.5],
        ["► 5 hours", 5, 20],
        ["0 hours", "impossible", "out of time"],
    ]
    meant = {letter: key for key, letter in marks.HEAT.items()}
    assert [meant[letter] for row in rows[2:4] for letter in row[0][1:]] == [
        (0, True, False, False),
        (0, True, True, False),
        (1, True, False, True),
        (4, False, False, False),
    ]


def test_a_present_deal_off_the_grid_is_said_to_be():
    text = text_of(block_of(outcomes.negotiated(outcomes.revised(max_weekly_change=7.0)), layout.TABLE))
    assert "not in this table: Largest change in a week (7 hours)" in text and marks.PRESENT not in text


def test_a_council_sees_no_defined_name(tmp_path):
    write_council_export(tmp_path / "council.xlsx", outcomes.negotiated())
    seen = " ".join(
        str(cell.value)
        for sheet in openpyxl.load_workbook(tmp_path / "council.xlsx")
        for row in sheet.iter_rows(min_col=2)
        if not sheet.row_dimensions[row[0].row].hidden
        for cell in row
    )
    assert "Most strong weeks" in seen and re.findall(r"\b(?:Max|Min)[A-Z]\w+", seen) == []


def test_programs_get_the_same_grids_in_german():
    def grids():
        block = result_blocks(outcomes.negotiated())[-2]
        areas = (block.names[name] for name in layout.DEAL_GRIDS)
        return [block.rows[a.top - block.clear.top : a.bottom - block.clear.top + 1] for a in areas]

    english = grids()
    with speaking("de"):
        assert grids() == english


def away(*leave):
    return outcomes.planned(builders.problem([100] * 4, staff=4, leave=leave))


def test_weeks_of_one_or_two_people_are_withheld_with_another_that_hides_their_sum():
    ((_, hours),) = weekly_hours(
        outcome := away(builders.leave(1, 2), builders.leave(2, 2), builders.leave(3, 4))
    )
    assert np.isnan(hours).tolist() == [False, True, False, True]
    assert hours[0] == pytest.approx(outcome.hours[:, 0].sum())


def test_the_council_gets_a_plans_weeks_in_its_language_and_no_chart_of_what_is_withheld(tmp_path):
    outcome = away(builders.leave(1, 2), builders.leave(2, 2), builders.leave(3, 4))
    problem = outcome.year.problem.with_settings(language="de")
    write_council_export(tmp_path / "c.xlsx", replace(outcome, year=replace(outcome.year, problem=problem)))
    book = openpyxl.load_workbook(tmp_path / "c.xlsx")
    for row in book["Stunden je Kategorie"]["C10:F11"]:
        assert [cell.value == "–" for cell in row] == [False, True, False, True]
    assert [cell.value is None for cell in book["Übersicht"]["G51:J51"][0]] == [False, True, False, True]


def test_a_curve_with_no_point_is_no_sheet(written):
    assert layout.CURVE not in written(outcomes.negotiated(curve=(CurvePoint(0.1, "not found"),)))


def test_weekly_charts_end_at_the_last_week(written, tmp_path, unzipped):
    book = written(outcomes.replanned(), data_only=True)
    for sheet in (book[layout.SUMMARY], book[layout.CHARTS]):
        for series in (series for chart in sheet._charts for series in chart.series):
            cells = sheet[series.cat.numRef.f.split("!")[1]]
            assert {cell.value for row in cells for cell in row} == set(range(1, 7))
    axes = re.findall("<c:dateAx>.*?</c:dateAx>", unzipped(tmp_path / "result.xlsx"))
    assert len(axes) == 3 and all('<c:auto val="0"/>' in axis for axis in axes)


def test_the_column_that_every_page_repeats_cuts_nothing():
    problem = outcomes.renamed(outcomes.revised(), ["Example 01", "見本" * 12])
    block = block_of(outcomes.replanned(problem), layout.BALANCES)
    assert [row[1] for row in block.rows[:4]] == [None] * 4 and block.widths[0][2] > 48


@pytest.mark.parametrize("version", [2, 4])
def test_an_older_workbook_gets_every_name_and_only_looks_that_it_has(version):
    path = Path(__file__).parents[3] / "formats" / f"format-{version}.xlsx"
    moved = (layout.SUMMARY, layout.COSTS, layout.TABLE, layout.PRICES)
    book = sheets_of(path, moved.__contains__)
    runs = (outcomes.replanned(), outcomes.negotiated())
    blocks = [block for outcome in runs for block in result_blocks(outcome, older=True)]
    assert {name for block in blocks for name in block.names} == set(names.RESULTS)
    for block in (block for block in blocks if block.sheet in moved):
        known = {r.formula[0][-3] for f in book[block.sheet].conditional_formatting for r in f.rules}
        assert set("".join(row[0] or "" for row in block.rows)) - {marks.NONE} <= known, block.sheet
        assert all(height for *_, height in block.heights)
    said = " ".join(map(text_of, blocks))
    assert all(proof in said for proof in ("Largest burden", "at least 24.00 EUR", "at least 99.00 EUR"))
