"""Questions the opening stock and backlog, which the analyst must type anew for each replan."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.problem import Task
from xl_annual.domain.reasons import Edit
from xl_annual.domain.verdict import Coverage
from xl_annual.domain.words import n_hours, week_name
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import tr
from xl_annual.rules.cover.audit import cheapest_coverage
from xl_annual.rules.cover.terms import Ways, most_stock, usable_stock
from xl_annual.rules.family import Reading

NEAR = 0.1  # of a week's mean demand, or of the figure expected: a count may differ this much unremarked


def readings(year: Year) -> Iterator[Reading]:
    problem = year.problem
    if not Ways.of(problem.tasks).link_weeks:
        return
    if problem.previous_plan is not None and problem.settings.last_worked_week is not None:
        year = year_of(problem, replanning=True, present=year.attendance)
    yield from stale_openings(year)
    for task, demand in zip(problem.tasks, problem.demand[year.closed_weeks :].T, strict=True):
        stock = task.opening_stock or 0.0
        cell, spare = Edit("Tasks", stock, task.name, "Opening stock"), stock - usable_stock(task, demand)
        if spare > SUM_TOLERANCE:
            message = tr(
                "Of the Opening stock of {task}, {hours} would not be used within its shelf life and the "
                "year, so that part is left out.",
                task=task.name,
                hours=n_hours(spare),
            )
            yield cell, message, tr("Check that it is typed in hours of work, not in units.")
        elif stock > most_stock(task):
            message = tr(
                "The Opening stock of {task} is above its Max stock, so none is added until it is below.",
                task=task.name,
            )
            yield cell, message, ""


def stale_openings(year: Year) -> Iterator[Reading]:
    """Opening figures that the closed weeks do not lead to, whether the year began with them or not."""
    problem, opens = year.problem, year.closed_weeks
    if not (Ways.of(problem.tasks).link_weeks and 0 < opens < problem.weeks):
        return
    from_none = tuple(replace(task, opening_stock=None, opening_backlog=None) for task in problem.tasks)
    years = [_as_kept(year, tasks) for tasks in {from_none, problem.tasks}]
    for k, task in enumerate(problem.tasks):
        for column, typed, expected in (
            ("Opening stock", task.opening_stock, [each.stock[opens - 1, k] for each in years]),
            ("Opening backlog", task.opening_backlog, [each.backlog[opens - 1, k] for each in years]),
        ):
            nearest = float(np.clip(typed or 0.0, min(expected), max(expected)))
            if abs(nearest - (typed or 0.0)) <= max(NEAR * max(problem.demand[:, k].mean(), nearest), 1):
                continue
            message = tr(
                "In a replan, {column} is the figure when {week} starts. For {task} it is {typed}, but the "
                "cheapest use of the hours would leave about {expected} then.",
                column=column,
                task=task.name,
                typed=tr("blank") if typed is None else n_hours(typed),
                week=week_name(opens + 1, problem.settings),
                expected=n_hours(round(nearest)),
            )
            remedy = tr("If that is out of date, type what there will be when that week starts.")
            yield Edit("Tasks", typed, task.name, column), message, remedy


def _as_kept(year: Year, tasks: tuple[Task, ...]) -> Coverage:
    """The whole year in one run, with the hours as worked and as published."""
    whole = replace(year, problem=replace(year.problem, tasks=tasks), closed_weeks=0)
    return cheapest_coverage(whole, year.kept, even_temps=False).coverage
