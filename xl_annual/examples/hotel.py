"""A made-up seaside hotel, twelve weeks into a year whose high season now looks later than forecast."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.dates import week_start
from xl_annual.domain.history import History
from xl_annual.domain.problem import Axis, Closure, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import year_of
from xl_annual.examples import EXAMPLE_YEAR
from xl_annual.examples.making import STEP, WEEKS, following_demand, made_up_name, open_share, season
from xl_annual.languages import msgid, tr

_WORKED = 12
_FORECAST_PEAK, _REVISED_PEAK = 28, 32
_PAST_PEAKS = (29, 33, 28, 31)  # of the years before, the oldest first
_RECEPTION, _HOUSEKEEPING, _RESTAURANT = msgid("Reception"), msgid("Housekeeping"), msgid("Restaurant")
_DESK, _ROOMS, _DINING = msgid("Front desk"), msgid("Rooms"), msgid("Dining")
_TEAMS = {_RECEPTION: 5, _HOUSEKEEPING: 9, _RESTAURANT: 6}
_TASKS = {_DESK: 31.0, _ROOMS: 26.0, _DINING: 28.0}  # and what a temp costs
_SKILLS = (
    (_RECEPTION, _DESK, 1.0, 0.0),
    (_RECEPTION, _DINING, 0.8, 3.0),
    (_HOUSEKEEPING, _ROOMS, 1.0, 0.0),
    (_RESTAURANT, _DINING, 1.0, 0.0),
    (_RESTAURANT, _ROOMS, 0.9, 2.0),
)
_SETTINGS = Settings(
    year_start=date(EXAMPLE_YEAR, 1, 1),
    year_end=date(EXAMPLE_YEAR, 12, 31),
    full_time_hours=1645,
    hours_step=STEP,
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


def example_problem(**settings: Any) -> Problem:
    """Ready to plan, replan and negotiate. It is made by arithmetic, with no solve."""
    staff = _staff()
    published = Problem(
        settings=replace(_SETTINGS, **settings),
        staff=staff,
        tasks=tuple(Task(tr(name), cost) for name, cost in _TASKS.items()),
        skills=tuple(Skill(tr(category), tr(task), *figures) for category, task, *figures in _SKILLS),
        demand=np.zeros((WEEKS, len(_TASKS))),
        leave=_holidays(staff),
        closures=(Closure(date(EXAMPLE_YEAR, 12, 24), date(EXAMPLE_YEAR, 12, 26), tr("Christmas")),),
    )
    published = replace(published, demand=_demand(published, _FORECAST_PEAK, level=1.0))
    previous = following_demand(year_of(published, replanning=False))
    # A few busy weeks ran over.
    actuals = np.full(previous.shape, np.nan)
    actuals[:, :_WORKED] = previous[:, :_WORKED]
    actuals[::3, 6] += 1.5
    actuals[1::4, 10] += 0.75
    actuals[7, 8:10] = np.nan
    return replace(
        published,
        demand=_demand(published, _REVISED_PEAK, level=1.01),
        history=_history(published),
        leave=(
            *published.leave,
            Leave(
                staff[7].name, week_start(_SETTINGS, 9), week_start(_SETTINGS, 10) + timedelta(4), "sickness"
            ),
        ),
        previous_plan=previous,
        actuals=actuals,
        negotiation_rows=Axis("MaxWeeklyChange", (None, 6, 4, 3, 2)),
        negotiation_columns=Axis("MaxNewStrongWeeks", (None, 2, 1, 0)),
        trade_off_margins=(0.0, 0.05, 0.1, 0.25, 0.5),
    )


def _staff() -> tuple[Employee, ...]:
    categories = [tr(category) for category, heads in _TEAMS.items() for _ in range(heads)]
    staff = [Employee(made_up_name(i), category, None) for i, category in enumerate(categories, 1)]
    staff[0] = replace(staff[0], overtime_cost=25)
    staff[2] = replace(staff[2], carried_over=12)
    staff[4] = replace(staff[4], fte=0.8, working_days="Mon Tue Thu Fri")
    staff[13] = replace(staff[13], fte=0.6, working_days="Fri Sat Sun", carried_over=-5)
    staff[15] = replace(staff[15], working_days="Tue Wed Thu Fri Sat")
    part_time = replace(staff[10], fte=0.8, first_week=date(EXAMPLE_YEAR, 9, 1))
    staff[10] = replace(staff[10], last_week=date(EXAMPLE_YEAR, 8, 31), later=(part_time,))
    staff[-1] = replace(staff[-1], first_week=date(EXAMPLE_YEAR, 5, 3))
    return tuple(staff)


def _holidays(staff: tuple[Employee, ...]) -> tuple[Leave, ...]:
    """Two weeks in spring and three in autumn, staggered within each team. A few begin in mid-week."""
    leave = []
    for i, employee in enumerate(staff):
        spans = {11 + 2 * (i % 5): 2, 38 + 3 * (i % 5): 3 - (i % 5 == 4)}
        for week, length in (spans if employee.first_week is None else {45: 3}).items():
            first = week_start(_SETTINGS, week) + timedelta(2 * (i % 7 == 1))
            leave.append(Leave(employee.name, first, first + timedelta(7 * length - 1)))
    return tuple(leave)


def _demand(problem: Problem, peak: int, level: float) -> Floats:
    """Each task needs `level` times the contracts of its own team."""
    week, terms = np.arange(1, WEEKS + 1), year_of(problem, replanning=False).terms
    is_open = open_share(problem)
    columns = []
    for k in range(len(_TEAMS)):
        shape = is_open * (1 + (0.44 + 0.04 * k) * season(peak, 11) + 0.02 * np.sin(1.7 * week + 2 * k))
        contracts = terms.annual_hours[terms.category[:, 0] == k].sum()
        columns.append(np.round(level * contracts * shape / shape.sum()))
    return np.column_stack(columns)


def _history(problem: Problem) -> History:
    """Years that grow slowly, each with its own peak and its own ups and downs, and then the weeks so far."""
    years = len(_PAST_PEAKS)
    first, last = date.fromisocalendar(EXAMPLE_YEAR - years, 1, 1), week_start(_SETTINGS, _WORKED)
    mondays = [first + timedelta(days) for days in range(0, (last - first).days + 1, 7)]
    year, week = np.array([monday.isocalendar()[:2] for monday in mondays]).T[:, :, None]
    peak, task = np.array([*_PAST_PEAKS, _REVISED_PEAK])[year - EXAMPLE_YEAR + years], np.arange(len(_TASKS))
    busy = 1 + (0.44 + 0.04 * task) * np.exp(-(((week + 1 - peak) / 11) ** 2))
    luck = 1 + 0.06 * np.sin(np.arange(len(mondays))[:, None] ** 2 * 0.37 + task)
    quiet = problem.demand[1:_WORKED].mean(axis=0) * 1.01 ** (year - EXAMPLE_YEAR)
    return History("ISO week", tuple(mondays), np.round(quiet * busy * luck))
