"""A made-up furniture factory, whose teams each share a timetable. In March, autumn's orders come forward."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Axis, Closure, Employee, Problem, Skill, Task
from xl_annual.domain.settings import NAME, RuleRow, Settings
from xl_annual.domain.year import year_of
from xl_annual.examples import EXAMPLE_YEAR
from xl_annual.examples.making import STEP, WEEKS, following_demand, made_up_name, open_share, season
from xl_annual.languages import msgid, tr

_FORECAST_PEAK, _REVISED_PEAK = 44, 40
_MAKERS, _PACKERS = msgid("Workshop"), msgid("Warehouse")
_TEAMS = (("A", _MAKERS, 4), ("B", _MAKERS, 4), ("C", _PACKERS, 4))  # and how many are in each
_SETTINGS = Settings(
    year_start=date(EXAMPLE_YEAR, 1, 1),
    year_end=date(EXAMPLE_YEAR, 12, 31),
    full_time_hours=1700,
    hours_step=STEP,
    currency="EUR",
    min_weekly_hours=28,
    max_weekly_hours=44,
    max_overtime_hours=40,
    overtime_cost=30,
    last_worked_week=10,
    frozen_weeks=3,
    cost_margin=0.05,
    max_weekly_change=4,
)


def example_problem(**settings: Any) -> Problem:
    """Ready to plan, replan and negotiate. Furniture can be made ahead, and packing cannot."""
    members = [(team, category) for team, category, heads in _TEAMS for _ in range(heads)]
    assembly, packing = tr("Assembly"), tr("Packing")
    average = RuleRow("Averages", 1, {NAME: tr("12-week average"), "Weeks": 12, "Highest": 43.0})
    published = Problem(
        settings=replace(_SETTINGS, rule_rows=(average,), **{"employer": tr("Example factory"), **settings}),
        staff=tuple(
            Employee(made_up_name(number), tr(category), None, team=tr("Team {letter}", letter=team))
            for number, (team, category) in enumerate(members, 1)
        ),
        tasks=(Task(assembly, 38.0, stock_cost=0.5, max_stock=200.0), Task(packing, 29.0)),
        skills=(
            Skill(tr(_MAKERS), assembly, 1.0),
            Skill(tr(_MAKERS), packing, 0.9, 2.0),
            Skill(tr(_PACKERS), packing, 1.0),
        ),
        demand=np.zeros((WEEKS, 2)),
        closures=(
            Closure(date(EXAMPLE_YEAR, 3, 29), date(EXAMPLE_YEAR, 4, 4), tr("Easter")),
            Closure(date(EXAMPLE_YEAR, 8, 2), date(EXAMPLE_YEAR, 8, 22), tr("Summer shutdown")),
            Closure(date(EXAMPLE_YEAR, 12, 27), date(EXAMPLE_YEAR, 12, 31), tr("Christmas")),
        ),
    )
    published = replace(published, demand=_demand(published, _FORECAST_PEAK, level=1.0))
    return replace(
        published,
        demand=_demand(published, _REVISED_PEAK, level=1.02),
        previous_plan=following_demand(year_of(published, replanning=False)),
        negotiation_rows=Axis("MaxWeeklyChange", (None, 4, 2, 1)),
        negotiation_columns=Axis("MaxMeanChange", (None, 1, 0.5)),
        trade_off_margins=(0.0, 0.02, 0.05, 0.1),
    )


def _demand(problem: Problem, peak: int, level: float) -> Floats:
    """Each task needs `level` times the contracts of its own people."""
    year = year_of(problem, replanning=False)
    shape = open_share(problem) * year.attendance.share.any(axis=0) * (1 + 0.3 * season(peak, 5))
    contracts = np.bincount(year.terms.category[:, 0], year.terms.annual_hours)
    return np.round(level * np.outer(shape / shape.sum(), contracts)).astype(np.float64)
