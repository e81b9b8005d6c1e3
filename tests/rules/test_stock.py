"""Work done ahead, late or by a subcontractor, on cases that can be worked by hand.

One person works 40 hours in each of four weeks, unless a test frees them. Temps cost 2.
"""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from pytest import approx

import xl_annual
from benchmarks import textbook
from tests.builders import problem, revised
from tests.rules.worked import EVEN, assert_named_and_mended, judged
from tests.typed import Typed, only, said
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import ImpossibleError, InputError
from xl_annual.domain.money import hour_price
from xl_annual.domain.problem import Axis, Task
from xl_annual.domain.year import year_of
from xl_annual.next_year import next_year
from xl_annual.report.summary import summary, summary_lines
from xl_annual.stages.deals import question
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.drawing.results import layout, write_result
from xl_annual.workbook.reading import read_file

RISING, FALLING = [30, 30, 40, 60], [60, 40, 30, 30]


def firm(demand, *, low=40, high=40, temp_cost=2.0, **columns):
    tasks = [Task("Desk", temp_cost, **columns)]
    return problem(demand, tasks=tasks, min_weekly_hours=low, max_weekly_hours=high)


@pytest.mark.parametrize(
    ("demand", "columns", "cost", "levels"),
    [
        (RISING, {"stock_cost": 0.1}, 5, {"stock": [10, 20, 20, 0]}),
        (RISING, {"stock_cost": 0.1, "max_stock": 15}, 3.5 + 10, {"stock": [5, 15, 15, 0]}),
        (RISING, {"stock_cost": 0.1, "shelf_life": 0}, 40, {"stock": [0, 0, 0, 0]}),
        ([20, 0, 0, 130], {"stock_cost": 0.1, "shelf_life": 2}, 12 + 20, {"stock": [0, 40, 80, 0]}),
        (RISING, {"stock_cost": 0.9}, 18 + 20, {"stock": [0, 10, 10, 0]}),
        (FALLING, {"stock_cost": 0.1}, 40, {"temps": [20, 0, 0, 0]}),
        (FALLING, {"stock_cost": 0.1, "opening_stock": 15}, 10, {"temps": [5, 0, 0, 0]}),
        (EVEN, {"stock_cost": 0.1, "opening_stock": 100}, 8, {"idle": [40, 40, 20, 0]}),
        (EVEN, {"stock_cost": 0.1, "opening_stock": 100, "max_stock": 5}, 8, {"stock": [60, 20, 0, 0]}),
        (RISING, {"stock_cost": 3, "opening_stock": 500, "shelf_life": 1}, 40, {"idle": [40, 10, 0, 0]}),
        ([20, 20, 20, 50], {"stock_cost": 0}, 0, {"stock": [0, 0, 10, 0]}),
        (FALLING, {"delay_cost": 0.1}, 5, {"backlog": [20, 20, 10, 0]}),
        ([120, 10, 10, 20], {"delay_cost": 0.1, "max_delay": 1}, 3 + 100 - 18, {"backlog": [40, 10, 0, 0]}),
        (RISING, {"delay_cost": 0.1}, 40, {"backlog": [0, 0, 0, 0]}),
        ([30, 30, 40, 40], {"delay_cost": 0.1, "opening_backlog": 15}, 0.5, {"backlog": [5, 0, 0, 0]}),
        (RISING, {"subcontract_cost": 1.5, "max_subcontract_hours": 8}, 12 + 24, {"temps": [0, 0, 0, 12]}),
        (RISING, {"subcontract_cost": 3, "max_temp_hours": 5}, 10 + 45, {"subcontracted": [0, 0, 0, 15]}),
        (
            [40, 40, 40, 55],
            {"stock_cost": 0.1, "subcontract_cost": 1, "max_subcontract_hours": 5},
            15 + 1.5,
            {"subcontracted": [0, 5, 5, 5]},
        ),
    ],
)
def test_the_audit_the_model_and_the_textbook_find_the_cost_worked_by_hand(demand, columns, cost, levels):
    case = firm(demand, **columns)
    verdict, goal = judged(case, EVEN), plan(case).stage("least cost").goal
    assert verdict.breaches == ()
    assert [verdict.cost.total, goal.bound, textbook.least_cost(case).value] == approx([cost] * 3, abs=1e-4)
    for name, by_week in levels.items():
        assert getattr(verdict.coverage, name)[:, 0] == approx(by_week)


