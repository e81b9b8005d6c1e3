"""Real demand under each form, against optima that were found independently."""

import pytest

from tests.rules.worked import assert_known_cost, needs_cases


@needs_cases
@pytest.mark.parametrize(
    "case", ["bands", "tiers", "weekly_overtime", "account", "pool", "teams", "holidays"]
)
def test_a_plan_costs_what_is_known(case):
    assert_known_cost(case, "plan")
