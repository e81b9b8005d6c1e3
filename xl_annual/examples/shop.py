"""A made-up bicycle shop with one kind of work. Ten weeks into the year, spring looks earlier and busier."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.dates import week_start
from xl_annual.domain.implied import TEMP_COST, Implied, implied_category, implied_skills
from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Task
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import year_of
from xl_annual.examples import EXAMPLE_YEAR
from xl_annual.examples.making import STEP, WEEKS, following_demand, made_up_name, open_share, season
from xl_annual.languages import tr

_FORECAST_PEAK, _REVISED_PEAK = 22, 19
# Each part-timer's FTE and working days. The first six people work full time.
_PART_TIME = ((0.8, "Mon Tue Thu Fri"), (0.8, "Tue Wed Fri Sat"), (0.6, "Thu Fri Sat"), (0.5, None))
_SETTINGS = Settings(
    year_start=date(EXAMPLE_YEAR, 1, 1),
    year_end=date(EXAMPLE_YEAR, 12, 31),
    full_time_hours=1650,
    hours_step=STEP,
    currency="EUR",
    min_weekly_hours=25,
    max_weekly_hours=44,
    max_overtime_hours=20,
    overtime_cost=21,
    temp_cost=27,
    last_worked_week=10,
    frozen_weeks=2,
    cost_margin=0.05,
    fairness_margin=0.05,
    max_weekly_change=4,
)


def example_problem(**settings: Any) -> Problem:
    """Ready to plan, replan and negotiate, with no row in Tasks or Skills."""
    rules, work, category = (
        replace(_SETTINGS, **{"employer": tr("Example shop"), **settings}),
        Implied(tr("Hours needed")),
        implied_category(),
    )
    staff = tuple(
        Employee(made_up_name(number), category, None, fte=fte, working_days=days)
        for number, (fte, days) in enumerate((*[(None, None)] * 6, *_PART_TIME), 1)
    )
    published = Problem(
        settings=rules,
        staff=staff,
        tasks=(Task(work, rules[TEMP_COST]),),
        skills=implied_skills([category], work),
        demand=np.zeros((WEEKS, 1)),
        leave=_holidays(staff),
    )
    published = replace(published, demand=_demand(published, _FORECAST_PEAK, level=1.0))
    return replace(
        published,
        demand=_demand(published, _REVISED_PEAK, level=1.02),
        previous_plan=following_demand(year_of(published, replanning=False)),
        negotiation_rows=Axis("MaxWeeklyChange", (None, 4, 2, 1)),
        negotiation_columns=Axis("MaxMeanChange", (None, 1, 0.5)),
        trade_off_margins=(0.0, 0.05, 0.1, 0.25),
    )


def _holidays(staff: tuple[Employee, ...]) -> tuple[Leave, ...]:
    """Two weeks in winter and three in late summer or autumn, two people at a time."""
    return tuple(
        Leave(person.name, first := week_start(_SETTINGS, week), first + timedelta(7 * weeks - 1))
        for i, person in enumerate(staff)
        for week, weeks in ((3 + 2 * (i % 5), 2), (33 + 3 * (i % 5), 3))
    )


def _demand(problem: Problem, peak: int, level: float) -> Floats:
    """`level` times the contracts, with a high spring and a busy December."""
    shape = open_share(problem) * (1 + 0.6 * season(peak, 7) + 0.3 * season(51, 2.5))
    contracts = year_of(problem, replanning=False).terms.annual_hours.sum()
    return np.round(level * contracts * shape / shape.sum())[:, None]