@pytest.mark.parametrize(
    ("demand", "columns", "short"),
    [
        (RISING, {"stock_cost": 0.1, "max_stock": 15}, (4,)),
        ([20, 40, 0, 100], {"stock_cost": 0.1, "shelf_life": 1}, (4,)),
        (FALLING, {"stock_cost": 0.1}, (1,)),
        ([100, 0, 40, 20], {"delay_cost": 0.1, "max_delay": 1}, (1,)),
        (RISING, {"delay_cost": 0}, (4,)),
        (RISING, {"subcontract_cost": 1, "max_subcontract_hours": 19}, (4,)),
    ],
)
def test_the_audit_catches_demand_that_is_out_of_reach(demand, columns, short):
    (breach,) = judged(firm(demand, temp_cost=None, **columns), EVEN).breaches
    assert (breach.rule, breach.weeks) == ("Demand", short)


@pytest.mark.parametrize(
    ("rule", "demand", "columns", "value"),
    [
        ("Max stock", RISING, {"stock_cost": 0.1, "max_stock": 15}, 20),
        ("Shelf life", [20, 40, 0, 100], {"stock_cost": 0.1, "shelf_life": 1}, 2),
        ("Max delay", [100, 0, 40, 20], {"delay_cost": 0.1, "max_delay": 1}, 2),
        ("Max subcontract hours", RISING, {"subcontract_cost": 1, "max_subcontract_hours": 5}, 20),
        ("Demand", EVEN, {"delay_cost": 0.1, "opening_backlog": 70}, 0),
    ],
)
def test_no_plan_is_explained_and_mended_by_the_least_change(rule, demand, columns, value):
    case = firm(demand, temp_cost=None, **columns)
    assert_named_and_mended(rule, case)
    with pytest.raises(ImpossibleError) as raised:
        plan(case)
    assert raised.value.reasons[0].edits[0].value == value


def test_the_rounding_cut_leaves_room_for_stock_and_subcontracting():
    for columns, cost in (({"stock_cost": 0.1}, 0.1), ({"subcontract_cost": 1}, 1)):
        case = firm([39.5, 40.5, 39.5, 40.5], low=20, high=50, **columns).with_settings(hours_step=1)
        goal = plan(case).stage("least cost").goal
        assert goal.bound <= goal.value == approx(cost)


def test_a_firm_that_pays_only_for_stock_counts_money_in_that():
    assert hour_price(firm(RISING, temp_cost=None, stock_cost=500, shelf_life=2)) == 1000


def test_a_replan_starts_from_the_opening_stock_when_the_open_weeks_do():
    case = revised(firm(RISING, stock_cost=0.1, opening_stock=20), EVEN, last_worked_week=1, frozen_weeks=1)
    outcome = replan(case)
    assert outcome.verdict.cost.total == approx(2)
    assert outcome.verdict.coverage.stock[:, 0] == approx([10, 20, 20, 0])
    assert "The stock is 20 hours when week 3 starts." in dict(summary_lines(outcome))["Stock"]
    assert summary(outcome)["cautions"] == []


def test_a_replan_warns_of_stock_that_was_built_and_not_typed():
    outcome = replan(revised(firm(RISING, stock_cost=0.1), EVEN, last_worked_week=2))
    assert outcome.verdict.cost.total == approx(40)
    (caution,) = summary(outcome)["cautions"]
    assert "it is blank, but the cheapest use of the hours would leave about 20 hours" in caution


def test_a_table_of_frozen_weeks_has_one_opening_week_and_its_deal_costs_the_same():
    case = firm([40, 20, 30, 80], low=20, high=50, stock_cost=0.1, opening_stock=5)
    axes = {
        "negotiation_rows": Axis("FrozenWeeks", (0, 2)),
        "negotiation_columns": Axis("MaxWeeklyChange", (None,)),
    }
    case = replace(revised(case, [40, 20, 50, 50], last_worked_week=1), **axes)
    outcome = negotiate(case, price_rules=False)
    assert [row[0].cost.value for row in outcome.table.cells] == approx([10 + 3] * 2)
    deal = replan(outcome.year.problem.with_settings(frozen_weeks=2))
    assert deal.verdict.cost.total == approx(13)
    assert "when that week starts" in dict(summary_lines(deal))["What is counted"]


def test_a_frozen_cell_that_builds_too_little_stock_says_so():
    case = firm([40, 20, 20, 80], low=20, high=50, temp_cost=None, stock_cost=0.1, opening_stock=30)
    case = replace(case, demand=np.array([[40.0], [50], [20], [80]]))
    axes = {
        "negotiation_rows": Axis("FrozenWeeks", (0, 2)),
        "negotiation_columns": Axis("MaxWeeklyChange", (None,)),
    }
    case = replace(revised(case, [70, 20, 20, 50], last_worked_week=1), **axes)
    case = replace(case, staff=(replace(case.staff[0], annual_hours=190),)).with_settings(
        unworked_hour_cost=1
    )
    free, frozen = (row[0] for row in negotiate(case, price_rules=False).table.cells)
    assert (free.status, frozen.status) == ("solved", "impossible")
    assert "too little stock" in frozen.reasons[0].message


