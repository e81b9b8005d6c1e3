"""Seeded small problems under each form of rule, and their comparison with the textbook model."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
from pytest import approx

from benchmarks import textbook, textbook_holidays
from benchmarks.textbook_model import Textbook
from tests.builders import employee, leave, name, problem, revised
from tests.random_problems import EXACT, pick, wavy_demand
from tests.rules.worked import table, with_rows
from xl_annual.domain.calendar import attendance, days_at_work
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.problem import LeaveKind, Task
from xl_annual.domain.year import year_of
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

NOISE = 2e-3
ADDED, REMOVED, WEEK, MONTH = (
    f"Cost per {each}" for each in ("added hour", "removed hour", "changed week", "changed month")
)
MOST = "Most changed weeks"


def whom(random):
    return {
        "Applies to": pick(random, [None] * 5 + ["Example 01", "Back", "North"]),
        "Scales with FTE": pick(random, [None] * 7 + [False]),
    }


def some(random, **choices):
    """At least one of these settings."""
    sure = pick(random, list(choices))
    return {k: pick(random, values) for k, values in choices.items() if k == sure or random.random() < 0.4}


def bands(random):
    rest = {"Then weeks": pick(random, [1, 2]), "Then up to": pick(random, [30, 35])}
    rows = [
        {"Above": pick(random, [38, 40.5]), "Most": pick(random, [0, 1, 2])},
        {"Above": 36, "Most in a row": pick(random, [1, 2])},
        {"Up to": pick(random, [28, 30.3]), "Fewest": pick(random, [1, 2, 3])},
        {"Up to": 31, pick(random, ["Most", "Most in a row"]): 1},
        {"Above": pick(random, [41, 44]), "Fewest": pick(random, [1, 2])},
        {"Above": 33, "Up to": 38, "Fewest": pick(random, [2, 3])},
        {"Above": 30, "Up to": 42, pick(random, ["Most", "Most in a row"]): pick(random, [1, 2])},
        {"Above": 37, "Most in a row": 2, "Then after": pick(random, [None, "any run"]), **rest},
    ]
    chosen = random.choice(len(rows), pick(random, [1, 2, 2, 3]), replace=False)
    return {"rule_rows": table("WeekCounts", *(rows[n] | whom(random) for n in chosen))}


def lists(random):
    spans = pick(
        random,
        [
            [(28, None), (35, None), (42, None)],
            [(24, None), (32, None), (35, None), (48, None)],
            [(0, None), (26, 44)],
            [(20, 30), (38.5, 46)],
            [(25.3, None), (33, 36), (44.4, None)],
        ],
    )
    scope = {"Applies to": whom(random)["Applies to"]}
    return {"rule_rows": table("AllowedHours", *({"From": a, "To": b} | scope for a, b in spans))}


def averages(random):
    def row():
        window = pick(
            random,
            [
                {"Weeks": pick(random, [2, 3, 4])},
                {"Weeks": pick(random, [5, 6]), "Short spans": True},
                {"Weeks": pick(random, [2, 3, 4]), "Kind": "fixed"},
                {"Kind": pick(random, ["month", "quarter"])},
            ],
        )
        bounds = [{"Highest": 37}, {"Highest": 39.5}, {"Lowest": 32}, {"Lowest": 30.5, "Highest": 38}]
        if "Weeks" in window:
            bounds.append({"Lowest total": 30 * window["Weeks"]})
        return window | pick(random, bounds) | whom(random)

    return {
        "rule_rows": table("Averages", *(row() for _ in range(pick(random, [1, 2])))),
        "leave_in_average": pick(random, ["skip", "break", "zero"]),
    }


def balance(random):
    rules = some(random, max_balance_ahead=[0, 5, 12.5], max_balance_behind=[2, 6, 14.5])
    if "max_balance_ahead" in rules:
        rules["balance_excess"] = pick(random, ["barred", "paid"])
    return rules | {"balance_checked_each": pick(random, ["week", "week", "month", "quarter"])}


def carry(random):
    rules = some(random, max_carry_ahead=[4, 10.5], max_carry_behind=[3, 8.5])
    return rules | ({"carry_cost": pick(random, [None, 0.4, 1.2])} if "max_carry_ahead" in rules else {})


def pools(random):
    rules = some(random, max_pool_hours=[5, 12, 20.5], max_flexible_weeks=[2, 3, 4])
    return rules | {"usual_week_hours": pick(random, [None, None, 35, 36.3])}


def corridor(random):
    return {"weekly_corridor": pick(random, [0.1, 0.2, 1 / 3])}


def tiers(random):
    first = pick(random, [38, 40.5])
    weekly = [("week", first, pick(random, [1, 1.25])), ("week", 44, 1.7)][: pick(random, [1, 2])]
    yearly = [("year", pick(random, [0, 3]), 1.3), ("year", 7.5, 2.1)]
    scope = {"Applies to": whom(random)["Applies to"]}
    rows = pick(random, [weekly, yearly, weekly + yearly])
    return {
        "rule_rows": table(
            "OvertimeTiers", *({"Per": p, "Above": a, "Factor": f} | scope for p, a, f in rows)
        ),
        "max_overtime_share": pick(random, [0.03, 0.1]),
    }


def agreements(random):
    choices = {
        "MaxWeeklyHours": [42, 45],
        "MinWeeklyHours": [25, 28],
        "MaxOvertimeShare": [0, 0.08],
        "OvertimeCost": [0.6, 1.4],
        "MaxBalanceAhead": [4, 9],
        "MaxCarryBehind": [5],
        "MaxPoolHours": [8, 15],
        "WeeklyCorridor": [0.15],
        "MaxWeeklyJump": [7],
        "FrozenWeeks": [1, 2],
        "MaxWeeklyChange": [4, 9],
    }
    shorthand = [
        {},
        {"StrongWeekHours": 40, "MaxStrongWeeks": 1},
        {"WeakWeekHours": 29, "MinWeakWeeks": 2},
        {"AverageWeeks": 3, "MaxAverageHours": 38},
    ]
    rows = [
        {"Agreement": name} | some(random, **choices) | pick(random, shorthand) for name in ("North", "South")
    ]
    return {"rule_rows": table("Agreements", *rows)}


def notice(random):
    def terms():
        cells = {ADDED: [0.3, 0.9], REMOVED: [0.2, 1.1], WEEK: [1.5, 6], MONTH: [4], MOST: [0, 1, 2]}
        return {ADDED: 0.1} | {
            c: pick(random, values) for c, values in cells.items() if random.random() < 0.35
        }

    further = [
        {"Within": 4} | terms(),
        {"Within": 2, "Applies to": "Back"} | terms(),
        {"Within": 3, "Added above": 38, ADDED: 0.5},
        {"Within": 5, "Published up to": 32} | terms(),
    ]
    return {
        "rule_rows": table("Notice", {"Within": 2} | terms(), *(r for r in further if random.random() < 0.5))
    }


FORMS = (bands, lists, averages, balance, carry, pools, corridor, tiers, agreements)


def with_a_new_contract(seed, case):
    """One person's FTE, category or agreement changes, on a Monday or in mid-week. Their pace is kept."""
    random = np.random.default_rng([seed, 10])
    i, week = int(random.integers(2)), int(random.integers(3, case.weeks - 2))
    day = case.settings.year_start + timedelta(7 * week + pick(random, [0, 0, 2, 3]))
    old, other = case.staff[i], case.staff[1 - i]
    changes = some(
        random,
        fte=[fte for fte in (1, 0.8, 0.6) if fte != (old.fte or 1)],
        category=[other.category],
        agreement=[other.agreement],
    )
    both = [
        replace(old, last_week=day - timedelta(1)),
        replace(old, first_week=day, carried_over=None, **changes),
    ]

    def staffed(contracts):
        return replace(
            case, staff=tuple(old.with_contracts(contracts) if e is old else e for e in case.staff)
        )

    present = attendance(staffed(both))
    weeks = present.mix[i] @ (present.share + present.absent)[i]
    pace = old.annual_hours / weeks.sum() / (old.fte or 1)
    return staffed(
        [
            replace(c, annual_hours=round(float(pace) * n * (c.fte or 1), 1))
            for c, n in zip(both, weeks.tolist(), strict=True)
        ]
    )


