"""The least cost of one deal, as a table or a what-if found it."""

from dataclasses import dataclass

from xl_annual.domain.outcome import Proven, Stop
from xl_annual.domain.problem import Deal, Problem


@dataclass(frozen=True, eq=False)
class Quote:
    problem: Problem
    cost: Proven
    closed_weeks: int  # demand is paid for from the next week on


@dataclass(frozen=True, eq=False)
class Answer:
    """To a what-if. Its plan has passed the audit."""

    quote: Quote
    before: Quote | None = None  # the last deal, if its cost counts the same weeks
    deal: Deal | None = None  # the plan, unless the inputs already keep it
    counts_frozen_weeks: bool = False
    unworked: float = 0.0  # the hours that contracts had to be let miss
    stopped: Stop | None = None
