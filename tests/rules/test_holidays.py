"""Holidays that are not booked. Each person owes 160 hours over 6 weeks of 20 to 50, and has two off."""

import itertools
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from benchmarks import textbook
from tests.builders import employee, leave, problem
from tests.rules.worked import MONDAY, judged, table
from tests.typed import ANA, BEN, Typed, day, only, said
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import ImpossibleError, InputError
from xl_annual.domain.problem import Axis, Closure, Leave, Wish
from xl_annual.explanation.causes import applied
from xl_annual.next_year import next_year
from xl_annual.report import summary, tables
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.placing import MOST_WHOLE
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.reading import read_file

DIPS = [40, 0, 40, 40, 10, 40]


def firm(demand=DIPS, people=1, windows=(), wishes=(), **rest):
    rest = {"staff": [employee(i + 1) for i in range(people)], "holiday_days": 10} | rest
    rows = table("HolidayWindows", *windows) + rest.pop("rule_rows", ())
    wished = tuple(Wish(employee(who).name, first, last) for who, first, last in wishes)
    return replace(problem(demand, rule_rows=rows, **rest), holiday_wishes=wished)


def window(first, last, run=None, most=None):
    return {"From": first, "To": last, "Weeks in a row": run, "Most away": most}


def proposed(outcome):
    return [person["proposed"] for person in summary.summary(outcome)["holidays"]["people"]]


def with_weeks(case, *weeks):
    return replace(case, proposed=np.array([np.isin(np.arange(1, 7), own) for own in weeks]))


def published(case, **settings):
    return adopted(case, tables.hours(plan(case)).to_numpy()).with_settings(
        **{"last_worked_week": 0} | settings
    )


def test_the_cheapest_weeks_are_proposed_and_the_contract_stays():
    outcome = plan(firm())
    assert proposed(outcome) == [[2, 5]] and outcome.hours.tolist() == [[40, 0, 40, 40, 0, 40]]
    assert (outcome.stages[0].goal.value, outcome.stages[0].goal.bound) == approx((20, 20))


@pytest.mark.parametrize(
    ("more", "weeks", "odd_days"),
    [
        ({"leave": [leave(1, 1)]}, [2], 0),
        ({"leave": [leave(1, date(2027, 1, 4))]}, [2], 4),
        ({"leave": [leave(1, 1, kind="sickness")]}, [2, 5], 0),
        ({"leave": [leave(1, date(2027, 1, 4), kind="public holiday")]}, [2, 5], 0),
        ({"staff": [employee(1, 160, holiday_days=7)]}, [2], 2),
        ({"staff": [employee(1, 80, first_week=4)]}, [5], 0),
        ({"staff": [employee(1, 96, fte=0.6, working_days="Mon Tue Wed")]}, [2, 5], 0),
    ],
    ids=["booked", "one day booked", "sick", "public holiday", "own days", "joiner", "part-timer"],
)
def test_what_is_left_of_the_entitlement_is_placed(more, weeks, odd_days):
    (person,) = summary.summary(plan(firm(year_start=MONDAY, **more)))["holidays"]["people"]
    assert (person["proposed"], person["odd_days"]) == (weeks, odd_days)


def test_a_closure_uses_the_entitlement():
    assert proposed(plan(replace(firm(), closures=(Closure(6),)))) == [[2]]


@pytest.mark.parametrize(
    ("rule", "case", "kept", "broken"),
    [
        ("HolidayDays", firm(), [(2, 5)], [(2,)]),
        ("HolidayWindows", firm(windows=[window(3, 6, 2)]), [(4, 5)], [(2, 3)]),
        (
            "HolidayWindows",
            firm(people=2, windows=[window(1, 3, most=1)]),
            [(1, 5), (2, 5)],
            [(2, 5), (2, 6)],
        ),
    ],
    ids=["entitlement", "in a row", "most away"],
)
def test_each_rule_is_caught_alone(rule, case, kept, broken):
    def found(weeks):
        placed = with_weeks(case, *weeks)
        hours = ~placed.proposed * 160 / (~placed.proposed).sum(axis=1, keepdims=True)
        return {(breach.rule, breach.settled) for breach in judged(placed, hours).breaches}

    assert found(kept) == set() and found(broken) == {(rule, False)}


def test_a_window_is_kept_and_priced():
    outcome = plan(firm(windows=[window(3, 6, 2) | {"Name": "Summer"}]))
    (price,) = outcome.window_prices
    assert 5 in proposed(outcome)[0] and outcome.verdict.cost.total == approx(100)
    assert (price.window, price.amount, price.at_least, price.at_most) == ("Summer", *map(approx, [80] * 3))


