"""Whole commands, from workbook to workbook, with the real engine."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests import builders
from tests.peeking import sheets_of
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file
from xl_annual.workbook.reading.preset import read_preset
from xl_annual.workbook.reading.reader import open_directory
from xl_annual.workbook.reading.xlsx.file import open_file


def named(path, name):
    ((sheet, cells),) = sheets_of(path, lambda title: False).defined_names[name].destinations
    found = sheets_of(path, sheet.__eq__, data_only=True)[sheet][cells]
    return [[cell.value for cell in row] for row in found] if isinstance(found, tuple) else found.value


@pytest.mark.long
def test_demo_plans_replans_and_negotiates_the_example(cli):
    Path("xl-annual-demo").mkdir()
    ran = cli("demo")
    assert ran.status == 0, ran.err
    assert not list(Path("xl-annual-demo").iterdir())
    plan, replan, table = (
        Path("xl-annual-demo-2", f"example-{command}.xlsx") for command in ("plan", "replan", "negotiate")
    )
    assert all(str(file) in ran.out.split("Open these")[1] for file in (plan, replan, table))

    assert 0 < named(plan, "CostBound") <= named(plan, "PlanCost")
    free, limited, new, keep = (named(replan, f"{n}Cost") for n in ("Free", "Limited", "Plan", "Keep"))
    assert free < limited <= new < keep
    costs = np.array([row[1:] for row in named(table, "NegotiationCosts")[1:]], dtype=float)
    assert (np.diff(costs, axis=0) >= 0).all()
    assert (np.diff(costs, axis=1) >= 0).all()
    assert len(np.unique(costs.round(-2))) > 5, "the example should have prices worth talking about"


def test_the_result_goes_beside_the_input_under_a_new_name(cli, saved):
    # 160 contract hours against 170 of demand: temps do the other 10, at 2 each.
    year = saved(builders.problem([50, 50, 40, 30]))
    before = year.read_bytes()
    Path("year-plan.xlsx").write_text("older")
    ran = cli("plan", year, "--json")
    assert Path(ran.json["output"]) == year.with_name("year-plan-2.xlsx")
    assert named(ran.json["output"], "PlanCost") == pytest.approx(20)
    assert (year.read_bytes(), Path("year-plan.xlsx").read_text()) == (before, "older")
    assert "Reading the workbook" in ran.err


def test_replan_writes_notices_and_the_council_export(cli, saved):
    year = saved(builders.small_replan())
    ran = cli("replan", year, "-o", "new.xlsx", "--notices", "to/send", "--council", "council.xlsx", "--json")
    assert ran.status == 0, ran.err
    for key, ending in (("notices", "xlsx"), ("notice_pdfs", "pdf")):
        assert [*map(Path, ran.json[key])] == [Path(f"to/send/Example 0{n}.{ending}") for n in range(1, 5)]
    files = [*ran.json["notices"], *ran.json["notice_pdfs"], ran.json["notices_to_print"]]
    assert sorted(map(Path, files)) == sorted(Path("to/send").iterdir())
    assert "name no employer" in ran.json["warnings"][0]
    assert openpyxl.load_workbook("council.xlsx").sheetnames


def test_adoption_chains_replans_and_keeps_the_first_plan(cli, saved):
    cli("plan", saved(builders.problem([50, 40, 40, 30])), "-o", "plan.xlsx")
    assert cli("adopt", "plan.xlsx").status == 0
    spring = read_file(Path("plan-adopted.xlsx"), "check").problem
    assert spring.previous_plan.tolist() == spring.first_plan.tolist() == [[50, 40, 40, 30]]

    moved = builders.revised(spring, spring.previous_plan, demand=[50, 30, 35, 45], last_worked_week=1)
    cli("replan", saved(moved, "spring.xlsx"), "-o", "replan.xlsx")
    assert cli("adopt", "replan.xlsx", "-o", "summer.xlsx", "--json").json["breaches"] == []
    summer = read_file(Path("summer.xlsx"), "replan").problem
    assert summer.previous_plan == pytest.approx(np.array([[50, 30, 35, 45]]), abs=1e-3)
    assert summer.first_plan.tolist() == [[50, 40, 40, 30]]


def test_the_preset_sheet_lasts_through_a_plan_its_adoption_and_next_year(cli):
    cli("new", "blank.xlsx", "--preset", "france")
    preset = [row for row in openpyxl.load_workbook("blank.xlsx")["Préréglage"].values if any(row)]
    with open_file(Path("blank.xlsx")) as blank:
        write_inputs(Path("year.xlsx"), builders.problem(), read_preset(open_directory(blank)))
    cli("plan", "year.xlsx", "-o", "plan.xlsx")
    cli("adopt", "plan.xlsx", "-o", "spring.xlsx")
    cli("next-year", "spring.xlsx", "-o", "next.xlsx")
    for name in ("spring.xlsx", "next.xlsx"):
        assert [row for row in openpyxl.load_workbook(name)["Preset"].values if any(row)] == preset


def test_adopt_needs_a_result(cli, saved):
    ran = cli("adopt", saved(builders.problem()))
    assert ran.status == 2
    assert "PlanHours" in ran.err


def test_an_impossible_year_names_the_cells_that_mend_it(cli, saved):
    year = saved(builders.problem(staff=[builders.employee(1, 210.0)]))
    ran = cli("plan", year, "--json")
    assert (ran.status, ran.json["error"]) == (3, "impossible")
    assert list(Path().iterdir()) == [Path("year.xlsx")]

    book = openpyxl.load_workbook(year)
    for edit in (edit for reason in ran.json["reasons"] for edit in reason["edits"]):
        assert f"{edit['sheet']}!{edit['cell']}: set" in ran.err
        book[edit["sheet"]][edit["cell"]] = edit["value"]
    book.save("mended.xlsx")
    assert cli("plan", "mended.xlsx").status == 0


def test_a_result_that_is_open_elsewhere_is_saved_under_another_name(cli, saved):
    Path("out.xlsx").write_text("older")
    Path("~$out.xlsx").touch()
    ran = cli("plan", saved(builders.problem()), "-o", "out.xlsx")
    assert (ran.status, Path("out.xlsx").read_text()) == (0, "older")
    assert "saved as out-2.xlsx" in ran.err
    assert named("out-2.xlsx", "PlanCost") == 0
