"""Three teams on weeks of 32, 40 or 48 hours live through a year, in which one member is sick for a month."""

from dataclasses import replace
from datetime import date

import numpy as np
from pytest import approx

from tests import notices
from tests.builders import employee, leave, problem
from tests.rules.worked import table, timetables
from xl_annual.domain.adoption import adopted
from xl_annual.domain.problem import Closure, Task
from xl_annual.report import tables
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.drawing.results.notices import write_notices

WEEKS = np.arange(52)
FTE = np.array([1, 1, 0.8] * 3)
SHUT = np.isin(WEEKS + 1, [31, 32, 33, 34, 52])
SICK = leave(1, date(2027, 3, 3), date(2027, 4, 2), "sickness")  # from the Wednesday of week 9


def demand(peak):
    return np.round(FTE.sum() * 39 * (1 + 0.15 * np.cos(2 * np.pi * (WEEKS - peak) / 52))) * ~SHUT


def test_team_mates_share_a_timetable_and_each_has_their_own_balance_and_notice(tmp_path):
    case = problem(
        demand(10),
        staff=[employee(i + 1, 1880 * fte, fte=fte, team=f"Team {i // 3 + 1}") for i, fte in enumerate(FTE)],
        tasks=[Task("Desk", 40, stock_cost=1, max_stock=300, subcontract_cost=30, max_subcontract_hours=20)],
        rule_rows=table("AllowedHours", *timetables(32, 40, 48))
        + table("WeekCounts", {"Above": 40, "Most": 12}),
        year_start=date(2027, 1, 4),
        min_weekly_hours=32,
        max_weekly_hours=48,
        max_overtime_hours=80,
        overtime_cost=18,
        frozen_weeks=2,
        cost_margin=0.05,
        target_gap=0.05,
    )
    case = replace(case, closures=(Closure(31, 34), Closure(52)))
    outcome, share = plan(case), np.tile(1.0 * ~SHUT, (len(FTE), 1))
    share[0, 8:13] = 0.4, 0, 0, 0, 0
    credited = np.r_[4.6 * 40, np.zeros(len(FTE) - 1)]

    for past in (9, 18, 27, 36, 45):
        before = tables.hours(outcome).to_numpy()
        case = replace(adopted(case, before), leave=(SICK,), demand=demand(10 if past < 18 else 40)[:, None])
        outcome = replan(case.with_settings(last_worked_week=past))
        hours, balances = outcome.hours, outcome.verdict.balances

        assert outcome.setbacks == () and outcome.verdict.breaches == ()
        for team in np.split(np.arange(len(FTE)), 3):
            assert hours[team] == approx(hours[team[1]] * FTE[team, None] * share[team])
            assert set(hours[team[1]]) <= {0, 32, 40, 48}
        assert hours[1:, : past + 2] == approx(np.nan_to_num(before[1:, : past + 2]))
        closing = hours.sum(axis=1) + credited - 1880 * FTE
        assert balances.credited == approx(credited) and balances.overtime == approx(closing.clip(0))
        assert (closing > -8 * FTE).all() and (closing <= 80 * FTE).all()
        assert tables.balances(outcome)[52].to_numpy() == approx(closing)

    assert closing[0] != approx(closing[1])
    for i, path in enumerate(write_notices(tmp_path, outcome)):
        after = [0 if row[-1] == "off" else row[-1] for row in notices.table(path, "Your weeks", "Hours")[1:]]
        figures, rounding = notices.balance(path), 1 / 120
        assert after == approx(hours[i].tolist(), abs=rounding)
        assert figures["Overtime"] == approx(max(closing[i], 0), abs=rounding)
        assert figures.get("Credited for absence", 0) == approx(credited[i], abs=rounding)
