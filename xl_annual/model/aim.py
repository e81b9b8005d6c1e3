"""What one solve asks for."""

from dataclasses import dataclass
from math import inf
from typing import Literal

from xl_annual.domain.arrays import Floats

Goal = Literal[
    "cost", "uneven overtime", "irregularity", "change", "largest burden", "uneven burdens", "shortfall"
]


@dataclass(frozen=True, eq=False)
class Aim:
    goal: Goal
    cost_budget: float = inf
    change_budget: float = inf
    burden_cap: float = inf
    # Hours over contract (unworked hours are negative) for each employee.
    # "uneven overtime" comes as near to them as it can, and "irregularity" keeps them.
    balances: Floats | None = None
