"""What an analyst reads on the sheets of a firm that has agreements and tables of rules."""

from dataclasses import replace

import openpyxl
import pytest

from tests.stages.test_rule_table import LONG, SHOP, first, later
from xl_annual.cli.error_report import reason_lines
from xl_annual.domain.errors import Place
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.year import year_of
from xl_annual.report import listings
from xl_annual.report.summary import summary_lines
from xl_annual.rules.together import rules_in_force
from xl_annual.rules.week_counts.words import weeks_between
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.replanning import replan
from xl_annual.workbook.drawing.results import layout, marks, result_blocks, write_notices
from xl_annual.workbook.drawing.results.council import write_council_export

AXES = ("MaxWeeklyHours", (50,)), ("MinWeeklyHours", (20,))
SOON = RuleRow("Notice", 1, {"Within": 3, "Cost per added hour": 0.1})


@pytest.fixture(scope="module")
def replanned():
    rows = (LONG, SHOP.with_cells({"FrozenWeeks": 1}), SOON)
    return replan(later(*AXES).with_settings(rule_rows=rows))


def rows_of(outcome, sheet):
    return next(block.rows for block in result_blocks(outcome) if block.sheet == sheet)


def test_the_summary_gives_the_premium_and_an_agreements_longer_notice(replanned):
    lines = dict(summary_lines(replanned))
    assert lines["Notice"].startswith(f"{replanned.verdict.cost.charges['Notice']:.2f}. Part of")
    assert lines["Frozen for longer"].startswith("1 employee") and "week 2" in lines["Frozen for longer"]


def test_own_terms_are_counted_once_and_under_no_agreement():
    problem = first(*AXES)
    problem = replace(problem, staff=(problem.staff[0], replace(problem.staff[1], max_weekly_hours=48.0)))
    stated = rules_in_force(year_of(problem, replanning=False))
    assert [line for line in stated if "Own" in line[1]] == [
        ("Weekly range (own)", "Own terms apply to 1 employee.")
    ]


def test_a_count_of_none_has_no_sign():
    assert weeks_between(-0.0, "35", None) == "0 weeks above 35 hours"


def test_a_band_is_marked_and_counted_in_place_of_strong_weeks(replanned):
    rows = rows_of(replanned, layout.HOURS)
    people = [row for row in rows if str(row[1]).startswith("Example")]
    marked = [[letter == marks.STRONG for letter in row[0][1:-1]] for row in people]
    assert marked == (replanned.hours > 44).tolist() and any(map(any, marked))
    assert "band of long weeks" in str(rows) and "weak week" not in str(rows)
    sheet = str(rows_of(replanned, layout.PEOPLE)).lower()
    assert "weeks: long weeks" in sheet and "strong weeks" not in sheet
    assert "Strong weeks" in listings.people(replanned)


def test_a_notice_holds_no_money(replanned, tmp_path):
    text = str([list(openpyxl.load_workbook(f).active.values) for f in write_notices(tmp_path, replanned)])
    assert "short notice" in text and "premium" not in text


def test_every_column_of_the_councils_totals_has_its_look(tmp_path):
    problem = later(*AXES).with_settings(
        rule_rows=(LONG, SHOP, SOON), strong_week_hours=45, max_pool_hours=50
    )
    third = replace(problem.staff[1], name="Example 03")
    problem = replace(problem, staff=(*problem.staff, third), previous_plan=problem.previous_plan[[0, 1, 1]])
    write_council_export(tmp_path / "council.xlsx", replan(problem))
    sheet = openpyxl.load_workbook(tmp_path / "council.xlsx")["Categories"]
    (area,) = sheet.conditional_formatting
    assert 11 < sheet.max_column <= next(iter(area.sqref)).max_col


def test_a_first_plan_blames_the_rules_and_gives_a_share_in_percent():
    outcome = negotiate(
        first(("MaxWeeklyHours", (50, 30)), ("WeeklyCorridor", (0.2,)), max_weekly_hours=30.0)
    )
    assert "Why the rules allow no plan" in str(rows_of(outcome, layout.NOTES))
    lines = [row[1] for row in rows_of(outcome, layout.TABLE)]
    assert "Longest week (30 hours) with Corridor around the mean week (20%)" in lines
    assert "Whole cost" in lines and "Price" not in lines and "Corridor around the mean week →" in lines


def test_an_agreements_share_is_to_be_typed_with_its_sign():
    reason = Reason((), (), (), "", "", (Edit("Agreements", 0.42, 1, "WeeklyCorridor"),))
    line = reason_lines([reason], lambda _: Place("Agreements", "Z6"))[1]
    assert line.endswith("Agreements!Z6: set WeeklyCorridor of Agreements no. 1 to 42%")
