"""How a dive gets past a choice that has no plan."""

import numpy as np

from benchmarks.instances import instance
from xl_annual.algebra.aim import Aim
from xl_annual.domain.year import year_of
from xl_annual.model.build import build
from xl_annual.solver import steps
from xl_annual.solver.clock import Clock
from xl_annual.solver.dive import dive
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import Found
from xl_annual.solver.search import Search
from xl_annual.solver.solve import solve


def test_one_persons_barred_choice_is_turned_round_and_everyone_elses_stands():
    program = build(year_of(instance(12, 1, "flat").problem, replanning=False), Aim("cost"))
    s, lp = program.switches, Lp(program, Clock())
    strong = s.column[s.threshold == 48]
    own = [strong[program.owner[strong] == i] for i in range(12)]
    # The fourth person has had their ten strong weeks, and is about to be given another.
    lp.fix(own[3][:10], np.ones(10))
    point, columns = lp.solve(), np.array([weeks[-1] for weeks in own])
    rounds = iter([(columns, np.ones(12)), (columns[:0], np.ones(0))])
    point = dive(lp, point, s.column, lambda point: next(rounds))
    assert point[columns].round().tolist() == [1, 1, 1, 0] + [1] * 8
    assert lp.misses == 1


def test_rounding_goes_on_when_highs_leaves_fixed_weeks_a_hair_beside_their_steps(monkeypatch):
    problem = instance(6, 1, "one peak", varied=True).problem.with_settings(hours_step=0.25)
    program, search = build(year_of(problem, replanning=False), Aim("cost")), Search(hasty=True)
    hours, stepped, exact = solve(program, search).hours, steps.Stepped(program, 0.25), Lp.solve

    def drifting(lp):
        point = exact(lp)
        point[stepped.columns] += 2e-6 * (lp.lower == lp.upper)[stepped.columns]
        return point

    monkeypatch.setattr(Lp, "solve", drifting)
    monkeypatch.setattr(steps, "branch", lambda *_, **__: Found(None, 0.0))
    rounded = steps._round(stepped, hours, search)
    assert (rounded * 4 % 1 == 0).all() and np.abs(rounded - hours).max() < 0.25
