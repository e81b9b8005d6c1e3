"""Each gap between two allowed spans is a rung, and the ladder keeps a week on one side of it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel

from xl_annual.algebra.aim import Aim
from xl_annual.algebra.ladder import Rung
from xl_annual.algebra.part import Part, Solve
from xl_annual.domain.arrays import WEEK_TOLERANCE
from xl_annual.domain.year import Year
from xl_annual.rules.allowed_hours.terms import spans_of


def in_no_gap(m: ConcreteModel, b: Any) -> None:
    """The rungs say it all."""


def measures_moves(year: Year, aim: Aim) -> bool:
    """Among gaps, a plan is made calm while it is made cheap."""
    return spans_of(year) is not None


def parts(solve: Solve) -> Iterator[Part]:
    if (spans := spans_of(solve.year)) is None:
        return
    rungs = {}
    for k, (below, above) in enumerate(zip(*spans.gaps, strict=True)):
        # Between two neighbouring steps there is nothing to keep out of.
        binds = solve.year.is_open & (
            above > below + (0.0 if solve.step is None else solve.step) + WEEK_TOLERANCE
        )
        cap = np.where(binds, below, np.inf)
        rungs[f"gap_{k}"] = Rung(cap, cap, np.where(binds, above, -np.inf))
    yield Part(in_no_gap, {}, (), "allowed", rungs)
