"""How a dive gets past a choice that has no plan."""

import numpy as np

from benchmarks.instances import instance
from xl_annual.algebra.aim import Aim
from xl_annual.domain.year import year_of
from xl_annual.model.build import build
from xl_annual.solver.clock import Clock
from xl_annual.solver.dive import dive
from xl_annual.solver.lp import Lp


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
