"""Plans and replans one staff under each form of rule, against the same staff under strong and weak weeks.

    python -m benchmarks.forms [--staff 100] [--seed 0] [FORM ...]

The staff has part-timers, leave by dates, public holidays, sickness and quarter hours. Exits with 1 if a
target is missed.
"""

import argparse
import tempfile
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.common import COST_STAGES, Finished, announce, command, verdict
from xl_annual.domain.adoption import adopted
from xl_annual.domain.arrays import Floats
from xl_annual.domain.calendar import attendance
from xl_annual.domain.problem import Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import RuleRow, Settings
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file

START, WEEKS, PAST = date(2027, 1, 4), 52, 12
MOST_GAP, MOST_RATIO = 0.005, 3.0

Row = tuple[str, dict[str, Any]]
BASE = "strong and weak"
FORMS: dict[str, tuple[dict[str, Any], list[Row]]] = {
    BASE: ({"strong_week_hours": 42, "max_strong_weeks": 10, "weak_week_hours": 28, "min_weak_weeks": 8}, []),
    "bands": (
        {},
        [
            ("WeekCounts", {"Above": 39, "Most": 12}),
            ("WeekCounts", {"Above": 42, "Most": 8, "Most in a row": 4}),
        ],
    ),
    "none or 24": (
        {"min_weekly_hours": 0},
        [("AllowedHours", {"From": 0}), ("AllowedHours", {"From": 24, "To": 48})],
    ),
    "timetables": ({}, [("AllowedHours", {"From": hours}) for hours in (24, 32, 40, 48)]),
    "averages": (
        {},
        [
            ("Averages", {"Weeks": 24, "Highest": 40}),
            ("Averages", {"Kind": "month", "Lowest": 26, "Highest": 45}),
        ],
    ),
    "balance": ({"max_balance_ahead": 100, "max_balance_behind": 60}, []),
    "paid balance": ({"max_balance_ahead": 60, "balance_excess": "paid", "max_carry_behind": 20}, []),
    "carry": ({"max_carry_ahead": 40, "max_carry_behind": 20, "carry_cost": 15}, []),
    "pool of hours": ({"usual_week_hours": 35, "max_pool_hours": 120}, []),
    "pool of weeks": ({"usual_week_hours": 35, "max_flexible_weeks": 20}, []),
    "corridor": ({"weekly_corridor": 0.2}, []),
    "yearly tiers": (
        {},
        [
            ("OvertimeTiers", {"Per": "year", "Above": 0, "Factor": 1.1}),
            ("OvertimeTiers", {"Per": "year", "Above": 40, "Factor": 1.5}),
        ],
    ),
    "weekly tiers": (
        {},
        [
            ("OvertimeTiers", {"Per": "week", "Above": 42, "Factor": 1.25}),
            ("OvertimeTiers", {"Per": "year", "Above": 40, "Factor": 1.5}),
        ],
    ),
    "notice": (
        {},
        [
            ("Notice", {"Within": 3, "Cost per added hour": 9, "Cost per changed week": 15}),
            ("Notice", {"Within": 6, "Cost per added hour": 2, "Most changed weeks": 2}),
        ],
    ),
    "agreements": (
        {},
        [
            ("Agreements", {"Agreement": "Part time", "WeeklyCorridor": 0.33, "FrozenWeeks": 3}),
            ("WeekCounts", {"Above": 42, "Most": 10, "Applies to": "Front"}),
            ("OvertimeTiers", {"Per": "week", "Above": 44, "Factor": 1.25, "Applies to": "Back"}),
        ],
    ),
}


