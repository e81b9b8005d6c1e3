"""Plans years of a real series from earlier years only, and prices each plan on what really came.

    python -m benchmarks.forecast [--data FILE] [--team 10] [YEAR ...]

The series is weekly attendances at three emergency departments. Each is a task with its own made-up team.
The target is for the year's total known, which tests the shape alone. Exits with 1 if it is missed.
"""

import argparse
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import announce, verdict
from xl_annual.audit import audit
from xl_annual.domain.arrays import Floats
from xl_annual.domain.history import History
from xl_annual.domain.problem import Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import year_of
from xl_annual.forecasting.forecast import forecast_of
from xl_annual.stages.planning import plan

DATA = Path(__file__).parents[2] / "shared" / "data" / "lothian_ae.csv"
TARGET_YEARS, LEAST_SAVING = (2019, 2023), 0.15
PANDEMIC = (2020, 2021)  # left out of every later forecast
CONTRACT = 1645.0
CASES = ("total known", "total not known, same staff", "total not known, staff hired for it")


def forecast(series: pd.DataFrame, year: int, left_out: tuple[int, ...]) -> Floats:
    earlier = series.loc[: year - 1]
    history = History(
        "ISO week",
        tuple(date.fromisocalendar(past, week, 1) for past, week in earlier.index),
        earlier.to_numpy(float),
        tuple((date(each, 1, 1), date(each, 12, 31)) for each in left_out if each < year),
    )
    return forecast_of(
        replace(firm(series, year, np.full(series.shape[1], CONTRACT)), history=history)
    ).figures


def last_years_curve(series: pd.DataFrame, year: int) -> Floats:
    """Week for week. A week that the year before lacks is its nearest."""
    return series.loc[year - 1].reindex(series.loc[year].index, method="nearest").to_numpy(float)


def firm(series: pd.DataFrame, year: int, hours: Floats) -> Problem:
    """A team for each site, whose contracts add up to its `hours`. Five weeks of holiday each are spread."""
    start, weeks, sites = (
        date.fromisocalendar(year, 1, 1),
        len(series.loc[year]),
        [str(site) for site in series],
    )
    staff: list[Employee] = []
    leave: list[Leave] = []
    for site, total in zip(sites, hours.tolist(), strict=True):
        team = round(total / CONTRACT)
        for i in range(team):
            staff.append(Employee(name := f"Example {len(staff) + 1:03}", site, round(4 * total / team) / 4))
            away = (1 + (i + team * k) * weeks // (5 * team) for k in range(5))
            leave += [Leave(name, week, week) for week in away]
    return Problem(
        settings=Settings(
            year_start=start,
            year_end=start + timedelta(7 * weeks - 1),
            hours_step=0.25,
            min_weekly_hours=24,
            max_weekly_hours=48,
            average_weeks=12,
            max_average_hours=44,
        ),
        staff=tuple(staff),
        tasks=tuple(Task(site, 30.0) for site in sites),
        skills=tuple(Skill(site, site, 1.0) for site in sites),
        demand=np.zeros((weeks, len(sites))),
        leave=tuple(leave),
    )


def temp_hours(problem: Problem, expected: Floats, came: Floats) -> float:
    outcome = plan(replace(problem, demand=expected))
    assert outcome.hours is not None and not outcome.setbacks
    then = year_of(replace(problem, demand=came), replanning=False)
    return float(audit(then, outcome.hours).coverage.temps.sum())


def measure(series: pd.DataFrame, year: int, team: int, guess: Floats) -> tuple[float, ...]:
    """The temp hours in each of `CASES`, and the share by which the total was missed."""
    came = series.loc[year].to_numpy(float)
    # Whatever is forecast, an attendance takes the same time, so that the hours can be compared.
    per_unit = CONTRACT * team / came.sum(axis=0)
    came, guess = came * per_unit, guess * per_unit
    right, hired = firm(series, year, came.sum(axis=0)), firm(series, year, guess.sum(axis=0))
    return (
        temp_hours(right, guess * came.sum(axis=0) / guess.sum(axis=0), came),
        temp_hours(right, guess, came),
        temp_hours(hired, guess, came),
        float(guess.sum() / came.sum() - 1),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("years", nargs="*", type=int, default=list(range(2017, 2024)))
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--team", type=int, default=10)
    options = parser.parse_args()
    if not options.data.exists():
        parser.error(f"{options.data} is missing. docs/forecast.md says what it holds.")
    announce()
    series, found = pd.read_csv(options.data, index_col=[0, 1]), {}
    print(f"Temp hours: {'; '.join(CASES)}. Then the error in the total.")
    for year in options.years:
        guesses = {"last year": last_years_curve(series, year), "forecast": forecast(series, year, PANDEMIC)}
        if year > PANDEMIC[0]:
            guesses["forecast, nothing left out"] = forecast(series, year, ())
        for name, guess in guesses.items():
            *temps, error = found[year, name] = measure(series, year, options.team, guess)
            print(f"{year} {name:<27}", *(f"{hours:7,.0f}" for hours in temps), f"{error:+7.1%}", flush=True)
    if not set(TARGET_YEARS) <= set(options.years):
        return 0
    ours, theirs = (np.array([found[y, name] for y in TARGET_YEARS]) for name in ("forecast", "last year"))
    savings, figures = 1 - ours.sum(axis=0) / theirs.sum(axis=0), []
    for column, case in enumerate(CASES):
        each = ", ".join(f"{saving:.1%}" for saving in 1 - ours[:, column] / theirs[:, column])
        figures.append(f"{case} {savings[column]:.1%} ({each})")
    target = f"At least {LEAST_SAVING:.0%} fewer temp hours in 2019 and 2023"
    met = verdict(target, figures[0], savings[0] >= LEAST_SAVING)
    print("       Where the level is missed too:", "; ".join(figures[1:]))
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
