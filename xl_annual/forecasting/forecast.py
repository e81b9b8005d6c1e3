"""A workbook's forecast: the method applied to its year, with the trials that say how far to trust it."""

from dataclasses import dataclass

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.history import GROWTH
from xl_annual.domain.problem import Problem
from xl_annual.forecasting.method import Projection, project
from xl_annual.forecasting.record import Record, record_of
from xl_annual.forecasting.trials import Trial, trials


@dataclass(frozen=True, eq=False)
class Forecast:
    problem: Problem
    record: Record
    projection: Projection
    figures: Floats  # weeks by tasks, as Demand is typed; NaN where History cannot speak for a week
    so_far: int  # the weeks of this year that corrected the level
    trials: tuple[Trial, ...]

    @property
    def complete(self) -> Flags:
        """The tasks that have a figure for every week."""
        return ~np.isnan(self.figures.sum(axis=0))


def hours_per_unit(problem: Problem) -> Floats:
    return np.array([1.0 if task.hours_per_unit is None else task.hours_per_unit for task in problem.tasks])


def forecast_of(problem: Problem) -> Forecast:
    """It needs `History` and `YearStart`. Of `demand`, only the length counts."""
    assert problem.history is not None
    record, settings = record_of(problem, problem.history), problem.settings
    past = min(settings.last_worked_week or 0, problem.weeks)
    came, weight = record.between(record.opens, record.starts[0] + 7 * past).sums(record.starts)
    so_far = int(max(np.flatnonzero(weight.any(axis=1)) + 1, default=0))
    projection = project(record, record.starts, record.opens, so_far, settings[GROWTH] or 0.0)
    figures = np.where(record.at_work > 0, projection.rates * record.at_work, 0.0)
    # What is past and known needs no forecast.
    figures = np.where((weight > 0) & (weight > record.at_work - 1e-9), came, figures).round(2)
    per_unit = np.where(np.isnan(figures).any(axis=0), np.nan, hours_per_unit(problem))
    return Forecast(problem, record, projection, figures, so_far, trials(record, so_far, per_unit))
