import numpy as np
import pytest
from pytest import approx

from benchmarks import textbook
from benchmarks.instances import DRAWS, SCENARIOS, instance
from tests.builders import problem, revised
from xl_annual.audit import audit
from xl_annual.domain.year import year_of


def test_the_experiment_has_675_instances_and_each_is_repeatable():
    assert len(SCENARIOS) * len(DRAWS) == 675
    first, again, other = (instance(25, 2, "flat", draw).problem for draw in (3, 3, 4))
    assert first.leave == again.leave != other.leave
    assert np.array_equal(first.demand, again.demand)


def test_staff_and_leave_are_as_published():
    case = instance(100, 1, "flat").problem
    year = year_of(case, replanning=False)
    away = year.attendance.share == 0
    assert np.bincount(year.terms.category[:, 0]).tolist() == [50, 30, 20]
    assert (away[:, 14:23].sum(axis=1) == 2).all()
    assert (away[:, 27:40].sum(axis=1) == 4).all()
    assert away.sum() == 100 * 6
    assert case.demand.sum(axis=0) == approx([50 * 1760, 30 * 1760, 20 * 1760])


@pytest.mark.parametrize(("shape", "peak"), [("one peak", 26), ("two peaks", 13)])
def test_the_revised_demand_peaks_four_weeks_later(shape, peak):
    generated = instance(50, 3, shape)
    later = generated.revised(np.zeros((50, 52)))
    wave = np.exp(2j * np.pi * np.arange(1, 53) * (1 if shape == "one peak" else 2) / 52)
    for case, week in ((generated.problem, peak), (later, peak + 4)):
        assert np.angle(case.demand.sum(axis=1) @ wave / wave[week - 1]) == approx(0, abs=0.05)
    assert year_of(later, replanning=True).closed_weeks == 8
    assert len(later.negotiation_rows.values) * len(later.negotiation_columns.values) == 48


def test_varied_staff_differ_and_still_have_a_plan():
    case = instance(6, 1, "flat", varied=True).problem
    assert len({employee.annual_hours for employee in case.staff}) == 6
    assert audit(year_of(case, replanning=False), textbook.least_cost(case, gap=1).hours).passed


def test_the_textbook_model_gives_the_answers_of_arithmetic():
    case = revised(problem([50, 30, 40, 40]), [40] * 4, max_weekly_change=4, cost_margin=0.5)
    values = {name: solved.value for name, solved in textbook.replan(case, gap=0).items()}
    # Moving 4 hours leaves 6 to temps at 2. Half as much again buys 3 more, so only 1 moves.
    assert values == approx({"free": 0, "limited": 12, "least change": 8, "cost margin": 2}, abs=1e-4)
