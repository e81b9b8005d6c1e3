"""Generates the instances of the published experiment: staff sizes x skill patterns x demand shapes x draws.

The published demand curves are not available, so the shapes are our own.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings

SIZES = (25, 50, 100)
PATTERNS = (1, 2, 3)
SHAPES = ("flat", "one peak", "two peaks")
DRAWS = range(25)
SCENARIOS = tuple(product(SIZES, PATTERNS, SHAPES))

WEEKS = 52
CATEGORIES = ("Category 1", "Category 2", "Category 3")
TASKS = ("Task 1", "Task 2", "Task 3")

# Beyond its own task, what a category can do: (category, task, efficiency, penalty).
_OTHER_SKILLS = {
    1: ((0, 1, 0.9, 5.0), (1, 2, 0.9, 2.0)),
    2: ((0, 1, 0.9, 5.0), (0, 2, 0.8, 10.0), (1, 2, 0.9, 2.0)),
    3: ((1, 0, 0.9, 2.0), (2, 0, 0.8, 5.0)),
}
_PEAKS = {"flat": (0.0, 1, 0), "one peak": (0.35, 1, 26), "two peaks": (0.35, 2, 13)}  # height, count, week

SETTINGS = Settings(
    min_weekly_hours=20,
    max_weekly_hours=50,
    max_overtime_share=0.05,
    overtime_cost=1.0,
    average_weeks=12,
    max_average_hours=45,
    leave_in_average="break",
    strong_week_hours=48,
    max_strong_weeks=10,
    weak_week_hours=28,
    min_weak_weeks=10,
)


@dataclass(frozen=True, eq=False)
class Instance:
    name: str
    problem: Problem  # to plan
    revised_demand: Floats

    def revised(self, previous_plan: Floats) -> Problem:
        """The problem to replan from week 9, or to negotiate over, once the demand has moved."""
        return replace(
            self.problem,
            demand=self.revised_demand,
            previous_plan=np.array(previous_plan, dtype=float),
            negotiation_rows=Axis("MaxNewStrongWeeks", (None, 10, 5, 4, 3, 2, 1, 0)),
            negotiation_columns=Axis("MaxWeeklyChange", (None, 30, 20, 10, 5, 0)),
        ).with_settings(
            last_worked_week=8,
            max_weekly_change=15,
            max_new_strong_weeks=6,
            change_measure="weighted hours",
            increase_weight=1.5,
            cost_margin=0.05,
        )


def instance(employees: int, pattern: int, shape: str, draw: int = 0, *, varied: bool = False) -> Instance:
    """The same arguments always give the same instance. With `varied`, no two people have the same terms."""
    if employees < 1 or pattern not in PATTERNS or shape not in SHAPES:
        raise ValueError(f"Give at least 1 employee, a pattern in {PATTERNS} and a shape in {SHAPES}.")
    random = np.random.default_rng([employees, pattern, SHAPES.index(shape), draw, varied])
    # 50%, 30% and 20% of the staff.
    category = np.searchsorted([0.5, 0.8], (np.arange(employees) + 0.5) / employees, side="left")
    staff = [Employee(f"Example {i + 1:04}", CATEGORIES[j], 1760.0) for i, j in enumerate(category)]
    if varied:
        staff = [_own_terms(employee, random) for employee in staff]
    leave = [span for employee in staff for span in _leave(employee.name, random, varied)]
    contracted = np.zeros(len(CATEGORIES))
    np.add.at(contracted, category, [employee.annual_hours or 0 for employee in staff])
    skills = sorted([*((j, j, 1.0, 0.0) for j in range(len(TASKS))), *_OTHER_SKILLS[pattern]])
    problem = Problem(
        settings=SETTINGS,
        staff=tuple(staff),
        tasks=tuple(Task(task, temp_cost=1.5) for task in TASKS),
        skills=tuple(Skill(CATEGORIES[j], TASKS[k], *rest) for j, k, *rest in skills if j in category),
        demand=_demand(shape, 0, contracted, random),
        leave=tuple(leave),
    )
    name = f"{employees} employees, pattern {pattern}, {shape}, draw {draw}{', varied' if varied else ''}"
    return Instance(name, problem, _demand(shape, 4, contracted, random))


def _demand(shape: str, delay: int, totals: Floats, random: np.random.Generator) -> Floats:
    height, count, peak = _PEAKS[shape]
    week = np.arange(1, WEEKS + 1) - delay
    curve = 1 + height * np.cos(2 * np.pi * count * (week - peak) / WEEKS)
    noisy = curve[:, None] * random.uniform(0.95, 1.05, (WEEKS, len(totals)))
    return noisy * totals / noisy.sum(axis=0)


def _leave(name: str, random: np.random.Generator, varied: bool) -> list[Leave]:
    spring, summer = int(random.integers(15, 23)), int(random.integers(28, 38))
    if not varied:
        return [Leave(name, spring, spring + 1), Leave(name, summer, summer + 3)]
    single = int(random.choice([*range(1, 15), *range(42, WEEKS + 1)]))
    return [
        Leave(name, spring, spring + int(random.integers(0, 2))),
        Leave(name, summer, summer + int(random.integers(1, 4))),
        Leave(name, single, single),
    ]


def _own_terms(employee: Employee, random: np.random.Generator) -> Employee:
    part = float(random.choice([1.0, 0.9, 0.8, 0.6, 0.5], p=[0.5, 0.1, 0.2, 0.1, 0.1]))
    return replace(
        employee,
        annual_hours=float(round(part * random.uniform(1640, 1760))),
        overtime_cost=round(float(random.uniform(0.8, 1.4)), 2),
        min_weekly_hours=float(round(part * random.uniform(16, 24))),
        max_weekly_hours=float(round(part * random.uniform(47, 53))),
        weak_week_hours=float(round(part * 28)),
        strong_week_hours=float(round(part * 48)),
    )
