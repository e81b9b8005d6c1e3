"""Searching for the number of colleagues with each kind of week."""

import pytest

from tests.solver.test_cuts import least_change
from xl_annual.solver.clock import Clock
from xl_annual.solver.crowds import count_crowds
from xl_annual.solver.dive import misfits
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.neighbourhoods import with_kinds_of
from xl_annual.solver.search import Search, Solution


def test_whole_numbers_in_each_crowd_raise_the_bound_but_not_past_a_plan_and_beat_the_start():
    program, start = least_change("hours", 0.0, 6)
    search, best, lp = Search(gap=0.001), Solution(), Lp(program, Clock())
    lp.solve()
    best.offer(program, point := with_kinds_of(program, start, search))
    count_crowds(program, program, search, best)
    plain = branch(program, program.switches.column, Clock(), gap=0.0, nodes=1, start=best.point)
    assert lp.value + 0.5 < best.bound <= program.value(plain.point) + 1e-6
    assert best.value < program.value(point) and not len(misfits(program, best.point)[0])
    assert (program.rows @ best.point - program.row_upper).max() == pytest.approx(0, abs=1e-4)
