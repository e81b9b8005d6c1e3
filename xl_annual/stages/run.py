"""What the three commands share: the clock, the workers, progress, and how a run without a plan ends."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from contextvars import copy_context
from dataclasses import dataclass, field, replace
from typing import TypeVar

from threadpoolctl import threadpool_limits

from xl_annual.domain.control import Control
from xl_annual.domain.errors import AuditError, ImpossibleError, StoppedError, XlAnnualError
from xl_annual.domain.outcome import Setback, Status, Stop
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Reason
from xl_annual.explanation import explain
from xl_annual.languages import tr
from xl_annual.solver.clock import Clock
from xl_annual.solver.solve import MODEST
from xl_annual.solver.workers import open_workers
from xl_annual.stages.plans import Attempt, Plan
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Solver

First = TypeVar("First")
Second = TypeVar("Second")


@dataclass(frozen=True)
class Run:
    solver: Solver
    progress: Callable[[str, float], None]
    began: float
    setbacks: list[Setback] = field(default_factory=list)
    # Told of each cell of a table, by its row's and its column's value, as soon as it has its proof.
    found: Callable[[tuple[float, float], Attempt], None] = lambda pair, attempt: None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def stopped(self) -> Stop | None:
        clock = self.solver.clock
        return "cancelled" if clock.cancel.is_set() else "time limit" if clock.ran_out.is_set() else None

    def note(self, step: str, *attempts: Attempt) -> None:
        """Remembers the first fault in a step, for the result to own up to."""
        faults = [attempt.fault for attempt in attempts if attempt.fault]
        if faults and all(setback.step != step for setback in self.setbacks):
            self.setbacks.append(Setback(step, faults[0][1]))

    def improved(self, step: str, plan: Plan, search: Callable[[], Plan | None]) -> Plan:
        attempt = attempted(lambda: Attempt(search()), plan)
        self.note(step, attempt)
        return attempt.plan or plan

    def unsolved(self, attempt: Attempt) -> Status:
        return "out of time" if self.stopped and not attempt.fault else "not found"

    def reasons(self, problem: Problem, *, replanning: bool) -> tuple[Reason, ...]:
        return explain(problem, replanning=replanning, stop=self.solver.clock.stopped)

    def failure(self, problem: Problem, attempt: Attempt, *, replanning: bool) -> XlAnnualError:
        if attempt.fault:
            error = AuditError(
                attempt.fault[0] or tr("xl-annual met a fault of its own. Your workbook is unchanged.")
            )
            error.add_note(attempt.fault[1])
            return error
        if attempt.impossible:
            self.progress(tr("Finding out why no plan exists"), 0.9)
            return ImpossibleError(self.reasons(problem, replanning=replanning))
        if self.stopped == "cancelled":
            return StoppedError(tr("The run was cancelled before it found a plan."))
        if self.stopped == "time limit":
            return StoppedError(
                tr("Time ran out before a plan was found. Raise TimeLimit, or leave it blank.")
            )
        return StoppedError(
            tr("No plan was found, though one may exist. Ease a rule slightly and run again.")
        )


@contextmanager
def running(problem: Problem, control: Control | None) -> Iterator[Run]:
    control = control or Control()
    began, clock = time.perf_counter(), Clock.starting_now(problem.settings.time_limit, control.cancel)
    ended = threading.Event()
    # With more threads, BLAS would add up in another order, and a large staff's plan would follow the cores.
    one_thread = threadpool_limits(1, "blas") if len(problem.staff) > MODEST else nullcontext()
    with one_thread, open_workers(control.cluster) as workers:
        try:
            yield Run(Solver(replace(clock, also=ended.is_set), workers), control.progress, began)
        finally:
            ended.set()  # or leaving after a fault or Ctrl+C would wait for every job
    control.progress(tr("Done"), 1.0)


def side_by_side(
    clock: Clock, first: Callable[[], First], second: Callable[[], Second]
) -> tuple[First, Second]:
    with ThreadPoolExecutor(1, thread_name_prefix="stage") as thread:
        other = thread.submit(copy_context().run, first)
        try:
            own = second()
            return other.result(), own
        except KeyboardInterrupt:
            clock.cancel.set()
            raise
