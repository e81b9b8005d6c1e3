"""Raises a bound that dives cannot come near.

A block is one person's year, or one week of the whole staff. With every other row at its price, a block is
small enough for branch and bound. What it must then cost at least is a row that every plan keeps.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from xl_annual.domain.arrays import Flags, Floats, Integers, dot
from xl_annual.solver.highs import UnsureError
from xl_annual.solver.linked import linked
from xl_annual.solver.lp import Lp
from xl_annual.solver.mip import branch
from xl_annual.solver.program import FEASIBLE, FIRM, Program
from xl_annual.solver.reduction import reduce
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.week_rows import WeekRows

NODES = 30
ROUNDS = 3
MARGIN = 1e-3  # left for HiGHS's tolerances, which a tight budget would magnify
LARGEST = 0.25  # of the switches; stock or delay can join the weeks into one block


@dataclass(frozen=True, eq=False)
class Blocks:
    inside: Flags  # the rows that lie within one block
    of_column: Integers


def raise_bound(program: Program, search: Search, best: Solution) -> Program:
    """Gives the program with its cuts.

    They are at the goal's prices, and first at a budget's: the relaxation can spend what no plan can save.
    """
    program, height = program.loosened(), len(program.row_upper)
    spent = program.rows[np.flatnonzero(program.is_budget & np.isfinite(program.row_upper))].toarray()
    counted = program.counts_changes
    people, weeks = _blocks(program, program.row_owner != FIRM), _blocks(program, _of_one_week(program))
    with suppress(UnsureError):
        for blocks, goal in [(weeks, None)] if counted else product((people, weeks), [*spent[:1], None]):
            for _ in range(1 if counted else ROUNDS):
                if not (cuts := list(_cuts(_aimed(program, goal), blocks, height, search))):
                    break
                tighter = program.with_rows(*zip(*cuts, strict=True))
                if (lp := Lp(tighter, search.clock)).solve() is None:
                    return program
                best.prove(program := tighter, min(lp.floor(), best.value))
                if best.within(search):
                    return program
    return program


def _aimed(program: Program, budget: Floats | None) -> Program:
    if budget is None:
        return program
    return replace(program, cost=budget, row_upper=np.where(program.is_budget, np.inf, program.row_upper))


def _cuts(program: Program, blocks: Blocks, height: int, search: Search) -> Iterator[tuple[Floats, float]]:
    """Each line and its upper limit. Rows from `height` on are earlier cuts, and get no price."""
    lp, switches = Lp(program, search.clock), program.switches.column
    if (root := lp.solve()) is None:
        return
    inside = np.pad(blocks.inside, (0, len(program.row_upper) - height), constant_values=True)
    priced = program.cost - (lp.prices() * ~inside) @ program.rows
    priced[(np.abs(priced) < 1e-9) | ((priced < 0) & np.isinf(program.upper))] = 0.0
    split = switches[np.abs(root - np.round(root))[switches] > FEASIBLE]
    alone = program.keeping(np.flatnonzero(blocks.inside))
    for block in np.unique(blocks.of_column[split]):
        own = blocks.of_column == block
        if own[switches].mean() > LARGEST:
            continue
        part = replace(alone.fixing(~own, root[~own]), cost=priced * own, offset=0.0, whole=False)
        least = branch(part, switches, search.clock, gap=0.0, slack=MARGIN, nodes=NODES, light=True).bound
        if dot(part.cost, root) + 10 * MARGIN < least < np.inf:
            yield -part.cost, MARGIN + 1e-8 * abs(least) - least


def _of_one_week(program: Program) -> Flags:
    plain, inside = reduce(program), (program.row_owner == FIRM) & ~program.is_budget
    found = WeekRows(program, plain)
    inside[plain.kept_rows[found.row_week < found.weeks]] = True
    return inside & np.isfinite(program.row_upper)


def _blocks(program: Program, inside: Flags) -> Blocks:
    links = program.rows[np.flatnonzero(inside)].tocoo()
    free = (program.upper > program.lower)[links.col]
    return Blocks(inside, linked(links.row[free], links.col[free], links.shape)[1])
