"""A made-up seaside hotel, twelve weeks into a year whose high season now looks later than forecast."""

from dataclasses import replace
from datetime import date

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import Year, year_of

_WEEKS = 52
_STEP = 0.25
_WORKED = 12
_FORECAST_PEAK, _REVISED_PEAK = 28, 32
_TEAMS = {"Reception": 5, "Housekeeping": 9, "Restaurant": 6}
_TASKS = (Task("Front desk", 31.0), Task("Rooms", 26.0), Task("Dining", 28.0))
_SKILLS = (
    Skill("Reception", "Front desk", 1.0),
    Skill("Reception", "Dining", 0.8, 3.0),
    Skill("Housekeeping", "Rooms", 1.0),
    Skill("Restaurant", "Dining", 1.0),
    Skill("Restaurant", "Rooms", 0.9, 2.0),
)
_SETTINGS = Settings(
    year_start=date(2027, 1, 4),
    hours_step=_STEP,
    currency="EUR",
    min_weekly_hours=22,
    max_weekly_hours=46,
    max_overtime_share=0.02,
    average_weeks=12,
    max_average_hours=43,
    strong_week_hours=40,
    max_strong_weeks=14,
    weak_week_hours=28,
    min_weak_weeks=6,
    overtime_cost=22,
    last_worked_week=_WORKED,
    frozen_weeks=2,
    change_measure="weighted hours",
    increase_weight=1.5,
    cost_margin=0.05,
    fairness_margin=0.05,
    max_weekly_change=4,
    max_new_strong_weeks=2,
    negotiation_budget=0.1,
)


def example_problem() -> Problem:
    """Ready to plan, replan and negotiate. It is made by arithmetic, with no solve."""
    staff = _staff()
    published = Problem(
        settings=_SETTINGS,
        staff=staff,
        tasks=_TASKS,
        skills=_SKILLS,
        demand=_demand(staff, _FORECAST_PEAK, level=1.0),
        leave=_holidays(staff),
    )
    previous = _following_demand(year_of(published, replanning=False))
    # A few busy weeks ran over.
    actuals = np.full(previous.shape, np.nan)
    actuals[:, :_WORKED] = previous[:, :_WORKED]
    actuals[::3, 6] += 1.5
    actuals[1::4, 10] += 0.75
    actuals[7, 8:10] = np.nan
    return replace(
        published,
        demand=_demand(staff, _REVISED_PEAK, level=1.01),
        leave=(*published.leave, Leave(staff[7].name, 9, 10, "sickness")),
        previous_plan=previous,
        actuals=actuals,
        negotiation_rows=Axis("MaxWeeklyChange", (None, 6, 4, 3, 2)),
        negotiation_columns=Axis("MaxNewStrongWeeks", (None, 2, 1, 0)),
        trade_off_margins=(0.0, 0.05, 0.1, 0.25, 0.5),
    )


def _staff() -> tuple[Employee, ...]:
    categories = [category for category, heads in _TEAMS.items() for _ in range(heads)]
    staff = [Employee(f"Example {i:02}", category, 1645) for i, category in enumerate(categories, 1)]
    for i in (4, 13):
        staff[i] = replace(
            staff[i],
            annual_hours=1175,
            min_weekly_hours=16,
            max_weekly_hours=33,
            weak_week_hours=20,
            strong_week_hours=29,
        )
    staff[0] = replace(staff[0], overtime_cost=25)
    staff[-1] = replace(staff[-1], annual_hours=1155, first_week=18)
    return tuple(staff)


def _holidays(staff: tuple[Employee, ...]) -> tuple[Leave, ...]:
    """Two weeks in spring and three in autumn, staggered within each team."""
    leave = []
    for i, employee in enumerate(staff):
        spring, autumn = 11 + 2 * (i % 5), 38 + 3 * (i % 5)
        if employee.first_week is None:
            leave.append(Leave(employee.name, spring, spring + 1))
        leave.append(Leave(employee.name, autumn, autumn + 2))
    leave[2] = Leave(staff[1].name, date(2027, 3, 31), date(2027, 4, 13))
    leave[16] = Leave(staff[8].name, date(2027, 4, 29), date(2027, 5, 12))
    return tuple(leave)


def _demand(staff: tuple[Employee, ...], peak: int, level: float) -> Floats:
    """Each task needs `level` times the contracts of its own team."""
    week = np.arange(1, _WEEKS + 1)
    columns = []
    for k, category in enumerate(_TEAMS):
        season = (0.44 + 0.04 * k) * np.exp(-(((week - peak) / 11) ** 2))
        shape = 1 + season + 0.02 * np.sin(1.7 * week + 2 * k)
        contracts = sum(employee.annual_hours for employee in staff if employee.category == category)
        columns.append(np.round(level * contracts * shape / shape.sum()))
    return np.column_stack(columns)


def _following_demand(year: Year) -> Floats:
    """A plan as a careful planner would make it by hand: each team shares its task among those present."""
    terms, share = year.terms, year.attendance.share
    usual = year.attendance.mean_week[:, None] * share
    plan = np.full(share.shape, np.nan)
    for i, team in enumerate(terms.category):
        wanted = usual[i] * year.problem.demand[:, team] / usual[terms.category == team].sum(axis=0)
        whole = np.flatnonzero(share[i] == 1)
        quiet_first = whole[np.argsort(wanted[whole].round(6), kind="stable")]
        high = terms.strong_week_hours[i] * share[i]
        high[quiet_first[4 - int(terms.max_strong_weeks[i]) :]] = terms.max_weekly_hours[i] - 2
        # Two weak weeks to spare, so that a short sickness does not cost the rule.
        high[quiet_first[: int(terms.min_weak_weeks[i]) + 2]] = terms.weak_week_hours[i]
        hours = _levelled(wanted, terms.min_weekly_hours[i] * share[i], high, terms.annual_hours[i])
        plan[i, share[i] > 0] = hours[share[i] > 0]
    return plan


def _levelled(wanted: Floats, low: Floats, high: Floats, total: float) -> Floats:
    """The hours on the step nearest to `wanted` that stay in range and add up to `total`."""
    low, high = np.ceil(low / _STEP - 1e-9) * _STEP, np.floor(high / _STEP + 1e-9) * _STEP
    hours = np.clip(np.round(wanted / _STEP) * _STEP, low, high)
    while missing := total - hours.sum():
        room = hours < high if missing > 0 else hours > low
        furthest = np.where(room, np.sign(missing) * (wanted - hours), -np.inf)
        hours[furthest.round(6).argmax()] += np.sign(missing) * _STEP
    return hours