def drawn(seed, forms, step=None):
    """Two people who owe about 35 hours a week, with part time, a joiner, leave and part weeks at random."""
    random = np.random.default_rng([seed, 7])
    weeks, start = int(random.integers(6, 9)), date(2027, 3, 1) + timedelta(7 * int(random.integers(4)))
    span = pick(random, [{}, {}, {"first_week": 3}, {"last_week": weeks - 2}])
    staff = [
        employee(1, 0, "Front", agreement="North", carried_over=pick(random, [None, None, 3.5, -2])),
        employee(2, 0, "Back", agreement="South", fte=pick(random, [None, 0.8, 0.5]), **span),
    ]
    away = []
    for number in (1, 2):
        first = start + timedelta(7 * int(random.integers(weeks)))
        if days := pick(random, [0, 0, 1, 2, 5]):
            away.append(leave(number, first, first + timedelta(days - 1), pick(random, ["holiday", "sick"])))
    case = problem(
        [0] * weeks,
        staff=staff,
        tasks=[Task("Desk", 1.9)],
        leave=away,
        year_start=start,
        hours_step=step,
        min_weekly_hours=pick(random, [0, 20, 20]),
        max_weekly_hours=48,
        max_overtime_share=pick(random, [None, 0.03, 0.1]),
        unworked_hour_cost=pick(random, [None, None, 0.7]),
        target_gap=EXACT,
    )
    present = attendance(case)
    due = (present.share + present.absent).sum(axis=1) * [35, 35 * (staff[1].fte or 1)]
    due = np.round(due * pick(random, [1, 1, 1, 0.97, 1.02]), 1)
    case = replace(
        case,
        staff=tuple(replace(e, annual_hours=float(hours)) for e, hours in zip(staff, due, strict=True)),
        demand=wavy_demand(random, weeks, [due.sum() * pick(random, [0.95, 1.05])]),
    )
    for form in forms:
        rules = form(random)
        case = with_rows(case, rules.pop("rule_rows", ())).with_settings(**rules)
    if not case.settings.agreements:
        case = with_rows(case, table("Agreements", {"Agreement": "North"}, {"Agreement": "South"}))
    return case


