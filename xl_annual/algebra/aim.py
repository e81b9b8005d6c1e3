"""What one solve asks for."""

from dataclasses import dataclass
from math import inf
from typing import Literal

from xl_annual.domain.arrays import Flags, Floats

Goal = Literal[
    "cost",
    "uneven overtime",
    "irregularity",
    "change",
    "largest burden",
    "uneven burdens",
    "unmet demand",
    "shortfall",
    "hours moved",
    "raggedness",
    "wishes",
]


@dataclass(frozen=True, eq=False)
class Room:
    """How far some colleagues' hours may move, in all, at no cost to the firm. One figure for each week."""

    hours: Floats
    fewer: Floats
    more: Floats
    is_short: Flags  # temps fill a gap, so an hour is worth the same in any of these weeks
    moved: float  # the most hours away from the previous plan or, in a first plan, from the mean week
    # In a first plan, regularity counts temps too. They are even when the colleagues work `even_hours`.
    temp_weight: Floats  # against an hour moved
    even_hours: Floats

    def uneven_temps(self, hours: Floats) -> float:
        return float(self.temp_weight @ abs(hours - self.even_hours))


@dataclass(frozen=True, eq=False)
class Aim:
    goal: Goal
    cost_budget: float = inf
    change_budget: float = inf
    burden_cap: float = inf
    # Hours over contract (unworked hours are negative) for each employee.
    # "uneven overtime" comes as near to them as it can, and any other goal keeps them.
    balances: Floats | None = None
    own_changes: Floats | None = None  # the most that each employee may bear
    room: Room | None = None  # stands in for tasks and demand; the cost is then the staff's alone

    @property
    def measures_change(self) -> bool:
        return self.goal in ("change", "largest burden", "uneven burdens") or self.change_budget < inf