def firm(form: str, people: int, seed: int) -> Problem:
    random, (own, rows), numbers = np.random.default_rng(seed), FORMS[form], Counter[str]()
    rule_rows = []
    for table, cells in rows:
        numbers[table] += 1
        rule_rows.append(RuleRow(table, numbers[table], cells))
    usual: dict[str, Any] = {
        "min_weekly_hours": 20,
        "max_weekly_hours": 48,
        "average_weeks": 12,
        "max_average_hours": 44,
    }
    settings = Settings(
        year_start=START,
        public_holidays="FR",
        hours_step=0.25,
        full_time_hours=1607,
        max_overtime_hours=80,
        overtime_cost=20,
        frozen_weeks=1,
        cost_margin=0.02,
        fairness_margin=0.05,
        rule_rows=tuple(rule_rows),
        **usual | own,
    )
    staff, leave = [], []
    for i in range(people):
        name, fte = f"Example {i + 1:03}", float(random.choice([1, 0.8, 0.5], p=[0.7, 0.2, 0.1]))
        agreement = "Part time" if fte < 1 and "Part time" in settings.agreements else None
        staff.append(Employee(name, ("Front", "Back", "Kitchen")[i % 3], None, fte=fte, agreement=agreement))
        for first, last, days in ((5, 16, 7), (24, 36, 21), (40, 50, 3)):
            away = START + timedelta(7 * int(random.integers(first, last)))
            leave.append(Leave(name, away, away + timedelta(days - 1)))
    tasks = tuple(Task(name, cost) for name, cost in (("Desk", 32), ("Rooms", 30), ("Meals", 34)))
    skills = (
        *(Skill("Front", "Desk", 1), Skill("Front", "Rooms", 0.9, 2), Skill("Back", "Rooms", 1)),
        *(Skill("Kitchen", "Meals", 1), Skill("Back", "Meals", 0.8, 5)),
    )
    problem = Problem(
        settings=settings,
        staff=tuple(staff),
        tasks=tasks,
        skills=skills,
        demand=np.zeros((WEEKS, 3)),
        leave=tuple(leave),
    )
    return replace(problem, demand=_demand(problem, random, peak=30))


def _demand(problem: Problem, random: np.random.Generator, peak: int) -> Floats:
    wave = 1 + 0.3 * np.cos(2 * np.pi * (np.arange(WEEKS) - peak) / WEEKS)
    shape = wave[:, None] * random.uniform(0.93, 1.07, (WEEKS, 3))
    return np.round(shape / shape.sum() * 1.02 * attendance(problem).annual.sum(), 1)


def revised(problem: Problem, hours: Floats, seed: int) -> Problem:
    """Twelve weeks on: some weeks ran over, one in twenty has been sick, and the peak comes earlier."""
    random = np.random.default_rng([seed, 1])
    actuals = np.full(hours.shape, np.nan)
    actuals[:, :PAST] = hours[:, :PAST] + 1.5 * (random.random((len(hours), PAST)) < 0.03)
    sick = START + timedelta(7 * PAST + 1)
    leave = (
        *problem.leave,
        *(Leave(e.name, sick, sick + timedelta(9), "sickness") for e in problem.staff[::20]),
    )
    later = replace(
        adopted(problem, hours), actuals=actuals, leave=leave, demand=_demand(problem, random, peak=27)
    )
    return later.with_settings(last_worked_week=PAST)


def measure(form: str, people: int, seed: int) -> dict[str, Finished]:
    problem, runs = firm(form, people, seed), {}
    with tempfile.TemporaryDirectory() as folder:
        for verb in ("plan", "replan"):
            workbook, result = Path(folder, f"{verb}.xlsx"), Path(folder, f"{verb} result.xlsx")
            write_inputs(workbook, problem)
            runs[verb] = command(verb, workbook, result)
            hours = read_file(result, "adopt").plan_hours
            assert hours is not None and not runs[verb].summary["failed_steps"]
            problem = revised(problem, hours, seed)
    return runs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("forms", nargs="*")
    parser.add_argument("--staff", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    announce()
    base, met = measure(BASE, options.staff, options.seed), True
    for form in [BASE, *options.forms] if options.forms else FORMS:
        for verb, run in (base if form == BASE else measure(form, options.staff, options.seed)).items():
            stages, ratio = run.summary["stages"], run.seconds / base[verb].seconds
            gap = max(stage["gap"] for stage in stages if stage["name"] in COST_STAGES)
            later = ", ".join(f"{s['name']} {s['gap']:.1%}" for s in stages if s["name"] not in COST_STAGES)
            figures = f"{run.seconds:.1f} s, {ratio:.2f} times, cost within {gap:.3%} ({later})"
            met &= verdict(f"{form}, {verb}", figures, gap <= MOST_GAP and ratio <= MOST_RATIO)
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
