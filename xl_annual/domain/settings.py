"""The single-cell inputs. Each field is its workbook name in snake case; None is a blank cell."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Literal

LeaveInAverage = Literal["skip", "break", "zero"]
ChangeMeasure = Literal["weeks", "hours", "weighted hours"]

LIMITS = (
    "MaxChangedWeeks",
    "MaxWeeklyChange",
    "MaxMeanChange",
    "MaxWeightedMeanChange",
    "MaxWindowMeanChange",
    "MaxNewStrongWeeks",
)


def field_of(name: str) -> str:
    """The field behind a workbook name or column: `MaxWeeklyChange` or `Annual hours`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])| ", "_", name).lower()


@dataclass(frozen=True, kw_only=True)
class Settings:
    year_start: date | None = None
    year_end: date | None = None
    week_starts_on: str = "Monday"
    public_holidays: str | None = None
    working_days: int = 5
    hours_step: float | None = None
    currency: str | None = None

    full_time_hours: float | None = None
    min_weekly_hours: float
    max_weekly_hours: float
    max_overtime_share: float | None = None
    max_overtime_hours: float | None = None
    average_weeks: int | None = None
    max_average_hours: float | None = None
    leave_in_average: LeaveInAverage = "skip"
    strong_week_hours: float | None = None
    max_strong_weeks: int | None = None
    weak_week_hours: float | None = None
    min_weak_weeks: int | None = None
    max_weekly_jump: float | None = None

    overtime_cost: float | None = None
    penalty_weight: float = 0.001
    unworked_hour_cost: float | None = None
    staff_regularity_weight: float = 1.0
    temp_regularity_weight: float = 1.0
    wage_bill: float | None = None

    last_worked_week: int | None = None
    frozen_weeks: int = 0
    change_measure: ChangeMeasure = "hours"
    increase_weight: float = 1.0
    change_tolerance: float = 0.0
    clock_tolerance: float = 0.0
    cost_margin: float = 0.0
    cost_margin_amount: float | None = None
    fairness_margin: float | None = None

    max_changed_weeks: int | None = None
    max_weekly_change: float | None = None
    max_mean_change: float | None = None
    max_weighted_mean_change: float | None = None
    change_window_weeks: int | None = None
    max_window_mean_change: float | None = None
    max_new_strong_weeks: int | None = None

    negotiation_budget: float | None = None
    negotiation_budget_amount: float | None = None

    time_limit: float | None = None
    target_gap: float = 0.001
