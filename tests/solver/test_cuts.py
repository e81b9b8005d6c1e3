"""What is done where dives end far from the bound."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.instances import instance
from xl_annual.algebra.aim import Aim
from xl_annual.domain.year import year_of
from xl_annual.model.build import build
from xl_annual.solver import cuts
from xl_annual.solver.clock import Clock
from xl_annual.solver.dive import dive, misfits, spread, switch_chooser
from xl_annual.solver.lp import Lp
from xl_annual.solver.neighbourhoods import with_kinds_of
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.solve import solve
from xl_annual.solver.sparing import gather_changes

HASTY = Search(hasty=True)


@cache
def least_change(measure, margin, draw=1):
    """The program, and the cheapest hours."""
    drawn = instance(8, 2, "one peak", draw)
    first = solve(build(year_of(drawn.problem, replanning=False), Aim("cost")), HASTY)
    year = year_of(drawn.revised(first.hours.round(6)).with_settings(change_measure=measure), replanning=True)
    cheap = solve(program := build(year, Aim("cost")), HASTY)
    return build(year, Aim("change", (1 + margin) * cheap.value * program.unit + 1e-4)), cheap.hours


@pytest.mark.parametrize("case", [("hours", 0.0, 6), ("weeks", 0.05)])
def test_cuts_raise_the_bound_and_no_plan_breaks_one(case, monkeypatch):
    program, start = least_change(*case)
    lp, made, original = Lp(program, Clock()), [], cuts._cuts
    lp.solve()
    monkeypatch.setattr(cuts, "_cuts", lambda *given: made.extend(new := list(original(*given))) or new)
    cuts.raise_bound(program, Search(), best := Solution())
    plans = [with_kinds_of(program, hours, HASTY) for hours in (start, solve(program, HASTY, start).hours)]
    assert made and all(line @ plan <= limit for line, limit in made for plan in plans)
    assert lp.value + 0.5 < best.bound <= min(map(program.value, plans))


def test_gathering_changes_fewer_weeks_than_the_relaxation_touches():
    program, _ = least_change("weeks", 0.05)
    gather_changes(program, Search(), best := Solution())
    moved = np.abs(program.hours_at(Lp(program, Clock()).solve()).ravel() - program.pivot)
    assert not len(misfits(program, best.point)[0])
    assert best.value < 0.92 * np.count_nonzero(moved[program.open_weeks] > 1e-6)


def test_a_dive_for_home_keeps_a_tight_budget_and_beats_the_start():
    program, start = least_change("hours", 0.0)
    lp = Lp.lean(program, Clock())
    point = dive(lp, lp.solve(), program.switches.column, switch_chooser(program, "home", start))
    assert not lp.misses and program.value(point) < program.value(with_kinds_of(program, start, HASTY))


@pytest.mark.parametrize(("people", "taken"), [(25, 1), (26, 2), (300, 12)])
def test_a_larger_staff_settles_more_of_one_crowd_at_a_time(people, taken):
    program = replace(least_change("hours", 0.0)[0], owner=np.arange(people), category=np.zeros(people))
    everyone = np.arange(people)
    assert spread(program, everyone, np.zeros(people), everyone[::-1]).tolist() == list(
        everyone[::-1][:taken]
    )