def test_a_booked_week_starts_the_run():
    assert proposed(plan(firm(windows=[window(1, 6, 2)], leave=[leave(1, 6)]))) == [[5]]


def test_bookings_that_leave_no_room_for_the_run_are_reported():
    outcome = plan(firm(windows=[window(3, 6, 2)], leave=[leave(1, 1)]))
    (breach,) = outcome.verdict.breaches
    assert proposed(outcome) == [[5]] and breach.settled and "1 week, short of 2 in a row" in breach.message


def test_too_few_may_be_away_and_the_edit_mends_it():
    case = firm(people=5, windows=[window(1, 4, 2, 2)])
    with pytest.raises(ImpossibleError) as raised:
        plan(case)
    (reason,) = raised.value.reasons
    assert [edit.value for edit in reason.edits] == [3] and "Raise the Most away" in reason.remedy
    assert plan(applied(case, reason.edits)).year.problem.proposed[:, :4].sum(axis=0).max() == 3


def test_a_contract_that_no_longer_fits_beside_the_holiday_is_the_reason():
    with pytest.raises(ImpossibleError, match="4 working weeks of at most 50"):
        plan(firm(staff=[employee(1, 210)]))


@pytest.mark.parametrize(("margin", "weeks", "price"), [(0, [2, 5], 0), (59, [2, 5], 0), (70, [2, 3], 60)])
def test_a_wish_is_granted_within_the_margin(margin, weeks, price):
    outcome = plan(firm(wishes=[(1, 3, 3)], cost_margin_amount=margin))
    assert proposed(outcome) == [weeks] and outcome.stages[0].goal.value == approx(20)
    assert summary.summary(outcome)["holidays"]["price_of_wishes"] == approx(price)


def test_wishes_are_granted_evenly():
    case = firm([0] * 6, 2, [window(1, 6, most=1)], [(1, 1, 2), (2, 1, 2)])
    assert [len({1, 2} & set(weeks)) for weeks in proposed(plan(case))] == [1, 1]


def test_a_week_with_a_public_holiday_is_proposed_only_when_wished_for():
    feast = Leave(None, date(2027, 1, 12), date(2027, 1, 12), "public holiday")
    case = {"year_start": MONDAY, "leave": [feast]}
    assert 2 not in proposed(plan(firm(**case)))[0]
    (person,) = summary.summary(plan(firm(wishes=[(1, 2, 2)], **case)))["holidays"]["people"]
    assert (person["proposed"], person["odd_days"]) == ([2, 5], 1)


@pytest.mark.parametrize(
    "rules",
    [
        {"average_weeks": 3, "max_average_hours": 41, "leave_in_average": "skip"},
        {"average_weeks": 3, "max_average_hours": 38, "leave_in_average": "break"},
        {"average_weeks": 3, "max_average_hours": 32, "leave_in_average": "zero"},
        {"rule_rows": table("Averages", {"Weeks": 3, "Kind": "fixed", "Lowest": 38, "Highest": 42})},
        {"weak_week_hours": 30, "min_weak_weeks": 1, "strong_week_hours": 44, "max_strong_weeks": 1},
        {"max_weekly_jump": 3},
        {"max_balance_ahead": 4, "max_balance_behind": 4},
        {"max_flexible_weeks": 2},
    ],
    ids=lambda rules: next(iter(rules)) + str(rules.get("leave_in_average", "")),
)
def test_the_bound_holds_for_every_choice_of_weeks(rules):
    case = firm([50, 12, 48, 25, 5, 49], **rules)
    costs = []
    for weeks in itertools.combinations(range(1, 7), 2):
        booked = replace(case, leave=tuple(leave(1, week) for week in weeks))
        costs.append(textbook.least_cost(booked.with_settings(holiday_days=None), replanning=False))
    least, goal = min(each.value for each in costs if each.status == "solved"), plan(case).stages[0].goal
    assert goal.bound <= least + 1e-6 <= goal.value + 2e-6 <= 1.1 * least


