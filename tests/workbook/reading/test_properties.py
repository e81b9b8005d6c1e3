import random
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests import builders
from tests.sameness import assert_same_problem
from tests.typed import Typed
from xl_annual.domain.calendar import attendance
from xl_annual.domain.errors import InputError
from xl_annual.domain.problem import Axis, Employee, Leave, Problem, Skill, Task
from xl_annual.domain.settings import Settings
from xl_annual.domain.year import year_of
from xl_annual.workbook.contents import setting_values, table_contents
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file, read_source
from xl_annual.workbook.reading.frames import FrameSource
from xl_annual.workbook.reading.numerals import numeral
from xl_annual.workbook.reading.source import CellError

AWKWARD = [
    "=1+1", "+34 600", "@home", "007", "7", "3-4", "1e5", "TRUE", "'quoted", "Zoë O'Neil", "例 一",
    "a<b>&c", "Total", "Week", "Employee", "_x0041_", "http://example.invalid", "37:30", "{=A1}",
    "none",
]  # fmt: skip
SEEDED = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))


def any_problem(seed):
    """Uses every input, with awkward names and figures that need all their digits."""
    chance = random.Random(seed)
    weeks, start = chance.choice([6, 13, 52, 53]), date(2027, 1, 1) + timedelta(chance.randrange(365))

    def figure(low, high):
        return round(chance.uniform(low, high), chance.choice([0, 2, 3, 9]))

    def maybe(value):
        return chance.choice([None, value])

    people, categories, tasks = (chance.sample(AWKWARD, count) for count in (6, 2, 3))
    staff = [
        Employee(
            name,
            categories[i % 2],
            weeks * 35.0,
            maybe(figure(0, 40)),
            maybe(figure(0, 20)),
            maybe(figure(45, 60)),
            maybe(figure(0, 90)),
            maybe(figure(20, 30)),
            maybe(figure(40, 50)),
            maybe(2),
            maybe(weeks - 1),
        )
        for i, name in enumerate(people)
    ]
    rules = Settings(
        year_start=start,
        working_days=chance.randint(1, 7),
        hours_step=maybe(0.25),
        currency=maybe("=EUR"),
        min_weekly_hours=figure(0, 20),
        max_weekly_hours=figure(45, 60),
        max_overtime_share=maybe(figure(0, 1)),
        average_weeks=4,
        max_average_hours=figure(40, 45),
        leave_in_average=chance.choice(["break", "zero"]),
        strong_week_hours=44,
        max_strong_weeks=3,
        weak_week_hours=28,
        min_weak_weeks=0,
        overtime_cost=figure(0, 9),
        unworked_hour_cost=maybe(0.0),
        last_worked_week=3,
        frozen_weeks=1,
        change_measure="weighted hours",
        increase_weight=1.5,
        cost_margin=figure(0, 1),
        fairness_margin=maybe(0.05),
        max_changed_weeks=maybe(0),
        max_weekly_change=maybe(figure(0, 9)),
        change_window_weeks=2,
        max_window_mean_change=figure(0, 9),
        negotiation_budget=maybe(1.0),
        time_limit=maybe(figure(1, 900)),
        target_gap=0.0005,
    )
    problem = Problem(
        settings=rules,
        staff=tuple(staff),
        tasks=tuple(Task(name, figure(0, 50), maybe(figure(0, 99)), maybe(figure(0, 99))) for name in tasks),
        skills=tuple(Skill(c, t, figure(0.6, 2), figure(0, 5)) for c in categories for t in tasks[:2]),
        demand=np.array([[figure(0, 300) for _ in tasks] for _ in range(weeks)]),
        leave=(
            Leave(people[0], 4, 5),
            Leave(people[1], start + timedelta(9), start + timedelta(20), "=sick", maybe(38.5)),
        ),
        negotiation_rows=Axis("MaxMeanChange", (None, figure(1, 9), 0)),
        negotiation_columns=Axis("MaxNewStrongWeeks", (2, None)),
        trade_off_margins=(0.0, 0.005, 1.0),
    )
    plan = np.array([[figure(20, 45) for _ in range(weeks)] for _ in staff])
    plan[attendance(problem).share == 0] = plan[2, 4] = np.nan
    actuals = np.where(np.arange(weeks) < 2, plan + 1, np.nan)
    return replace(problem, previous_plan=plan, actuals=actuals, first_plan=plan + 0.5)


