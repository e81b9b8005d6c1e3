"""Made-up firms as the template has them: mixed contracts, leave by dates, sickness, joiners and leavers."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.calendar import attendance
from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings

START = date(2027, 1, 4)
LARGE = {249: 200, 499: 300, 749: 500, 999: 1000}  # seeds, and their staff
STEPS = (None, None, 0.1, 0.25, 0.25, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
RATES = (0.01, 1.0, 25.0, 25.0, 25.0, 300.0, 25_000.0, 100_000.0)  # of a temp, before the draw around it
LIMITS: dict[str, tuple[float, ...]] = {
    "MaxWeeklyChange": (4, 8, 16),
    "MaxMeanChange": (1, 2.5, 5),
    "MaxWeightedMeanChange": (2, 4, 8),
    "MaxNewStrongWeeks": (0, 1, 3),
}


def _pick(random: np.random.Generator, values: Any) -> Any:
    return values[random.integers(len(values))]


@dataclass(frozen=True, eq=False)
class Firm:
    seed: int
    problem: Problem

    def months_later(self, adopted: Problem) -> Problem:
        """Ready to replan and negotiate: demand has moved, actuals have drifted, and people have been ill."""
        random, weeks = np.random.default_rng([self.seed, 2]), adopted.weeks
        assert adopted.previous_plan is not None
        past = int(random.integers(1, int(0.7 * weeks)))
        staff, leave = _events(random, adopted, past)
        later = replace(adopted, staff=staff, leave=(*adopted.leave, *leave))
        share, before = attendance(later).share, attendance(adopted).share
        actuals = adopted.previous_plan * share / np.maximum(before, 1e-9)
        actuals = np.round(actuals + random.normal(0, _pick(random, (0, 0.5, 1.5)), share.shape) * share, 2)
        actuals[(random.random(share.shape) < 0.3) | (share == 0) | (np.arange(weeks) >= past)] = np.nan
        moved = np.roll(adopted.demand, int(random.integers(0, 1 + weeks // 10)), axis=0)
        rows, columns = (str(name) for name in random.choice(list(LIMITS), 2, replace=False))
        limits: dict[str, Any] = {
            "max_weekly_change": _pick(random, (None, None, 8, 16)),
            "max_mean_change": _pick(random, (None, None, None, 2.5)),
            "max_new_strong_weeks": _pick(random, (None, None, 1, 3)),
        }
        if len(staff) * (weeks - past) <= 150:
            # Counted weeks take tens of seconds on larger firms, which a thousand of them cannot spare.
            limits["max_changed_weeks"] = _pick(random, (None, None, None, 4))
            limits["change_measure"] = _pick(random, ("hours", "hours", "weighted hours", "weeks"))
        return replace(
            later,
            demand=np.round(moved * random.normal(random.uniform(0.97, 1.05), 0.02, moved.shape), 1),
            actuals=actuals.clip(0),
            negotiation_rows=Axis(rows, (None, _pick(random, LIMITS[rows]))),
            negotiation_columns=Axis(columns, (None, _pick(random, LIMITS[columns]))),
            trade_off_margins=(0.0, 0.05),
        ).with_settings(
            last_worked_week=past,
            frozen_weeks=int(random.integers(3)),
            increase_weight=1.5,
            cost_margin=_pick(random, (0.0, 0.05)),
            fairness_margin=_pick(random, (None, 0.05)),
            **{"change_measure": _pick(random, ("hours", "weighted hours"))} | limits,
        )


def firm(seed: int, people: int | None = None, weeks: int | None = None) -> Firm:
    """Most are small, as in life. The seeds of `LARGE` are whole years on quarter hours."""
    random = np.random.default_rng([seed, 1])
    people = people or LARGE.get(seed) or int(2 * 30.5 ** (random.random() ** 1.5))
    weeks = weeks or (52 if people > 60 else _pick(random, (13, 26, 26, 52, 52, 53)))
    step, rate = 0.25 if people > 60 else _pick(random, STEPS), _pick(random, RATES)
    settings = Settings(
        year_start=START,
        hours_step=step,
        min_weekly_hours=16 if step and step >= 4 else _pick(random, (20, 21, 24)),
        max_weekly_hours=48 if step and step >= 4 else _pick(random, (44, 46, 48)),
        max_overtime_share=_pick(random, (None, 0.02, 0.05)),
        overtime_cost=0.8 * rate,
        strong_week_hours=_pick(random, (40, 41, 42)),
        max_strong_weeks=int(weeks * _pick(random, (0.15, 0.25))),
        weak_week_hours=28,
        min_weak_weeks=int(weeks * _pick(random, (0, 0.08, 0.12))),
        unworked_hour_cost=_pick(random, (None, None, None, 0.6 * rate)),
        max_weekly_jump=_pick(random, (None, None, None, None, 16 if step and step >= 4 else 10)),
    )
    if random.random() < 0.75:
        mode = _pick(random, ("skip", "skip", "break", "zero"))
        average = _pick(random, (42, 43, 44))
        rule = {"average_weeks": min(12, weeks // 3), "max_average_hours": average, "leave_in_average": mode}
        settings = replace(settings, of_rules={**settings.of_rules, **rule})
    tasks, skills = _work(random, int(random.integers(1, min(3, people) + 1)), rate)
    staff = [_employee(random, settings, i, f"Team {i % len(tasks) + 1}", weeks) for i in range(people)]
    leave = tuple(away for person in staff for away in _holidays(random, person.name, weeks))
    problem = Problem(
        settings=settings,
        staff=tuple(staff),
        tasks=tasks,
        skills=skills,
        demand=np.zeros((weeks, 0)),
        leave=leave,
    )
    # Until here, annual hours have held the mean week.
    contracts = np.round([e.annual_hours or 0 for e in staff] * attendance(problem).share.sum(axis=1), 1)
    staff = [replace(e, annual_hours=float(hours)) for e, hours in zip(staff, contracts, strict=True)]
    by_team = np.bincount(np.arange(people) % len(tasks), contracts).astype(float)
    return Firm(seed, replace(problem, staff=tuple(staff), demand=_demand(random, weeks, by_team)))


def _work(random: np.random.Generator, count: int, rate: float) -> tuple[tuple[Task, ...], tuple[Skill, ...]]:
    tasks, skills = [], []
    for k in range(count):
        capped: dict[str, Any] = (
            {"max_temp_hours": 20.0, "shortage_cost": 4 * rate} if random.random() < 0.15 else {}
        )
        tasks.append(Task(f"Task {k + 1}", rate * _pick(random, (1, 1.1, 1.25)), **capped))
        for other in range(count):
            if other == k or random.random() < 0.4:
                worth = (1.0, 0.0) if other == k else (_pick(random, (0.8, 0.9, 1)), _pick(random, (0, 2, 5)))
                skills.append(Skill(f"Team {k + 1}", f"Task {other + 1}", *worth))
    return tuple(tasks), tuple(skills)


def _employee(random: np.random.Generator, rules: Settings, i: int, team: str, weeks: int) -> Employee:
    coarse = (rules.hours_step or 0) >= 4
    part = _pick(random, (1, 1, 1, 0.8) if coarse else (1, 1, 1, 0.8, 0.6, 0.5))
    own: dict[str, Any] = {}
    if part < 1:
        fields = ("min_weekly_hours", "max_weekly_hours", "weak_week_hours", "strong_week_hours")
        own = {field: round(part * rules[field], 2) for field in fields}
        if coarse:
            own["max_weekly_hours"] = 40.0  # or a week of one day would hold no whole step
    if random.random() < 0.5:
        own["overtime_cost"] = float(f"{(rules.overtime_cost or 0) * random.uniform(0.8, 1.2):.4g}")
    if i and random.random() < 0.15:
        at = int(random.integers(2, weeks // 2))
        own |= _pick(random, ({"first_week": at}, {"last_week": weeks - at}))
    return Employee(f"Example {i + 1:04}", team, part * (31 if coarse else 35), **own)


def _span(name: str, first_day: int, days: int, kind: str = "holiday") -> Leave:
    return Leave(name, START + timedelta(first_day), START + timedelta(first_day + days - 1), kind)


def _holidays(random: np.random.Generator, name: str, weeks: int) -> list[Leave]:
    lengths = (21, 7, 7, 1, 1) if weeks > 26 else (14, 1) if weeks > 13 else (7,)
    return [_span(name, int(random.integers(7 * weeks - days)), days) for days in lengths]


def _demand(random: np.random.Generator, weeks: int, contracts: Floats) -> Floats:
    turn = np.arange(weeks) / weeks * _pick(random, (1, 1, 2)) + random.random()
    season = 1 + random.uniform(0.05, 0.35) * np.cos(2 * np.pi * turn)
    noise = random.normal(random.uniform(0.92, 1.06), 0.04, (weeks, len(contracts)))
    return np.round(np.outer(season, contracts) / weeks * noise, 1)


def _events(
    random: np.random.Generator, problem: Problem, past: int
) -> tuple[tuple[Employee, ...], list[Leave]]:
    staff, leave, weeks = list(problem.staff), [], problem.weeks
    for i, person in enumerate(staff):
        draw = random.random()
        if draw < 0.25:
            day = int(random.integers(7 * min(past + 3, weeks - 2)))
            leave.append(_span(person.name, day, _pick(random, (1, 1, 2, 3, 10)), "sickness"))
        elif draw < 0.29:
            day = int(random.integers(7 * max(past - 2, 0), 7 * weeks - 14))
            leave.append(_span(person.name, day, min(7 * weeks // 3, 7 * weeks - day), "maternity"))
        elif draw < 0.34:
            leave.append(_span(person.name, int(random.integers(7 * past, 7 * weeks - 2)), 2))
        elif draw < 0.37 and person.first_week is None and person.last_week is None:
            last = int(random.integers(past + 1, weeks))
            staff[i] = replace(
                person, last_week=last, annual_hours=round((person.annual_hours or 0) * last / weeks, 1)
            )
    return tuple(staff), leave
