"""Runs a command for the terminal or for Python callers, so that Ctrl-C keeps the best plan so far."""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import copy_context

from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Command, Outcome
from xl_annual.domain.problem import Problem


@contextmanager
def cancel_on_interrupt(cancel: threading.Event) -> Iterator[None]:
    """The first Ctrl-C sets `cancel`. A second one raises KeyboardInterrupt as usual."""
    before = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(before):
        yield
        return

    def interrupted(*_: object) -> None:
        signal.signal(signal.SIGINT, before)
        cancel.set()

    signal.signal(signal.SIGINT, interrupted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def solve(command: Command, problem: Problem, control: Control) -> Outcome:
    """Solves on another thread, because Python sees no signal while this one is inside the solver."""
    stages = _stages(command)
    outcome: Future[Outcome] = Future()

    def work() -> None:
        try:
            outcome.set_result(stages(problem, control))
        except BaseException as error:
            outcome.set_exception(error)

    worker = threading.Thread(target=copy_context().run, args=(work,), name="xl-annual run", daemon=True)
    worker.start()
    # On Windows a wait with no end cannot be interrupted.
    while not outcome.done():
        wait([outcome], timeout=0.1)
    worker.join()
    return outcome.result()


def _stages(command: Command) -> Callable[[Problem, Control], Outcome]:
    if command == "plan":
        from xl_annual.stages.planning import plan

        return plan
    if command == "replan":
        from xl_annual.stages.replanning import replan

        return replan
    from xl_annual.stages.negotiation import negotiate

    return negotiate
