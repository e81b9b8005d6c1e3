"""What a solve is given, and what it gives back."""

from dataclasses import dataclass, field
from math import ceil, inf

from xl_annual.domain.arrays import Floats
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.solver.program import Program
from xl_annual.solver.workers import Workers


@dataclass(frozen=True)
class Search:
    """Effort is counted in rounds and nodes, never in seconds, so that a run can be repeated."""

    clock: Clock = field(default_factory=Clock)
    gap: float = 0.001
    patience: int = 4  # neighbourhoods in a row that may fail before the search gives up
    persist: bool = False  # then go on until the gap is met or the clock stops
    workers: Workers = field(default_factory=Workers)
    slack: float = 0.0  # a value this near its bound will do, however small it is
    hasty: bool = False  # any good plan will do: one dive, and no branching
    before_steps: bool = (
        False  # where it is quick, an exact search on the step follows and does the branching
    )
    sweeps: int = 4  # through a lumpy staff, at most
    spare: float = 0.0  # by which a plan may overrun a budget. The bound is for the budget itself.
    enough: float = inf  # a bound that ends the search, since the caller has a plan for it

    def met(self, value: float, bound: float, share: float = 1.0) -> bool:
        return value < inf and value - bound <= share * max(self.gap * value, self.slack) + 1e-6


@dataclass(eq=False)
class Solution:
    """The best plan so far. No goal is ever negative, so 0 is a bound from the start."""

    hours: Floats | None = None
    value: float = inf
    bound: float = 0.0
    point: Floats | None = None
    basis: Basis | None = None  # of the relaxation, for the next solve of the same shape

    @property
    def impossible(self) -> bool:
        return self.bound == inf

    def within(self, search: Search, share: float = 1.0) -> bool:
        return self.impossible or search.met(self.value, self.bound, share)

    def offer(self, program: Program, point: Floats | None) -> bool:
        if point is None or program.value(point) > self.value - 1e-7:
            return False
        self.point, self.hours, self.value = point, program.hours_at(point), program.value(point)
        return True

    def prove(self, program: Program, bound: float) -> None:
        if program.whole and -inf < bound < inf:
            bound = ceil(bound - 1e-5)
        if bound < inf or self.hours is None:
            self.bound = max(self.bound, bound)
