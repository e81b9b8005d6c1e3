import pytest

from benchmarks.instances import instance
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan


@pytest.mark.long
def test_the_last_cent_of_cost_does_not_multiply_the_change():
    # Here every good dive overruns stage 2's first cost by a hair.
    drawn = instance(25, 1, "one peak", 10)
    outcome = replan(drawn.revised(plan(drawn.problem).hours).with_settings(cost_margin=0))
    limited, final = outcome.stage("limited"), outcome.stage("cost margin")
    assert final.goal.gap < 0.1
    assert limited.goal.gap <= 0.001
    assert final.budget == pytest.approx(limited.cost.total)
    assert outcome.verdict.cost.total <= final.budget + 1e-4