def in_teams(seed, case):
    """Both are in one team, or each has a mate, whose days off may differ. There is mostly room for that."""
    random = np.random.default_rng([seed, 13])
    staff, away = [replace(e, team="Red") for e in case.staff], list(case.leave)
    if random.random() < 0.6:
        staff[1] = replace(staff[1], team=pick(random, ["Blue", None]))
        mate, fte = staff[0], pick(random, [1, 0.8, 0.5])
        staff.append(replace(mate, name=name(3), fte=fte, annual_hours=round(mate.annual_hours * fte, 2)))
        shift = timedelta(7 * pick(random, [0, 1, 2]))
        for own in (own for own in case.leave if own.employee == mate.name):
            moved = -shift if own.start - shift >= case.settings.year_start else timedelta(0)
            away.append(replace(own, employee=name(3), start=own.start + moved, end=own.end + moved))
    more = sum(e.annual_hours for e in staff) / sum(e.annual_hours for e in case.staff)
    room = pick(random, [{}, {"max_overtime_share": 0.1}, {"unworked_hour_cost": 0.7}])
    case = replace(case, staff=tuple(staff), leave=tuple(away), demand=np.round(case.demand * more, 1))
    return case.with_settings(**room)


def with_holidays(seed, case):
    """A week or two are still to be placed, perhaps in a window. The mean week stays about as it was."""
    random = np.random.default_rng([seed, 14])
    first, days = int(random.integers(1, 4)), pick(random, [[7, 7], [5, 10], [11, 0], [10, 7]])
    windows = [
        {},
        {"Weeks in a row": pick(random, [1, 2])},
        {"Most away": 1},
        {"Weeks in a row": 1, "Most away": 1},
    ]
    if window := pick(random, windows):
        scope = {"From": first, "To": first + 3, "Applies to": pick(random, [None, None, "Front"])}
        case = with_rows(case, table("HolidayWindows", window | scope))
    staff = [
        e.with_contracts([replace(c, holiday_days=days[i % 2]) for c in e.contracts])
        for i, e in enumerate(case.staff)
    ]
    case = replace(case, staff=tuple(staff))
    present = attendance(case)
    placed = [each.count for each in textbook_holidays.entitled(Textbook(year_of(case, replanning=False)))]
    left = 1 - placed / (present.share + present.absent).sum(axis=1)
    staff = [
        e.with_contracts([replace(c, annual_hours=round(c.annual_hours * part, 1)) for c in e.contracts])
        for e, part in zip(staff, left.tolist(), strict=True)
    ]
    return replace(case, staff=tuple(staff), demand=np.round(case.demand * left.mean(), 1))


