"""Plans a year, then replans and adopts every four weeks while the year goes its own way."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from benchmarks.instances import instance
from tests.builders import employee
from xl_annual.audit import audit
from xl_annual.domain.adoption import adopted
from xl_annual.domain.problem import Leave
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

STEP = 0.25
SICK, LEAVER, JOINER = 0, 1, 4
SICK_WEEKS, SICK_HOURS = range(6, 15), 38.0
FIRST_WEEK, LAST_WEEK = 26, 44


def events(case, week, revised_demand):
    """What the analyst has learnt by the end of `week`."""
    if week == 4:
        sickness = Leave(case.staff[SICK].name, SICK_WEEKS[0], SICK_WEEKS[-1], "sick", SICK_HOURS)
        return replace(case, leave=(*case.leave, sickness))
    if week == 12:
        return replace(case, demand=revised_demand)
    if week == 20:
        staff = list(case.staff)
        staff[LEAVER] = replace(staff[LEAVER], last_week=LAST_WEEK, annual_hours=1480.0)
        return replace(case, staff=tuple(staff))
    if week == 24:
        joiner = employee(99, 1000.0, case.staff[LEAVER].category, first_week=FIRST_WEEK)
        grids = {
            name: getattr(case, name) for name in ("previous_plan", "planned_days", "first_plan", "actuals")
        }
        blank = np.full((1, case.weeks), np.nan)
        return replace(
            case, staff=(*case.staff, joiner), **{k: np.vstack([v, blank]) for k, v in grids.items()}
        )
    return case


@pytest.mark.long
def test_every_plan_is_sound_the_past_stands_and_the_balances_are_right():
    random, generated = np.random.default_rng(7), instance(4, 1, "one peak", 2)
    case = generated.problem.with_settings(
        year_start=date(2027, 1, 4),
        hours_step=STEP,
        unworked_hour_cost=4.0,
        frozen_weeks=1,
        max_new_strong_weeks=4,
        cost_margin=0.02,
        fairness_margin=0.05,
        target_gap=0.05,
    )
    first = plan(case).hours
    case = replace(adopted(case, first), actuals=np.full(first.shape, np.nan))

    for week in range(4, 52, 4):
        lately = slice(week - 4, week)
        actuals, planned = case.actuals.copy(), case.previous_plan[:, lately]
        actuals[:, lately] = np.round(planned + random.uniform(-1.5, 1, planned.shape), 1) * (planned > 0)
        case = events(replace(case, actuals=actuals), week, generated.revised_demand)
        case = case.with_settings(last_worked_week=week)
        outcome = replan(case)
        hours = outcome.hours

        assert audit(outcome.year, hours).passed
        assert np.array_equal(hours[:, :week], np.nan_to_num(case.actuals[:, :week]))
        assert np.array_equal(hours[:, week], np.nan_to_num(case.previous_plan[:, week]))
        assert hours[:, week + 1 :] / STEP == approx(np.round(hours[:, week + 1 :] / STEP), abs=1e-6)
        assert not hours[SICK, SICK_WEEKS[0] - 1 : SICK_WEEKS[-1]].any()
        assert_balances(case, outcome)
        case = adopted(case, hours)

    assert np.array_equal(case.first_plan[:JOINER], first)
    assert not hours[LEAVER, LAST_WEEK:].any()
    assert not hours[JOINER, : FIRST_WEEK - 1].any()
    assert hours[JOINER, FIRST_WEEK - 1 :].all()


def assert_balances(case, outcome):
    balances, contracts = outcome.verdict.balances, np.array([e.annual_hours for e in case.staff])
    credited = np.zeros(len(contracts))
    credited[SICK] = len(SICK_WEEKS) * SICK_HOURS
    over = outcome.hours.sum(axis=1) + credited - contracts
    assert balances.credited == approx(credited)
    assert balances.worked == approx(np.nansum(case.actuals, axis=1))
    assert balances.worked + balances.remaining == approx(outcome.hours.sum(axis=1))
    assert balances.overtime == approx(np.maximum(over, 0), abs=1e-5)
    assert balances.unworked == approx(STEP * np.floor(np.maximum(-over, 0) / STEP + 1e-6), abs=1e-5)
    beyond_cap = {b.employee for b in outcome.verdict.breaches if b.rule == "MaxOvertimeShare"}
    for person, hours_over in zip(case.staff, over, strict=True):
        assert hours_over <= 0.05 * person.annual_hours + 1e-4 or person.name in beyond_cap
