"""Organisations as the template has them. The cases are not part of the repository."""

from dataclasses import replace
from pathlib import Path

import pytest

from xl_annual.stages.negotiation import negotiate
from xl_annual.workbook.reading import read_file

CASE = Path(__file__).parents[3] / "shared" / "cases" / "field" / "emergency100_replan.xlsx"


@pytest.mark.long
@pytest.mark.skipif(not CASE.is_file(), reason="the workbooks of ../shared/cases are absent")
def test_a_margin_that_rounding_overruns_still_gives_a_point_near_its_bound():
    problem = read_file(CASE, "negotiate").problem
    problem = replace(problem, negotiation_rows=None, negotiation_columns=None, trade_off_margins=(0.01,))
    (point,) = negotiate(problem, price_rules=False).curve
    assert point.change.gap <= 0.02
