"""Use selected cell, on a table of rules."""

from dataclasses import replace

import pytest

from tests import builders
from tests.excel.clicks import opened, press, solve_here, values
from tests.excel.test_buttons import read
from tests.stages.test_rule_table import first, later
from xl_annual.domain.year import year_of
from xl_annual.excel.live import problems_sheet
from xl_annual.stages.deals import agreed


@pytest.mark.parametrize(("row", "most"), [(1, None), (2, 0)])
def test_a_deal_goes_into_hidden_tables_and_the_plan_costs_what_it_showed(excel, tmp_path, row, most):
    problem = first(("Long weeks: Most", (None, 0)), ("Shop: MaxOvertimeShare", (0.02,)))
    book = opened(excel, tmp_path, problem)
    excel.cell(book, "WeekCounts").parent.sheet_state = "hidden"
    solve_here("table")
    excel.select(book, deal := excel.cell(book, "NegotiationCosts", row, 1))
    press("use_selected_cell")
    assert "2%. It was blank." in excel.alerts[-1] and "Click Plan" in excel.alerts[-1]
    now = read(book, "plan").problem
    assert now.settings.rows("WeekCounts")[0]["Most"] == most
    assert agreed(year_of(now, replanning=False)).total == pytest.approx(deal.value)
    solve_here("plan")
    assert excel.cell(book, "PlanCost").value == pytest.approx(deal.value, abs=0.01)


def test_a_deal_on_notice_and_a_row_that_has_gone(excel, tmp_path):
    book = opened(excel, tmp_path, later(("FrozenWeeks", (0, 2)), ("Long weeks: Most", (2,))))
    solve_here("table")
    excel.select(book, deal := excel.cell(book, "NegotiationCosts", 2, 1))
    name = next(c for row in excel.cell(book, "WeekCounts").parent for c in row if c.value == "Long weeks")
    name.value = "Other weeks"
    before = values(excel.books[book])
    press("use_selected_cell")
    assert "any more" in excel.alerts[-1] and values(excel.books[book]) == before
    name.value = "Long weeks"
    press("use_selected_cell")
    solve_here("replan")
    assert excel.cell(book, "FrozenWeeks").value == 2
    assert excel.cell(book, "LimitedCost").value == pytest.approx(deal.value)


def test_a_breach_links_to_its_row_or_its_agreement(excel, tmp_path):
    problem = later(("FrozenWeeks", (0,)), ("MaxWeeklyChange", (2,)))
    hours = builders.grid([[40, 47, 45, 36, 36, 36], [40] * 6])
    book = opened(excel, tmp_path, replace(problem, previous_plan=hours))
    press("check_inputs")
    links = str(values(excel.books[book], [problems_sheet.SHEET]).values())
    assert "Kinds of week!A6" in links and "Agreements!C6" in links
