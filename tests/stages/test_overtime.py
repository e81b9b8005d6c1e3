import pytest

from tests import builders
from xl_annual.stages.planning import plan


def overtime(*staff, demand):
    return plan(builders.problem([demand] * 4, staff=staff, max_overtime_share=0.1)).verdict.balances.overtime


def test_equals_share_overtime_evenly():
    assert overtime(*(builders.employee(i) for i in (1, 2, 3)), demand=123) == pytest.approx([4, 4, 4])


def test_overtime_follows_the_size_of_the_contract():
    assert overtime(builders.employee(1, 160), builders.employee(2, 80), demand=63) == pytest.approx([8, 4])


def test_whoever_reaches_their_cap_leaves_the_rest_to_the_others():
    staff = builders.employee(1, max_overtime_hours=2), builders.employee(2), builders.employee(3)
    assert overtime(*staff, demand=123) == pytest.approx([2, 5, 5])


def test_whoever_has_no_room_in_their_weeks_gets_none():
    staff = builders.employee(1, max_weekly_hours=40), builders.employee(2), builders.employee(3)
    assert overtime(*staff, demand=123) == pytest.approx([0, 6, 6])


def test_sharing_never_costs_money():
    staff = builders.employee(1), builders.employee(2, overtime_cost=1.5)
    assert overtime(*staff, demand=82) == pytest.approx([8, 0])