def test_a_deal_is_not_found_again_under_other_stock():
    cases = (firm(RISING), firm(RISING, stock_cost=0.1), firm(RISING, stock_cost=0.1, opening_stock=1))
    assert len({question(year_of(case, replanning=False)) for case in cases}) == 3


def test_next_year_does_not_start_with_this_years_opening_stock():
    case = adopted(firm(RISING, stock_cost=0.1, opening_stock=20), np.array([EVEN], float))
    new = next_year(case)
    assert new.problem.tasks == (Task("Desk", 2.0, stock_cost=0.1),)
    assert any("no stock" in note for note in new.notes)


def test_results_show_each_way_and_add_up(tmp_path):
    case = firm(
        [55, 20, 40, 75], stock_cost=0.1, delay_cost=0.15, subcontract_cost=1, max_subcontract_hours=5
    )
    write_result(tmp_path / "result.xlsx", outcome := plan(case))
    book = openpyxl.load_workbook(tmp_path / "result.xlsx")
    header, *rows = book[layout.COVERAGE].iter_rows(min_row=7, values_only=True)
    by = dict(zip(header, map(np.array, zip(*rows, strict=True)), strict=True))
    given = by["Staff"] + by["Temps"] + by["Subcontracted"] + by["Shortage"] - by["Idle"]
    assert given == approx(by["Demand"] + np.diff(by["Stock"] - by["Backlog"], prepend=0))
    cost = summary(outcome)["cost"]
    assert [cost[key] for key in ("subcontracting", "holding_stock", "late_work", "total")] == approx(
        [20, 3.5, 1.5, 45]
    )
    lines = {s.tx.v: s.val.numRef.f for s in reversed(book[layout.CHARTS]._charts[1].series)}
    for name in ("Subcontracted", "Stock", "Backlog"):
        cells = book[layout.CHARTS][lines[name].split("!")[1].replace("$", "")]
        assert [cell.value for (cell,) in cells[:4]] == approx(by[name])
    assert dict(summary_lines(outcome))["Largest stock"] == "20 hours. At the end of week 3."
    assert read_file(tmp_path / "result.xlsx", "plan").problem.tasks == case.tasks


def test_the_api_takes_the_columns_and_shows_only_what_is_in_use(tmp_path):
    Typed().book.save(tmp_path / "typed.xlsx")
    tables, settings = xl_annual.read_inputs(tmp_path / "typed.xlsx")
    assert "Stock" not in xl_annual.plan(tables, settings).coverage
    tables["Tasks"]["Stock cost"] = 0.5
    assert {"Stock", "Backlog"} & set(xl_annual.plan(tables, settings).coverage) == {"Stock"}


def read(tmp_path, columns, typed=None, command="plan"):
    rows = ["Task", "Temp cost", *columns], ["Desk", 20, *columns.values()], ["Stock", 22]
    (typed or Typed()).table("Tasks", *rows).book.save(tmp_path / "typed.xlsx")
    return read_file(tmp_path / "typed.xlsx", command)


@pytest.mark.parametrize(
    ("columns", "cell", "phrase"),
    [
        ({"Max stock": 10}, "C2", "Fill in Stock cost"),
        ({"Shelf life": 2, "Stock cost": None}, "D2", "Fill in Stock cost"),
        ({"Max delay": 2, "Stock cost": 1}, "C2", "Fill in Delay cost"),
        ({"Max subcontract hours": 2}, "C2", "Fill in Subcontract cost"),
        ({"Stock cost": 1, "Shelf life": 1.5}, "D2", "whole"),
        ({"Stock cost": 1, "Opening stock": -5}, "D2", "Opening stock"),
    ],
)
def test_a_faulty_column_is_refused_at_its_cell(tmp_path, columns, cell, phrase):
    with pytest.raises(InputError) as raised:
        read(tmp_path, columns)
    only(raised.value.findings, f"Tasks!{cell}", phrase)


def test_opening_stock_is_questioned_where_it_is_too_much_or_out_of_date(tmp_path):
    readings = read(tmp_path, {"Stock cost": 1, "Opening stock": 100, "Shelf life": 2}).readings
    only(readings, "Tasks!D2", "19 hours would not be used")
    only(read(tmp_path, {"Stock cost": 1, "Opening stock": 9, "Max stock": 5}).readings, "Tasks!D2", "above")
    readings = read(tmp_path, {"Stock cost": 1, "Opening stock": 60}, Typed().ready(), "replan").readings
    said(readings, "Tasks!D2", "when week 3 starts", "it is 60 hours")
