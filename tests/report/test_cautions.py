"""Money comes first, percentages need a base, and a wide gap is said before anything else."""

from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from tests import builders, outcomes
from xl_annual.domain.outcome import CurvePoint, Proven
from xl_annual.report.summary import summary, summary_lines
from xl_annual.workbook.drawing.results import layout, write_result


def priced(free, limited, **settings):
    stages = (outcomes.stage("free", *free), outcomes.stage("limited", *limited))
    return dict(summary_lines(outcomes.replanned(outcomes.revised(**settings), stages=stages)))


def test_a_price_is_money_then_money_for_each_employee_then_a_share():
    line = priced([200], [230])["What the limits cost"]
    assert line == "30.00 EUR. That is 15.00 EUR for each employee, or 15%."


@pytest.mark.parametrize("free", [0, 0.12, 2.5])
def test_a_negligible_cost_is_no_base(free):
    assert "%" not in priced([free], [free + 30])["What the limits cost"]


def test_the_wage_bill_is_the_base_where_it_is_set():
    assert "or 0.05% of the wage bill" in priced([0], [30], wage_bill=60_000)["What the limits cost"]


def test_a_gap_on_a_negligible_cost_is_given_in_money():
    assert "Proven within 0.40 EUR of the best" in priced([0.4, 0], [30])["Least cost with no limits"]


@pytest.mark.parametrize(("amount", "within"), [(None, 3), (1, 3), (20, 4)])
def test_of_a_budget_as_a_share_and_in_money_the_larger_holds(amount, within):
    outcome = outcomes.negotiated(outcomes.revised(negotiation_budget_amount=amount))
    assert sum(bool(cell["affordable"]) for cell in summary(outcome)["negotiation"]["cells"]) == within


def test_a_wide_gap_comes_first_with_what_to_do():
    label, text = next(iter(priced([200], [230, 210]).items()))
    assert label == "Not proven close to the best"
    assert "within the limits may be up to 20.00 EUR too high" in text and "TargetGap" in text
    assert "Not proven close to the best" not in priced([200], [230, 229.9])


def test_a_point_far_from_its_bound_is_neither_drawn_nor_quoted(tmp_path):
    curve = (
        CurvePoint(0.0, "solved", 105.0, Proven(900, 30)),
        CurvePoint(0.1, "solved", 115.0, Proven(10, 10)),
    )
    outcome = replace(outcomes.negotiated(), curve=curve)
    lines = dict(summary_lines(outcome))
    assert "not drawn at a margin of 0%" in lines["Not proven close to the best"]
    assert "900" not in " ".join(lines.values())

    write_result(tmp_path / "result.xlsx", outcome)
    sheet = openpyxl.load_workbook(tmp_path / "result.xlsx")[layout.CURVE]
    drawn = sheet[sheet._charts[0].series[0].yVal.numRef.f.split("!")[1].replace("$", "")]
    assert [cell.value for (cell,) in drawn[:2]] == [None, 10]


def test_the_table_gives_prices_in_money_and_for_each_employee(tmp_path):
    write_result(tmp_path / "result.xlsx", outcomes.negotiated())
    book = openpyxl.load_workbook(tmp_path / "result.xlsx")
    for name, expected in (("NegotiationPrices", [5, 20]), ("NegotiationPricesEach", [2.5, 10])):
        ((title, cells),) = book.defined_names[name].destinations
        assert [cell.value for cell in book[title][cells][2][1:]] == approx(expected)


def test_the_jump_rule_is_listed():
    outcome = outcomes.planned(builders.problem(max_weekly_jump=6))
    assert "at most 6 hours" in summary(outcome)["rules_in_force"]["Jumps"]
