"""Seeded small problems, for comparing the engine with the textbook model and for fuzzing."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from tests.builders import employee, leave, problem, revised
from xl_annual.domain.calendar import attendance
from xl_annual.domain.problem import Employee, LeaveKind, Skill, Task

EXACT = 1e-7  # as TargetGap

LIMIT_VALUES = {
    "max_changed_weeks": [0, 2, 3, 5],
    "max_weekly_change": [0, 2, 5, 12],
    "max_mean_change": [0, 1, 3, 6],
    "max_weighted_mean_change": [0, 1.5, 4, 8],
    "max_window_mean_change": [0, 2, 4, 8],
    "max_new_strong_weeks": [0, 1],
}


def pick(random, values):
    return values[random.integers(len(values))]


def wavy_demand(random, weeks, totals):
    wave = 1 + 0.35 * np.cos(2 * np.pi * (np.arange(weeks) / weeks + random.random()))
    return np.round(np.outer(wave, totals) / weeks * random.uniform(0.9, 1.1, (weeks, len(totals))), 1)


def published(seed, *, weeks=9, people=3, overrides=False, **settings):
    """The experiment in miniature: every rule of hours is in force, and a plan exists."""
    random = np.random.default_rng([seed, weeks, people])
    staff = [employee(i + 1, 35.0 * (weeks - 1), ("Front", "Back")[i % 2]) for i in range(people)]
    if overrides:
        own = {"min_weekly_hours": 10, "max_weekly_hours": 32, "weak_week_hours": 15, "strong_week_hours": 27}
        staff[0] = replace(staff[0], annual_hours=21.0 * (weeks - 1), overtime_cost=0.5, **own)
        staff[1] = replace(staff[1], max_overtime_hours=3, overtime_cost=1.3)
    rules = {
        "max_overtime_share": 0.05,
        "average_weeks": 3,
        "max_average_hours": 42,
        "strong_week_hours": 43,
        "max_strong_weeks": 2,
        "weak_week_hours": 27,
        "min_weak_weeks": 2,
        "target_gap": EXACT,
    }
    totals = [sum(e.annual_hours for e in staff if e.category == j) for j in ("Front", "Back")]
    return problem(
        wavy_demand(random, weeks, totals),
        staff=staff,
        tasks=[Task("Desk", 1.5), Task("Stock", 1.8)],
        skills=[Skill("Front", "Desk", 1), Skill("Front", "Stock", 0.9, 5), Skill("Back", "Stock", 1)],
        leave=[leave(i + 1, int(random.integers(2, weeks))) for i in range(people)],
        **rules | settings,
    )


def real_year(seed):
    """A first plan with steps, part weeks, joiners, caps and so on, drawn at random. It may be impossible."""
    random = np.random.default_rng([seed, 1])
    weeks, people = int(random.integers(5, 11)), int(random.integers(2, 4))
    base = published(seed, weeks=weeks, people=people, overrides=random.random() < 0.3)
    start = date(2027, 1, 1) + timedelta(int(random.integers(7)))
    staff, away = list(base.staff), list(base.leave)
    if random.random() < 0.4:
        staff[-1] = replace(staff[-1], **pick(random, [{"first_week": 3}, {"last_week": weeks - 2}]))
    for i in range(people):
        if random.random() < 0.4:
            first = start + timedelta(int(random.integers(7 * weeks - 7)))
            away.append(leave(i + 1, first, first + timedelta(int(random.integers(5)))))
    stock = pick(
        random, [Task("Stock", 1.8)] * 3 + [Task("Stock", 1.8, 25), Task("Stock", 1.8, 4, 6), Task("Stock")]
    )
    case = replace(base, staff=tuple(staff), leave=tuple(away), tasks=(base.tasks[0], stock)).with_settings(
        year_start=start,
        hours_step=pick(random, [None, None, 0.25, 0.5, 1]),
        leave_in_average=pick(random, ["skip", "break", "zero"]),
        max_average_hours=pick(random, [37, 40, 42]),
        max_overtime_share=pick(random, [None, 0.02, 0.05]),
        unworked_hour_cost=pick(random, [None, None, 0.7]),
        min_weekly_hours=pick(random, [0, 20, 20, 22.3]),
        min_weak_weeks=pick(random, [0, 1, 2]),
        max_strong_weeks=pick(random, [0, 1, 2]),
        target_gap=0.001,
    )
    weekly = [(e.annual_hours / (weeks - 1)) * pick(random, [0.9, 1, 1, 1.03, 1.12]) for e in staff]
    contracts = np.round(weekly * attendance(case).share.sum(axis=1), 1)
    return replace(
        case, staff=tuple(replace(e, annual_hours=float(h)) for e, h in zip(staff, contracts, strict=True))
    )


def real_contracts(seed):
    """`real_year` on the calendar, with part time, own working days, balances and a change of contract."""
    random, case = np.random.default_rng([seed, 3]), real_year(seed)
    start = date(2027, 4, 26) + timedelta(int(random.integers(7)))
    end = date(2027, 4, 26) + timedelta(7 * case.weeks - 1 - int(random.integers(5)))

    def contract(person, first=None, last=None):
        return Employee(
            person.name,
            pick(random, [person.category] * 3 + ["Front", "Back"]),
            None,
            first_week=first,
            last_week=last,
            fte=pick(random, [None, None, 0.8, 24 / 35, 0.5]),
            working_days=pick(random, [None, "Mon Tue Thu Fri", "Tue Wed Thu Fri Sat"]),
            carried_over=None if first else pick(random, [None, 4.5, -3.2]),
        )

    change = start + timedelta(int(random.integers(8, 7 * case.weeks - 16)))
    first, *others = case.staff
    both = [contract(first, last=change - timedelta(pick(random, [1, 1, 6]))), contract(first, change)]
    case = replace(
        case,
        staff=(first.with_contracts(both), *map(contract, others)),
        leave=tuple(away for away in case.leave if isinstance(away.start, int)),
        leave_kinds=(LeaveKind("sick", pick(random, ["mean week", "as planned", "no credit"])),),
        demand=(0.7 * case.demand).round(1),
    )
    return case.with_settings(
        year_start=start,
        year_end=end,
        public_holidays=pick(random, [None, "FR"]),
        full_time_hours=pick(random, [28, 30, 32]) * (case.weeks - 2),
        max_weekly_jump=pick(random, [None, None, 9]),
        clock_tolerance=pick(random, [0, 0.5]),
    )


def real_replan(seed, case, hours):
    """`case` some weeks on: actuals that drift, perhaps sickness, new demand and some limits."""
    random = np.random.default_rng([seed, 2])
    past = int(random.integers(0, case.weeks - 2))
    actuals = np.round(hours + random.normal(0, pick(random, [0, 1, 6]), hours.shape) * (hours > 0), 2).clip(
        0
    )
    actuals[random.random(hours.shape) < 0.3] = np.nan
    if random.random() < 0.4:
        first = case.settings.year_start + timedelta(int(random.integers(7 * past, 7 * case.weeks - 7)))
        sick = leave(1, first, first + timedelta(int(random.integers(10))), "sick", pick(random, [None, 30]))
        case = replace(case, leave=(*case.leave, sick))
    limits = {field: pick(random, values) for field, values in LIMIT_VALUES.items() if random.random() < 0.25}
    if "max_window_mean_change" in limits:
        limits["change_window_weeks"] = pick(random, [2, 3])
    return revised(
        case,
        np.where(hours > 0, hours, pick(random, [0, np.nan])),
        demand=wavy_demand(random, case.weeks, case.demand.sum(axis=0)),
        actuals=actuals[:, :past],
        last_worked_week=past,
        frozen_weeks=pick(random, [0, 0, 1]),
        change_measure=pick(random, ["weeks", "hours", "weighted hours"]),
        increase_weight=pick(random, [0.7, 1, 1.5]),
        change_tolerance=pick(random, [0, 0, 1.5]),
        cost_margin=pick(random, [0, 0.05]),
        fairness_margin=pick(random, [None, 0.1]),
        hours_step=pick(random, [case.settings.hours_step] * 4 + [0.25]),
        **limits,
    )
