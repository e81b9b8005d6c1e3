"""Small problems for tests, with numbers that can be worked out by hand.

`problem()` is one person, "Example 01", who owes 160 hours over 4 weeks of 20 to 50, and one task with a
demand of 40 a week. Overtime costs 1 but none is allowed, temps cost 2, and every other rule is off.
"""

from dataclasses import replace

import numpy as np

from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings
from xl_annual.rules.together import tallies_of
from xl_annual.workbook.names import SETTINGS

CATEGORY = "Crew"
TASK = "Desk"


def name(number):
    return f"Example {number:02}"


def employee(number=1, annual_hours=160.0, category=CATEGORY, **own):
    return Employee(name(number), category, annual_hours, **own)


def leave(number, start, end=None, kind="holiday", hours=None):
    return Leave(name(number), start, start if end is None else end, kind, hours)


def problem(demand=(40, 40, 40, 40), *, staff=1, tasks=None, skills=None, leave=(), **settings):
    """`demand` is a figure for each week, or weeks by tasks. `staff` is employees, or a count of people who
    owe 40 hours for each week. Without `skills`, every category does every task. The rest are Settings."""
    demand = np.array(demand, dtype=float).reshape(len(demand), -1)
    if isinstance(staff, int):
        staff = [employee(i + 1, 40.0 * len(demand)) for i in range(staff)]
    if tasks is None:
        tasks = [Task(TASK if k == 0 else f"{TASK} {k + 1}", 2.0) for k in range(demand.shape[1])]
    if skills is None:
        categories = dict.fromkeys(person.category for person in staff)
        skills = [Skill(category, task.name, 1.0) for category in categories for task in tasks]
    assert settings.keys() <= {"rule_rows", *(spec.field for spec in SETTINGS.values())}
    usual = {"min_weekly_hours": 20.0, "max_weekly_hours": 50.0, "overtime_cost": 1.0}
    return Problem(
        settings=Settings(**usual | settings),
        staff=tuple(staff),
        tasks=tuple(tasks),
        skills=tuple(skills),
        demand=demand,
        leave=tuple(leave),
    )


def grid(rows):
    """Staff by weeks. A flat list is one person's row, and None is a blank."""
    return np.atleast_2d(np.array(rows, dtype=float))


def revised(base, previous_plan, *, demand=None, actuals=None, last_worked_week=0, **settings):
    """`base`, ready to replan. `actuals` may stop short of the year's end."""
    if actuals is not None:
        actuals = grid(actuals)
        actuals = np.pad(actuals, ((0, 0), (0, base.weeks - actuals.shape[1])), constant_values=np.nan)
    if demand is not None:
        base = replace(base, demand=np.array(demand, dtype=float).reshape(base.demand.shape))
    base = replace(base, previous_plan=grid(previous_plan), actuals=actuals)
    return base.with_settings(last_worked_week=last_worked_week, **settings)


def small_plan(**settings):
    """Four people in two categories, two tasks and 12 weeks, with every rule of hours in force."""
    wave = 1 + 0.3 * np.sin(np.arange(12) * np.pi / 6)
    rules = {
        "max_overtime_share": 0.05,
        "average_weeks": 4,
        "max_average_hours": 44.0,
        "strong_week_hours": 45.0,
        "max_strong_weeks": 2,
        "weak_week_hours": 28.0,
        "min_weak_weeks": 2,
    }
    return problem(
        np.round(np.outer(wave, [72, 66])),
        staff=[employee(i + 1, 400.0, "Front" if i < 2 else "Back") for i in range(4)],
        tasks=[Task("Desk", 1.5), Task("Stock", 1.5)],
        skills=[Skill("Front", "Desk", 1.0), Skill("Front", "Stock", 0.9, 2.0), Skill("Back", "Stock", 1.0)],
        leave=[leave(i + 1, 7 + i) for i in range(4)],
        **rules | settings,
    )


def small_previous_plan():
    """Hours that keep every rule of `small_plan`, with NaN in leave."""
    working = [38, 42, 44, 44, 40, 38, 34, 28, 28, 30, 34]
    return grid([[*working[: 6 + i], None, *working[6 + i :]] for i in range(4)])


def small_replan(**settings):
    """`small_plan` after two worked weeks, with its peak three weeks later, a table and a curve."""
    base = replace(
        small_plan(),
        negotiation_rows=Axis("MaxNewStrongWeeks", (None, 1, 0)),
        negotiation_columns=Axis("MaxWeeklyChange", (None, 10, 5, 0)),
        trade_off_margins=(0.0, 0.05, 0.2),
    )
    usual = {"last_worked_week": 2, "max_weekly_change": 10.0, "cost_margin": 0.05}
    return revised(base, small_previous_plan(), demand=np.roll(base.demand, 3, axis=0), **usual | settings)


def tally(outcome, heading):
    """Each person's figure under that heading of the People sheet."""
    return next(each.each for each in tallies_of(outcome.year, outcome.hours) if each.heading == heading)


def with_holidays_to_place():
    """Weeks 2 and 5 are the cheapest, and leave a cost of 20."""
    return problem([40, 0, 40, 40, 10, 40], staff=[employee(1)], holiday_days=10)
