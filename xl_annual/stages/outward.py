"""Solves a table's cells outward from the deal as set.

Each starts from the nearer cells of its row and column, and waits for them, so that no figure depends on
which core was first.
"""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from dataclasses import dataclass, field
from typing import Any

from xl_annual.solver.lp import Basis
from xl_annual.stages.plans import Attempt
from xl_annual.stages.run import Run

Pair = tuple[float, float]  # a row's value and a column's; inf is a blank
Steps = Mapping[Pair, Sequence[int]]  # for each cell and axis, how far it lies from the deal as set
SHARE = 0.6  # of the time that is left


@dataclass(frozen=True)
class Solved:
    attempt: Attempt
    bases: dict[str, Basis | None] = field(default_factory=dict)


def steps_between(values: Sequence[float], start: float, end: float) -> int:
    """How many of the values lie on the way, the end included."""
    return sum(start < value <= end or end <= value < start for value in values)


def nearer(steps: Steps, pair: Pair) -> list[tuple[int, Pair]]:
    """The cells that it waits for, each with the axis on which it differs."""
    return [
        (k, at) for k in (0, 1) for at in steps if at[1 - k] == pair[1 - k] and steps[at][k] < steps[pair][k]
    ]


def solve_outward(
    run: Run,
    steps: Steps,
    done: dict[Pair, Solved],
    job: Callable[..., Solved],
    arguments: Callable[[Pair], tuple[Any, ...]],
    progress: Callable[[float], None],
) -> None:
    """Adds each cell to `done`, as `job(*arguments(pair), clock, seconds)` solves it."""
    clock, workers = run.solver.clock.part(SHARE), run.solver.workers
    outward = sorted(steps, key=lambda pair: sum(steps[pair]))
    left = [pair for pair in outward if pair not in done]
    for pair in [pair for pair in outward if pair in done]:
        run.found(pair, done[pair].attempt)

    def solve(pair: Pair) -> None:
        seconds = min(1.0, 3 * workers.width / sum(at not in done for at in left)) * clock.seconds_left
        given = *arguments(pair), clock, seconds
        # After a stop, a job only looks among the plans at hand.
        answer = job(*given) if clock.stopped() else workers.run(job, [given], clock)[0]
        done[pair] = answer or Solved(Attempt(None))
        run.found(pair, done[pair].attempt)
        progress(sum(at in done for at in steps) / len(steps))

    _in_turn(
        {pair: {at for _, at in nearer(steps, pair) if at in left} for pair in left}, solve, workers.width
    )
    clock.stopped()  # notes a deadline that passed on another machine


def _in_turn(needs: dict[Pair, set[Pair]], solve: Callable[[Pair], None], width: int) -> None:
    """Whenever there is room, starts the first cell whose needs are met. A slow one holds up no others."""
    waiting, going, met = dict(needs), dict[Future[None], Pair](), set[Pair]()
    threads = ThreadPoolExecutor(width, "cell")
    try:
        while waiting or going:
            for pair in [pair for pair in waiting if waiting[pair] <= met][: width - len(going)]:
                going[threads.submit(copy_context().run, solve, pair)] = pair
                del waiting[pair]
            # On Windows a wait with no end cannot be interrupted.
            for future in wait(going, 0.2, FIRST_COMPLETED).done:
                future.result()
                met.add(going.pop(future))
    finally:
        threads.shutdown(wait=False)  # after a fault, it is the end of the run that stops the others
