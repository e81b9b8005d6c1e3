"""A seeded sample of the thousand firms."""

import pytest

from benchmarks.firms import firm
from benchmarks.fleet import trial

pytestmark = pytest.mark.long


# In 712, the curve at no margin is a trifle dearer than the cell. In 796, presolve gives a false proof.
@pytest.mark.parametrize("seed", [4, 8, 9, 11, 13, 17, 18, 20, 21, 25, 27, 33, 40, 44, 52, 712, 796])
def test_a_firm_goes_through_plan_adopt_replan_and_negotiate(seed):
    record = trial(firm(seed), thorough=True)
    assert record.faults == []
    assert record.seconds.keys() >= {"plan", "replan", "negotiate"}
