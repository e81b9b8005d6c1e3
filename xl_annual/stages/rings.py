"""Solves a table's cells ring by ring, outward from the deal as set.

Each cell starts from those in the rings before its own, so no figure depends on which core was first.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from xl_annual.solver.lp import Basis
from xl_annual.stages.plans import Attempt
from xl_annual.stages.run import Run

Pair = tuple[float, float]  # a row's value and a column's; inf is a blank
SHARE = 0.6  # of the time that is left


@dataclass(frozen=True)
class Solved:
    attempt: Attempt
    bases: dict[str, Basis | None] = field(default_factory=dict)


def steps_between(values: Iterable[float], start: float, end: float) -> int:
    """How many of the values lie on the way, the end included."""
    return sum(start < value <= end or end <= value < start for value in values)


def outward(
    run: Run,
    distances: Mapping[Pair, int],
    done: dict[Pair, Solved],
    job: Callable[..., Solved],
    arguments: Callable[[Pair], tuple[Any, ...]],
    progress: Callable[[float], None],
) -> None:
    """Adds each cell to `done`, as `job(*arguments(pair), clock, seconds)` solves it."""
    clock, workers, told = run.solver.clock.part(SHARE), run.solver.workers, set[Pair]()

    def tell(ring: list[Pair], place: int, solved: Solved) -> None:
        told.add(ring[place])
        run.found(ring[place], solved.attempt)
        progress(len(told) / len(distances))

    for pair in [pair for pair in distances if pair in done]:
        tell([pair], 0, done[pair])
    for distance in sorted(set(distances.values())):
        ring = [pair for pair, own in distances.items() if own == distance and pair not in done]
        seconds = min(1.0, 3 * workers.width / max(len(distances.keys() - done), 1)) * clock.seconds_left
        jobs = [(*arguments(pair), clock, seconds) for pair in ring]
        answers = workers.run(job, jobs, clock, arrived=partial(tell, ring))
        done |= {pair: answer or Solved(Attempt(None)) for pair, answer in zip(ring, answers, strict=True)}
    clock.stopped()  # notes a deadline that passed on another machine
