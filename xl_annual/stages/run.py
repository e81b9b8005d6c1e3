"""What the three commands share: the clock, the workers, progress, and how a run without a plan ends."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError, StoppedError, XlAnnualError
from xl_annual.domain.outcome import Stop
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Reason
from xl_annual.solver.clock import Clock
from xl_annual.solver.workers import open_workers
from xl_annual.stages.solving import Solver

First = TypeVar("First")
Second = TypeVar("Second")


@dataclass(frozen=True)
class Run:
    solver: Solver
    progress: Callable[[str, float], None]
    began: float

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def stopped(self) -> Stop | None:
        clock = self.solver.clock
        return "cancelled" if clock.cancel.is_set() else "time limit" if clock.ran_out.is_set() else None

    def reasons(self, problem: Problem, *, replanning: bool) -> tuple[Reason, ...]:
        from xl_annual.explanation import explain

        return explain(problem, replanning=replanning, stop=self.solver.clock.stopped)

    def failure(self, problem: Problem, *, replanning: bool, impossible: bool) -> XlAnnualError:
        if impossible:
            self.progress("Finding out why no plan exists", 0.9)
            return ImpossibleError(self.reasons(problem, replanning=replanning))
        if self.stopped == "cancelled":
            return StoppedError("The run was cancelled before it found a plan.")
        if self.stopped == "time limit":
            return StoppedError("Time ran out before a plan was found. Raise TimeLimit, or leave it blank.")
        return StoppedError("No plan was found, though one may exist. Ease a rule slightly and run again.")


@contextmanager
def running(problem: Problem, control: Control | None) -> Iterator[Run]:
    control = control or Control()
    began, clock = time.perf_counter(), Clock.starting_now(problem.settings.time_limit, control.cancel)
    with open_workers(control.cluster) as workers:
        try:
            yield Run(Solver(clock, workers), control.progress, began)
        except KeyboardInterrupt:
            control.cancel.set()  # or leaving would wait for every job
            raise
    control.progress("Done", 1.0)


def side_by_side(
    clock: Clock, first: Callable[[], First], second: Callable[[], Second]
) -> tuple[First, Second]:
    with ThreadPoolExecutor(1, thread_name_prefix="stage") as thread:
        other = thread.submit(first)
        try:
            own = second()
            return other.result(), own
        except KeyboardInterrupt:
            clock.cancel.set()
            raise
