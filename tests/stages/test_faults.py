"""Small workbooks with known right values. They are not in the repository; each kind has its own test."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.builders import tally
from xl_annual.domain.errors import InputError
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.reading import read_file

FAULTS = Path(__file__).parents[3] / "shared" / "faults"
pytestmark = pytest.mark.skipif(not FAULTS.is_dir(), reason="the workbooks of ../shared/faults are absent")


def run(command, file):
    outcome = command(read_file(FAULTS / f"{file}.xlsx", command.__name__).problem)
    assert outcome.setbacks == () and outcome.stopped is None
    return outcome


@pytest.mark.parametrize("file", ["large_rates", "large_rates_never_ends"])
def test_large_rates(file):
    outcome = run(replan, file)
    assert outcome.verdict.passed and not np.signbit(outcome.hours).any()


@pytest.mark.parametrize(
    ("command", "file", "stage", "cost"),
    [
        (replan, "hours_with_noise", "limited", 756.03),
        (plan, "small_staff_on_steps", "least cost", 689.15),
        (replan, "coarse_steps", "free", 3456),
        (negotiate, "coarse_steps", "free", 3456),
    ],
)
def test_costs(command, file, stage, cost):
    assert run(command, file).stage(stage).goal.value == approx(cost, abs=0.01)


def test_nothing_changed():
    assert run(replan, "nothing_changed").verdict.changes.total == 0


@pytest.mark.parametrize(
    ("file", "week"), [("sick_day_in_frozen_week", 2), ("training_day_with_no_change_allowed", 4)]
)
def test_a_lost_day(file, week):
    outcome = run(replan, file)
    balances = outcome.verdict.balances
    assert (outcome.hours[0, week - 1], balances.credited[0], balances.overtime[0]) == approx((28, 7, 0))
    assert outcome.verdict.changes.total == 0


def test_long_absence():
    assert run(replan, "away_for_the_rest_of_the_year").verdict.balances.unworked[0] == approx(20)
    assert tally(run(plan, "long_absence_and_weak_weeks"), "Weak weeks")[1] >= 3


def test_equals():
    smooth = run(plan, "equals_on_a_smooth_year").hours
    assert smooth.min() >= 28 - 1e-6 and smooth.max() <= 42 + 1e-6
    assert np.abs(np.diff(smooth)).max() <= 1 + 1e-6
    assert run(replan, "equals_share_overtime").verdict.balances.overtime == approx(12)
    assert np.ptp(run(plan, "equals_share_unworked_hours").hours.sum(axis=1)) < 1e-6
    assert np.ptp(run(plan, "temps_stay_flat").verdict.coverage.temps, axis=0) == approx(0, abs=1e-6)


def said(file, command="plan"):
    try:
        return " ".join(map(str, read_file(FAULTS / f"{file}.xlsx", command).readings))
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("file", "hours"),
    [
        ("weekend_worker_sick", 16),
        ("half_a_sick_day", 3.5),
        ("kind_under_another_header", 35),
        ("export_headers", 35),
    ],
)
def test_credits(file, hours):
    assert run(plan, file).verdict.balances.credited[0] == approx(hours)


def test_weeks_follow_the_calendar_and_the_contract():
    assert run(plan, "four_day_week").hours[0, 1] == run(plan, "weekend_worker_sick").hours[0, 1] == 0
    assert run(plan, "joins_on_a_friday").hours[0, 1] <= 9
    year = run(plan, "calendar_year").hours
    assert year.shape[1] == 53 and year[:, 0].max() <= 9
    assert run(plan, "closed_for_everyone").hours[:, 0] == approx([36, 36])
    assert run(plan, "refused_leave").hours[0, 1] > 0
    assert run(replan, "time_clock_rows").hours[0, 0] == approx(40)


def test_hours_due():
    changed = run(plan, "two_contracts").hours[0]
    assert changed.sum() == approx(210) and changed[4:].max() <= 22.5 + 1e-6
    assert run(plan, "carried_over").hours.sum(axis=1) == approx([268, 285])
    assert run(plan, "paid_time_off").hours[0].sum() == approx(245)


def test_questions():
    assert "covers none of the working days" in said("leave_on_no_working_day")
    assert "Is it the total?" in said("hours_are_the_total")
    assert "2: " in said("swapped_dates") and "swapped on import" in said("swapped_dates")


def test_files_that_other_readers_open():
    assert run(plan, "value_and_inline_string").verdict.cost.total == 0
    assert run(plan, "backslashes_in_the_archive").verdict.passed
    assert run(plan, "strict_duration").year.terms.annual_hours[0] == 276
