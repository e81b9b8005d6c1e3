"""The negotiation table over rules, prices and notice, with and without a previous plan."""

import json
import zipfile
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from tests import builders
from xl_annual.domain.problem import Axis, Task
from xl_annual.domain.settings import RuleRow
from xl_annual.report.summary import summary, summary_lines
from xl_annual.stages.axes import lever_of, levers, set_to
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.drawing.results import result_blocks
from xl_annual.workbook.drawing.results.council import write_council_export
from xl_annual.workbook.names.plans import AXIS_SETTINGS

DEMAND = (104, 100, 60, 56, 98, 70)
LONG = RuleRow("WeekCounts", 1, {"Name": "Long weeks", "Above": 44.0, "Most": 1})
SHOP = RuleRow("Agreements", 1, {"Agreement": "Shop", "MaxWeeklyHours": 46.0})


def first(rows, columns, rule_rows=(LONG, SHOP), **settings):
    staff = [builders.employee(1, 240.0, agreement=rule_rows[1]["Agreement"]), builders.employee(2, 240.0)]
    base = builders.problem(DEMAND, staff=staff, rule_rows=rule_rows, **settings)
    return replace(base, negotiation_rows=Axis(*rows), negotiation_columns=Axis(*columns))


def later(rows, columns, **settings):
    return builders.revised(first(rows, columns), [[40] * 6] * 2, last_worked_week=1, **settings)


def costs(outcome):
    return np.array([[c.cost.value if c.cost else np.inf for c in row] for row in outcome.table.cells])


def at(problem, row, column):
    axes = problem.negotiation_rows, problem.negotiation_columns
    return set_to(problem, [lever_of(problem, axis) for axis in axes], (row, column))


def cells(outcome):
    table = outcome.table
    pairs = product(table.rows.values, table.columns.values)
    return zip(pairs, (cell for row in table.cells for cell in row), strict=True)


def test_the_workbook_offers_every_setting_with_a_direction():
    assert set(AXIS_SETTINGS) == {name for name, lever in levers(()) if lever.spec.eases}


# Each axis runs from its loosest value to its tightest.
@pytest.mark.parametrize(
    "problem",
    [
        first(("MinWeeklyHours", (20, 36)), ("Long weeks: Most", (None, 1, 0))),
        first(("MaxOvertimeShare", (0.05, 0.01, None)), ("Shop: MaxWeeklyHours", (None, 42)), hours_step=1.0),
        first(
            ("OvertimeCost", (0.5, 3)),
            ("UnworkedHourCost", (0, None)),
            max_overtime_hours=9.0,
            min_weekly_hours=38.0,
        ),
        later(("ChangeTolerance", (4, None)), ("MaxChangedWeeks", (2, 0))),
        later(("MaxWeeklyHours", (50, 42)), ("MaxWeeklyChange", (None, 3))),
        later(("Shop: MaxWeeklyChange", (None, 2)), ("MaxWeeklyJump", (None, 4))),
    ],
    ids=lambda problem: problem.negotiation_rows.limit,
)
def test_the_table_is_monotone_and_each_cell_is_a_run_of_its_own(problem):
    outcome = negotiate(problem, price_rules=False)
    table = costs(outcome)
    assert all((a <= b + 1e-6).all() for lines in (table, table.T) for a, b in pairwise(lines))
    assert table[0, 0] < table[-1, -1] < np.inf
    run, name = (replan, "limited") if outcome.year.replanning else (plan, "least cost")
    for pair, cell in cells(outcome):
        alone = run(at(problem, *pair)).stage(name).goal.value
        assert cell.cost.bound - 1e-6 <= alone == pytest.approx(cell.cost.value, abs=0.1)


def test_a_first_plan_has_signed_prices_and_no_curve():
    problem = first(("MaxWeeklyHours", (50, 42)), ("Long weeks: Most", (3, 1)), max_weekly_change=1.0)
    outcome = negotiate(replace(problem, trade_off_margins=(0.0,)))
    found = json.loads(json.dumps(summary(outcome)))
    prices = [cell["price"] for cell in found["negotiation"]["cells"]]
    assert prices[0] < 0 == prices[1] < prices[3] and not outcome.curve and outcome.keep is None
    assert (
        found["negotiation"]["compared_with"] == "least cost" and found["plan_cost"] == costs(outcome)[0, 1]
    )
    rules = {price.rule for price in outcome.rule_prices}
    assert {"Long weeks: Most", "Shop: MaxWeeklyHours"} <= rules and "MaxWeeklyChange" not in rules
    assert "Compared with the rules as set" in dict(summary_lines(outcome))["The cheapest pair"]


def test_a_minimum_above_the_maximum_is_impossible_and_so_may_the_rules_as_set_be():
    problem = first(("MinWeeklyHours", (20, 39)), ("MaxWeeklyHours", (50, 38)), max_weekly_hours=30.0)
    outcome = negotiate(problem)
    assert np.isfinite(costs(outcome)).tolist() == [[True, False], [True, False]]
    assert outcome.table.cells[1][1].reasons and outcome.reasons and not outcome.stages
    assert dict(summary_lines(outcome))["The rules as set"].startswith("impossible")
    assert "costs but no prices" in str(result_blocks(outcome))


