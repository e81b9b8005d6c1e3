"""A January plan proposes everyone's holidays. Month by month, people then book other weeks."""

from dataclasses import replace
from datetime import date

import numpy as np
from pytest import approx

from tests.builders import employee, leave, problem
from tests.rules.worked import table
from xl_annual.domain.adoption import adopted
from xl_annual.report import holidays, tables
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

WEEKS, SIZES = np.arange(52), (1, 1, 0.8, 0.5)


def bookings(case, proposed, month):
    """Whoever has a proposed week in the coming month books a week after it instead, while there is one."""
    for i, weeks in enumerate(proposed):
        at_work = ~np.isnan(case.previous_plan[i]) & (month.start <= WEEKS)
        for _, other in zip(np.flatnonzero(weeks[month]), np.flatnonzero(at_work), strict=False):
            yield leave(i + 1, int(other) + 1)


def test_every_replan_exists_the_swaps_are_no_change_and_all_get_their_entitlement():
    case = problem(
        np.round(115 * (1 + 0.15 * np.cos(2 * np.pi * (WEEKS - 48) / 52))),
        staff=[employee(i + 1, 1645 * fte, fte=fte) for i, fte in enumerate(SIZES)],
        rule_rows=table("HolidayWindows", {"From": 18, "To": 44, "Weeks in a row": 2}),
        year_start=date(2027, 1, 4),
        holiday_days=25,
        hours_step=0.25,
        max_weekly_hours=44,
        max_overtime_hours=20,
        frozen_weeks=1,
        max_changed_weeks=0,
        target_gap=0.05,
    )
    outcome, swapped = plan(case), 0
    for past in range(0, 48, 4):
        before = outcome.year.problem.proposed
        case = adopted(case, tables.hours(outcome).to_numpy())
        # Any week may be released for a booking, so people book until the month has none left.
        new = tuple(bookings(case, before, slice(past + 1, past + 5)))
        case = replace(case, leave=(*case.leave, *new)).with_settings(last_worked_week=past)
        outcome = replan(case)
        after = outcome.year.problem.proposed

        assert outcome.verdict.changes.total == 0 and outcome.verdict.balances.unworked.sum() == 0
        assert not (after & ~before).any() and (before & ~after).sum() == len(new)
        assert (outcome.hours == 0).sum(axis=1).tolist() == [5] * len(SIZES)
        swapped += len(new)

    days = holidays.days(outcome.year)
    assert swapped >= 10
    assert days["Days booked"] + days["Days proposed"] == approx([25] * len(SIZES))
    assert outcome.hours.sum(axis=1) - outcome.verdict.balances.overtime == approx(1645 * np.array(SIZES))