def with_stock(seed, case):
    """Its one task may be done ahead, late or by a subcontractor. Temps may be few, or none."""
    random = np.random.default_rng([seed, 12])
    ways = some(
        random, stock_cost=[0, 0.1, 0.45], delay_cost=[0, 0.15, 0.6], subcontract_cost=[1.3, 1.9, 2.4]
    )
    further = {
        "stock_cost": {"max_stock": [0, 6, 15.5], "shelf_life": [0, 1, 2], "opening_stock": [4, 20.5, 150]},
        "delay_cost": {"max_delay": [0, 1, 2], "opening_backlog": [3, 12.5]},
        "subcontract_cost": {"max_subcontract_hours": [2.5, 8]},
    }
    for price in list(ways):
        ways |= {
            name: pick(random, values) for name, values in further[price].items() if random.random() < 0.5
        }
    temps = [{}, {}, {"max_temp_hours": 6}, {"temp_cost": None}, {"max_temp_hours": 3, "shortage_cost": 5}]
    return replace(case, tasks=(replace(case.tasks[0], **ways, **pick(random, temps)),))


def mixed(seed):
    random = np.random.default_rng([seed, 8])
    return [FORMS[n] for n in random.choice(len(FORMS), pick(random, [2, 3, 4]), replace=False)]


def weeks_later(seed, case, hours):
    """Demand has moved, and the past may have strayed from the plan."""
    random = np.random.default_rng([seed, 9])
    past = int(random.integers(1, case.weeks - 2))
    drift = np.round(random.normal(0, pick(random, [0, 1, 5]), hours.shape), 1)
    return revised(
        case,
        np.where(hours > 0, hours, 0),
        demand=wavy_demand(random, case.weeks, case.demand.sum(axis=0)),
        actuals=(hours + drift * (hours > 0)).clip(0)[:, :past],
        last_worked_week=past,
        frozen_weeks=pick(random, [0, 0, 1]),
        change_tolerance=pick(random, [0, 0, 1.5]),
        **pick(random, [{}, {}, {"max_weekly_change": 8}, {"max_changed_weeks": 3}]),
    )


def with_new_absence(seed, case):
    """For a replan: someone is away for days that the plan did not know of, and clocks may be inexact."""
    random = np.random.default_rng([seed, 11])
    first = case.settings.year_start + timedelta(int(random.integers(7 * case.weeks)))
    away = leave(pick(random, [1, 2]), first, first + timedelta(pick(random, [0, 2, 6, 11])), "away")
    kind = LeaveKind("away", pick(random, ["mean week", "as planned", "no credit"]))
    return replace(
        case, leave=(*case.leave, away), leave_kinds=(kind,), planned_days=days_at_work(case)
    ).with_settings(clock_tolerance=pick(random, [None, None, 0.5]))


def agreed(case):
    """The outcome, or None if there is no plan. Either way the textbook model must find the same."""
    replanning = case.previous_plan is not None
    exact = textbook.least_cost(case, replanning=replanning, gap=0)
    try:
        outcome = (replan if replanning else plan)(case)
    except ImpossibleError as error:
        assert exact.status == "impossible", f"no plan, but {exact.hours} costs {exact.value}"
        assert error.reasons
        return None
    if (shortfall := outcome.year.terms.shortfall).any():
        assert exact.status == "impossible", f"{shortfall} hours are let go, but {exact.hours} has them all"
        exact = textbook.least_cost(case, replanning=replanning, shortfall=shortfall + 1e-7, gap=0)
    goal = outcome.stage("limited" if replanning else "least cost").goal
    both = f"{goal.value} for\n{outcome.hours}\nagainst {exact.value} for\n{exact.hours}"
    assert goal.value == approx(exact.value, abs=NOISE), both
    assert goal.bound <= exact.value + NOISE, both
    assert outcome.verdict.cost.total == approx(exact.value, abs=NOISE), both
    assert outcome.verdict.passed
    assert outcome.setbacks == ()
    return outcome
