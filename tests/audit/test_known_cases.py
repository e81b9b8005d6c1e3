import json
from pathlib import Path

import pytest

from xl_annual.audit import audit
from xl_annual.domain.year import year_of
from xl_annual.workbook.reading import read_file

CASES = Path(__file__).parents[3] / "shared" / "cases"


@pytest.mark.skipif(not CASES.is_dir(), reason="../shared/cases is absent")
@pytest.mark.parametrize("case", ["hotel", "emergency", "experiment50"])
def test_doing_nothing_costs_what_is_known(case):
    known = json.loads((CASES / "known_values.json").read_text())[case]["replan_cost_of_previous_plan"]
    year = year_of(read_file(CASES / f"{case}_replan.xlsx", "replan").problem, replanning=True)
    verdict = audit(year, year.kept)
    assert verdict.cost.total == pytest.approx(known, abs=0.006)
    assert verdict.breaches == ()
