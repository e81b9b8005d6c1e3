"""Real demand, against optima that were found independently. The cases are not part of the repository."""

import json
from pathlib import Path

import pytest

from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.reading import read_file

CASES = Path(__file__).parents[3] / "shared" / "cases"
pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not CASES.is_dir(), reason="the workbooks of ../shared/cases are absent"),
    pytest.mark.parametrize("case", ["hotel", "emergency", "experiment50"]),
]


def known(case):
    return json.loads((CASES / "known_values.json").read_text())[case]


def check(goal, truth):
    assert truth["at_least"] - 0.01 <= goal.value <= truth["at_least"] * 1.001
    assert goal.bound <= truth["reached"] + 0.01


def test_plan(case):
    outcome = plan(read_file(CASES / f"{case}_plan.xlsx", "plan").problem)
    check(outcome.stage("least cost").goal, known(case)["plan_cost"])


def test_replan(case):
    problem, truth = read_file(CASES / f"{case}_replan.xlsx", "replan").problem, known(case)
    outcome = replan(problem.with_settings(fairness_margin=0.05))
    check(outcome.stage("free").goal, truth["replan_cost_without_limits"])
    check(outcome.stage("limited").goal, truth["replan_cost_with_limits"])
    margin, fair = outcome.stage("cost margin"), outcome.stage("fair")
    assert margin.budget == pytest.approx(truth["weighted_change"]["cost_budget"], rel=1e-4)
    assert margin.change <= truth["weighted_change"]["at_least"] * 1.01
    assert fair.largest_burden <= margin.largest_burden
    assert fair.change <= margin.change * 1.05 + 1e-4
    assert fair.cost.total <= margin.budget + 1e-4


def test_negotiate(case):
    outcome = negotiate(read_file(CASES / f"{case}_replan.xlsx", "negotiate").problem, price_rules=False)
    costs = [[cell.cost.value for cell in row] for row in outcome.table.cells]
    assert all(list(line) == sorted(line) for line in (*costs, *zip(*costs, strict=True)))
    assert max(cell.cost.gap for row in outcome.table.cells for cell in row) <= 0.001
    changes = [point.change.value for point in outcome.curve]
    assert changes == sorted(changes, reverse=True)
