"""The example and the public cases: as they are, as LibreOffice saves them, and as results."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests import builders, outcomes
from tests.office import convert
from tests.sameness import assert_same_problem
from tests.typed import ANA, Typed, only
from xl_annual.domain.errors import InputError
from xl_annual.workbook.drawing.results import write_result
from xl_annual.workbook.drawing.template import write_template
from xl_annual.workbook.reading import read_file

CASES = Path(__file__).parents[4] / "shared" / "cases"
NAMES = [f"{case}_{job}" for case in ("hotel", "emergency", "experiment50") for job in ("plan", "replan")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds the originals, and under `again` LibreOffice's copies."""
    folder = tmp_path_factory.mktemp("libreoffice")
    write_template(folder / "example.xlsx", example=True)
    typed = Typed().set(MaxWeeklyHours="=B1*2+8").set("0%", CostMargin="=1/20")
    typed.put("Staff", "C2", 1607 / 24, "[h]:mm").book.save(folder / "formulas.xlsx")
    typed.put("Demand", "B2", "=NA()").book.save(folder / "error.xlsx")
    for case in CASES.glob("*.xlsx"):
        shutil.copy(case, folder)
    convert(sorted(folder.glob("*.xlsx")), "xlsx", folder / "again")
    return folder


@pytest.mark.parametrize("name", ["example", *NAMES])
def test_libreoffice_changes_nothing_that_a_cost_depends_on(folder, name):
    if not (folder / f"{name}.xlsx").exists():
        pytest.skip("The public cases are not beside this checkout.")
    command = "plan" if name.endswith("_plan") else "negotiate"
    before, after = (read_file(place / f"{name}.xlsx", command) for place in (folder, folder / "again"))
    assert_same_problem(after.problem, before.problem)
    assert before.readings == after.readings
    assert all("planned like a full-timer" in reading.message for reading in before.readings)


def test_formulas_and_times_as_libreoffice_saves_them(folder):
    problem = read_file(folder / "again" / "formulas.xlsx", "plan").problem
    assert (problem.settings.max_weekly_hours, problem.settings.cost_margin) == (48, 0.05)
    assert (problem.staff[0].name, problem.staff[0].annual_hours) == (ANA, 1607)
    with pytest.raises(InputError) as error:
        read_file(folder / "again" / "error.xlsx", "plan")
    only(error.value.findings, "Demand!B2", "shows #N/A")


@pytest.mark.parametrize("name", NAMES)
def test_the_cases_are_read_as_openpyxl_reads_them(name):
    if not CASES.exists():
        pytest.skip("The public cases are not beside this checkout.")
    problem, book = (
        read_file(CASES / f"{name}.xlsx", "check").problem,
        openpyxl.load_workbook(CASES / f"{name}.xlsx"),
    )
    assert [(e.name, e.category, e.annual_hours) for e in problem.staff] == [
        r[:3] for r in book["Staff"].values
    ][1:]
    assert [(a.employee, a.start, a.end) for a in problem.leave] == list(book["Leave"].values)[1:]
    assert problem.demand.tolist() == [list(row[1:]) for row in book["Demand"].values][1:]
    if "PreviousPlan" in book:
        rows = [row[1:] for row in book["PreviousPlan"].values][1:]
        np.testing.assert_array_equal(problem.previous_plan, np.array(rows, dtype=float))


@pytest.mark.parametrize("command", ["plan", "replan", "negotiate"])
def test_a_result_runs_again_as_an_input(tmp_path, command):
    from xl_annual.stages.negotiation import negotiate
    from xl_annual.stages.planning import plan
    from xl_annual.stages.replanning import replan

    run = {"plan": plan, "replan": replan, "negotiate": negotiate}[command]
    problem = outcomes.renamed(builders.small_replan(), ["=1+1", "+34 600", "007", "3-4"])
    # The first person's leave has moved since the previous plan was made.
    problem = replace(problem, leave=(replace(problem.leave[0], start=8, end=8), *problem.leave[1:]))
    first = run(problem)
    write_result(tmp_path / "result.xlsx", first)
    inputs = read_file(tmp_path / "result.xlsx", command)
    assert_same_problem(inputs.problem, replace(problem, deals=first.year.problem.deals))
    assert run(inputs.problem).stages[0].goal == first.stages[0].goal
    if first.hours is not None:
        np.testing.assert_allclose(np.nan_to_num(inputs.plan_hours), first.hours, atol=1e-9)