def test_a_large_staff_is_placed_by_prices():
    people = MOST_WHOLE // 6 + 1
    outcome = plan(firm(np.array([40, 20, 40, 40, 15, 30]) * people, people, [window(2, 6, 2, people // 2)]))
    assert outcome.verdict.breaches == () and outcome.stages[0].goal.gap < 0.01


def test_team_mates_share_a_timetable_around_the_weeks_that_each_wished_for():
    staff = [replace(employee(i + 1), team="Red") for i in range(2)]
    timetables = table("AllowedHours", *({"From": hours} for hours in (32, 40, 48)))
    outcome = plan(firm([30] * 6, staff=staff, wishes=[(1, 1, 2), (2, 5, 6)], rule_rows=timetables))
    assert proposed(outcome) == [[1, 2], [5, 6]] and outcome.verdict.breaches == ()
    assert outcome.hours[0, 2:4].tolist() == outcome.hours[1, 2:4].tolist()


def test_a_replan_leaves_proposed_weeks_where_they_are():
    outcome = replan(replace(published(firm()), demand=np.array([[0.0], [40], [0], [40], [40], [40]])))
    assert proposed(outcome) == [[2, 5]]


def test_a_booking_releases_the_dearer_week_and_neither_move_counts():
    case = replace(published(firm(), max_weekly_change=0, max_changed_weeks=0), leave=(leave(1, 4),))
    outcome = replan(case)
    assert proposed(outcome) == [[2]] and outcome.hours.tolist() == [[40, 0, 40, 0, 40, 40]]
    assert outcome.verdict.changes.total == 0 and summary.summary(outcome)["forced_changes"] == 2


def test_a_cancelled_booking_is_not_taken_for_a_proposed_week():
    case = replace(published(firm(leave=[leave(1, 1)])), leave=(leave(1, 6),))
    assert proposed(replan(case)) == [[2]]


def test_a_past_proposed_week_was_taken_unless_it_was_worked():
    case = published(firm(), last_worked_week=2)
    assert proposed(replan(case)) == [[2, 5]]
    worked = replace(case, actuals=np.array([[40, 40, *[np.nan] * 4]]))
    (weeks,) = proposed(replan(worked))
    assert len(weeks) == 2 and 5 in weeks and 2 not in weeks


def test_a_plan_costs_no_more_than_its_cell_showed():
    axes = {
        "negotiation_rows": Axis("MaxWeeklyHours", (50, 40)),
        "negotiation_columns": Axis("MinWeeklyHours", (20,)),
    }
    outcome = negotiate(replace(firm([50, 10, 50, 30, 12, 30]), **axes), price_rules=False)
    tighter = replace(outcome.year.problem, proposed=None).with_settings(max_weekly_hours=40)
    assert plan(tighter).verdict.cost.total == approx(outcome.table.cells[1][0].cost.value)


def test_next_year_moves_the_windows_and_drops_the_wishes():
    summer = window(date(2027, 1, 11), date(2027, 2, 7), 1)
    new = next_year(published(firm(windows=[summer], wishes=[(1, 2, 2)], year_start=MONDAY))).problem
    assert new.settings.rule_rows[0]["From"] == date(2028, 1, 11) and new.holiday_wishes == ()


def read(typed, tmp_path, command="plan"):
    typed.book.save(tmp_path / "typed.xlsx")
    return read_file(tmp_path / "typed.xlsx", command)


def test_a_year_with_little_holiday_and_no_entitlement_gets_a_reading(tmp_path):
    typed = Typed(52).set(HolidayDays=None, MinWeeklyHours=0).leave([ANA, 30, 33], [BEN, 30, 32])
    said(read(typed, tmp_path).readings, "Settings!B3", "1 employee has under four weeks", "Set HolidayDays")
    assert not any("four weeks" in str(each) for each in read(typed.set(HolidayDays=25), tmp_path).readings)


@pytest.mark.parametrize(
    ("days", "row", "place", "words"),
    [
        (None, [2, 6, 2], "Settings!B4", "HolidayDays is blank"),
        (10, [6, 2, 2], "HolidayWindows!B2", "ends before it begins"),
        (
            10,
            [day(2), day(3, 5), 3],
            "HolidayWindows!C2",
            "3 weeks in a row do not fit in a window of 2 weeks",
        ),
        (10, [2, 6, None], "HolidayWindows!C2", "asks for nothing"),
    ],
)
def test_a_faulty_window_is_refused(tmp_path, days, row, place, words):
    typed = (
        Typed()
        .set(YearStart=MONDAY, HolidayDays=days)
        .table("HolidayWindows", ["From", "To", "Weeks in a row"], row)
    )
    with pytest.raises(InputError) as raised:
        read(typed, tmp_path)
    only(raised.value.findings, place, words)


def test_a_proposed_week_in_the_previous_plan_needs_no_leave(tmp_path):
    typed = (
        Typed().ready().set(HolidayDays=5).put("PreviousPlan", "B2", "off").put("PreviousPlan", "F3", "off")
    )
    assert read(typed.plan("Actuals", [ANA, "off"]), tmp_path, "replan").readings == ()