@pytest.mark.parametrize("seed", range(12))
def test_writing_inputs_and_reading_them_back_changes_nothing(tmp_path, seed):
    problem = any_problem(seed)
    write_inputs(tmp_path / "inputs.xlsx", problem)
    found = read_file(tmp_path / "inputs.xlsx", "negotiate").problem
    assert_same_problem(found, problem)


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_rows_and_columns_does_not_change_the_cost(file, seed):
    from xl_annual.stages.replanning import replan

    problem, chance, typed = builders.small_replan(), random.Random(seed), Typed()
    typed.set(**setting_values(problem))
    for name, content in table_contents(problem).items():
        order = chance.sample(range(len(content.headers)), len(content.headers))
        rows = [content.headers, *chance.sample(list(content.rows), len(content.rows))]
        typed.table(name, *([row[j] for j in order] for row in rows))
    shuffled = file(typed, "replan").problem
    assert (shuffled.staff, shuffled.tasks) != (problem.staff, problem.tasks)
    one, other = (replan(each).stage("limited").goal for each in (problem, shuffled))
    assert max(one.bound, other.bound) <= min(one.value, other.value) + 1e-6
    assert other.value == pytest.approx(one.value, rel=max(one.gap, other.gap) + 1e-6)


class Rows(FrameSource):
    """The inputs of a problem as plain rows, so that any object at all can be put in a cell."""

    def __init__(self, problem):
        tables = {
            name: pd.DataFrame(c.rows, columns=c.headers) for name, c in table_contents(problem).items()
        }
        super().__init__(tables, setting_values(problem))
        self.sheets = self._sheets

    def copy(self):
        other = copy(self)
        other.sheets = other._sheets = {name: [*map(list, rows)] for name, rows in self.sheets.items()}
        return other


@cache
def sound_rows():
    return Rows(any_problem(1))


BITS = [
    "1", "7", "0", "37", "607", "2027", "53", "13", "999999999999", ".", ",", ":", "-", "/", " ", "h",
    "%", "€", "W", "KW", "e", "Feb", "(", "\n", "\u00a0", "²", "٣", "#N/A", "none", "Total",
    "Employee", "Week",
]  # fmt: skip
CONTENTS = st.one_of(
    st.lists(st.sampled_from(BITS), max_size=7).map("".join),
    st.text(max_size=20),
    st.floats(),
    st.integers(),
    st.integers(-2, 170),
    st.decimals(),
    st.dates(),
    st.datetimes(),
    st.times(),
    st.timedeltas(),
    st.sampled_from(
        [None, True, CellError(), CellError("#REF!"), 10**400, "9" * 5000, b"x", Decimal("sNaN")]
    ),
)


@settings(SEEDED, max_examples=250)
@given(st.lists(st.tuples(st.integers(0, 2**30), CONTENTS), min_size=1, max_size=4))
def test_any_content_gives_a_value_or_a_located_error(changes):
    source = sound_rows().copy()
    for seed, content in changes:
        chance = random.Random(seed)
        rows = source.sheets[chance.choice([*source.sheets, "Settings", "Settings", "Leave"])]
        row = chance.choice(rows)
        row[-1 if rows is source.sheets["Settings"] else chance.randrange(len(row))] = content
    try:
        problem = read_source(source, "negotiate").problem
    except InputError as error:
        assert all(finding.place and finding.message and finding.remedy for finding in error.findings), error
    else:
        assert np.isfinite(year_of(problem, replanning=True).kept).all()
        assert np.isfinite(problem.demand).all()


@settings(SEEDED, max_examples=200)
@given(st.integers(0, 10**9), st.sampled_from([".,", ",.", " ,", "\u00a0,", "'.", " ."]))
def test_any_amount_is_read_back_from_any_national_style(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert (numeral(text).value, numeral(text).grouped) == (cents / 100, None)