def test_frozen_weeks_are_priced_on_one_basis_which_the_replan_of_a_deal_keeps():
    problem = later(("FrozenWeeks", (None, 1, 2)), ("MaxWeeklyChange", (None,)), frozen_weeks=1)
    outcome = negotiate(problem)
    assert "from week 2 on, frozen or not" in str(result_blocks(outcome))
    assert costs(outcome)[1, 0] == outcome.stage("free").goal.value > costs(outcome)[0, 0]
    for (pair, cell), frozen_temps in zip(cells(outcome), (0, 40, 40), strict=True):
        assert replan(at(problem, *pair)).verdict.cost.total + frozen_temps == pytest.approx(cell.cost.value)
        deal = replan(at(outcome.year.problem, *pair))
        assert deal.verdict.cost.total == pytest.approx(cell.cost.value)
        assert summary(deal)["first_open_week"] == 2 + (pair[0] or 0)


def test_freezing_a_week_whose_demand_cannot_be_covered_is_impossible():
    problem = later(("FrozenWeeks", (0, 1)), ("MaxWeeklyChange", (None,)))
    outcome = negotiate(replace(problem, tasks=(Task("Desk", 2.0, 15.0),)), price_rules=False)
    (open_,), (frozen,) = outcome.table.cells
    assert open_.cost and "cannot cover demand in week 2" in frozen.reasons[0].message


def test_a_cell_may_leave_hours_unworked_where_its_own_replan_would():
    problem = later(("MaxWeeklyHours", (50, 42)), ("MinWeeklyHours", (20,)))
    problem = replace(problem, actuals=builders.grid([[40, *[None] * 5], [20, *[None] * 5]]))
    outcome = negotiate(problem, price_rules=False)
    loose, tight = costs(outcome)[:, 0]
    assert loose <= tight == pytest.approx(replan(at(problem, 42, 20)).stage("limited").goal.value)


@pytest.mark.parametrize("whom", ["Zoe Quill", None])
def test_the_council_sees_no_name_in_a_row_or_an_agreement(tmp_path, whom):
    rows = (
        LONG.with_cells({"Name": "Quill's weeks", "Applies to": whom}),
        SHOP.with_cells({"Agreement": "Zoe", "MaxOvertimeShare": 0.02}),
    )
    problem = first(("Quill's weeks: Most", (1,)), ("Zoe: MaxWeeklyHours", (46,)), rows)
    problem = replace(problem, staff=(replace(problem.staff[0], name="Zoe Quill"), problem.staff[1]))
    outcome = negotiate(problem)
    write_council_export(tmp_path / "council.xlsx", outcome)
    with zipfile.ZipFile(tmp_path / "council.xlsx") as file:
        text = "".join(file.read(name).decode() for name in file.namelist())
    assert "Quill" not in text and "Zoe" not in text and "Kinds of week no. 1: Most" in text
    rule = "Zoe: Most overtime, as a share of the contract"
    assert [r[2:4] for b in result_blocks(outcome) for r in b.rows if r[1] == rule] == [["2%", "3%"]]


@pytest.mark.parametrize(
    ("make", "rows", "columns"),
    [
        (first, ("MaxCarryBehind", (8, None)), ("MaxBalanceAhead", (None, 5))),
        (first, ("MaxPoolHours", (None, 6)), ("WeeklyCorridor", (None, 0.1))),
        (first, ("Span: To", (50, 44, None)), ("Peak: Factor", (1, 3))),
        (later, ("Soon: Cost per added hour", (None, 1)), ("Soon: Most changed weeks", (None, 0))),
    ],
)
def test_any_family_gives_axes_and_a_blank_finds_its_own_end(make, rows, columns):
    own = {
        "Span": [
            RuleRow("AllowedHours", 1, {"Name": "Span", "From": 40.0, "To": 44.0}),
            RuleRow("AllowedHours", 2, {"From": 30.0, "To": 38.0}),
            RuleRow("OvertimeTiers", 1, {"Name": "Peak", "Per": "week", "Above": 46.0, "Factor": 1.0}),
        ],
        "Soon": [RuleRow("Notice", 1, {"Name": "Soon", "Within": 2, "Cost per removed hour": 0.1})],
    }.get(rows[0].partition(":")[0], [])
    problem = make(rows, columns).with_settings(rule_rows=(SHOP, *own), max_overtime_hours=8.0)
    outcome = negotiate(problem, price_rules=False)
    table = costs(outcome)
    assert all((a <= b + 1e-6).all() for lines in (table, table.T) for a, b in pairwise(lines))
    run, name = (replan, "limited") if outcome.year.replanning else (plan, "least cost")
    for pair, cell in cells(outcome):
        assert run(at(problem, *pair)).stage(name).goal.value == pytest.approx(cell.cost.value, abs=0.1)
