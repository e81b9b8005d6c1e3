"""The relaxation in segments, against the one that the rules state."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.instances import instance
from tests.rules import forms
from xl_annual.algebra.aim import Aim
from xl_annual.domain.year import year_of
from xl_annual.model.build import build
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.search import Search
from xl_annual.solver.segments import in_segments
from xl_annual.solver.solve import solve

DRAWN = instance(4, 2, "two peaks", varied=True)
GOALS = ("cost", "irregularity", "change", "raggedness")


@cache
def program_for(goal, step):
    year = year_of(DRAWN.problem.with_settings(hours_step=step), replanning=False)
    cheap = solve(first := build(year, Aim("cost")), Search(hasty=True))
    if goal == "change":
        # Off the step, so that pivots lie between two steps.
        hours = np.round(cheap.hours * 0.997, 1)
        return build(
            year_of(DRAWN.revised(hours).with_settings(hours_step=step), replanning=True), Aim(goal, 1e4)
        )
    balances = cheap.hours.sum(axis=1) - year.terms.hours_due if goal == "irregularity" else None
    return build(year, Aim(goal, 1.1 * cheap.value * first.unit, balances=balances))


def keeps(program, point):
    used = program.rows @ point
    return all(
        (low - 1e-6 <= values).all() and (values <= high + 1e-6).all()
        for low, values, high in (
            (program.lower, point, program.upper),
            (program.row_lower, used, program.row_upper),
        )
    )


@pytest.mark.parametrize("step", [None, 0.25])
@pytest.mark.parametrize("goal", GOALS)
def test_the_ladders_rows_go_and_the_answer_stays(goal, step):
    program = program_for(goal, step)
    plain, lean = Lp(program, Clock()), Lp.lean(program, Clock())
    assert plain.solve() is not None
    assert keeps(program, point := lean.solve())
    assert lean.floor() == pytest.approx(program.value(point), abs=1e-4)
    assert plain.value - 1e-4 <= lean.value <= 1.001 * plain.value
    assert in_segments(program).waits.sum() >= len(set(program.switches.week)) > 100


@pytest.mark.parametrize("step", [None, 0.25])
@pytest.mark.parametrize("goal", GOALS)
def test_with_its_switches_fixed_it_loses_no_plan(goal, step):
    """A switch that is held on must leave the hours below it within reach."""
    program = program_for(goal, step)
    s = program.switches
    needed = program.needed(solve(program, Search(hasty=True)).hours)
    uncounted = replace(program, row_upper=np.where(program.is_count, np.inf, program.row_upper))
    for case, values in ((program, needed), (uncounted, np.ones(len(needed)))):
        lean, plain = Lp.lean(case, Clock()), Lp(case.fixing(s.column, values), Clock())
        lean.fix(s.column, values)
        assert plain.solve() is not None and keeps(case, lean.solve())
        assert lean.value == pytest.approx(plain.value, abs=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_under_any_rules_its_bound_holds_for_the_best_plan(seed):
    case = forms.drawn(seed, forms.mixed(seed)[: seed % 3], step=(None, 0.5)[seed % 2])
    case = case.with_settings(strong_week_hours=38, max_strong_weeks=2, weak_week_hours=30, min_weak_weeks=1)
    year = year_of(case, replanning=False)
    program = build(year, Aim("irregularity", balances=np.zeros(2)) if seed % 4 > 1 else Aim("cost"))
    exact, lean = branch(program, program.switches.column, Clock(), gap=0.0), Lp.lean(program, Clock())
    point = lean.solve()
    assert point is None or keeps(program, point)
    assert exact.point is None or lean.value <= program.value(exact.point) + 1e-5
