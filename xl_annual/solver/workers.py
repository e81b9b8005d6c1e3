"""Runs independent jobs: in turn, on local threads, or on a Dask cluster."""

import itertools
import logging
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from xl_annual.domain.errors import Finding, InputError, XlAnnualError
from xl_annual.languages import language, speak, tr
from xl_annual.solver.clock import Clock

Result = TypeVar("Result")
CONNECT_SECONDS = 3
ROLL_CALL = 25  # waits between two counts of a cluster's workers
LAST_CALL_SECONDS = 1.0  # for a cluster's jobs to hand in their best, once the clock has stopped


@dataclass(frozen=True)
class Workers:
    executor: Executor | None = None
    cluster: Any = None  # the Dask client behind `executor`
    width: int = 1  # jobs that run at once

    @property
    def here(self) -> "Workers":
        """For jobs that must not leave this machine, or are not worth sending."""
        return self if self.cluster is None else Workers()

    def run(
        self,
        job: Callable[..., Result],
        arguments: Sequence[tuple[Any, ...]],
        clock: Clock,
        finished: Callable[[int], None] = lambda count: None,
    ) -> list[Result | None]:
        """Results in order. Only a cluster's job that the clock cut off gives None."""
        if self.executor is None:
            results: list[Result | None] = []
            for each in arguments:
                results.append(job(*each))
                finished(len(results))
            return results
        submitted = job if self.cluster is None else partial(_on_a_worker, language(), job)
        futures = [self.executor.submit(submitted, *each) for each in arguments]
        waiting: set[Future[Result]] = set(futures)
        rounds = itertools.count(1)
        while waiting:
            done, waiting = wait(waiting, 0.2, FIRST_COMPLETED)
            if done:
                finished(len(futures) - len(waiting))
            if self.cluster is None:
                continue
            if clock.stopped():
                _, waiting = wait(waiting, LAST_CALL_SECONDS)
                break
            if self.cluster.status != "running" or any(future.cancelled() for future in done):
                raise XlAnnualError(tr("The cluster stopped answering. Restart it, or run without it."))
            # A scheduler waits for ever for a worker to come back.
            if next(rounds) % ROLL_CALL == 0 and not self.cluster.nthreads():
                raise XlAnnualError(tr("The cluster has no workers left. Start some, or run without it."))
        for future in waiting:
            future.cancel()
        return [None if future in waiting else future.result() for future in futures]


def _on_a_worker(code: str, job: Callable[..., Result], *arguments: Any) -> Result:
    """Dask cannot stop a running job. It marks one that nobody waits for, and the job's clock reads that."""
    from distributed import get_worker

    speak(code)
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def given_up() -> bool:
        return task.state in ("cancelled", "released", "forgotten")

    return job(*(replace(each, also=given_up) if isinstance(each, Clock) else each for each in arguments))


@contextmanager
def open_workers(cluster: str | None) -> Iterator[Workers]:
    if cluster is None:
        # HiGHS lets go of the interpreter while it solves, so threads use every core at no start-up cost.
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        # With one thread more, three jobs on two cores do not end with one of them idle.
        with ThreadPoolExecutor(cores + 1, "job", initializer=speak, initargs=(language(),)) as threads:
            yield Workers(threads, width=cores)
        return
    with _connect(cluster) as client:
        width = sum(client.nthreads().values())
        if not width:
            raise _refusal(
                tr("The cluster at {address} has no workers.", address=cluster),
                tr("Start one: dask worker {address}", address=cluster),
            )
        yield Workers(client.get_executor(pure=False), client, width)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise _refusal(
            tr("Using a cluster needs Dask, which is not installed."),
            tr("Install xl-annual with its 'cluster' extra, or run without a cluster."),
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _refusal(
            tr("No Dask scheduler answers at {address}.", address=address),
            tr("Start one with 'dask scheduler', check the address, or run without a cluster."),
        ) from error


def _refusal(message: str, remedy: str) -> InputError:
    return InputError([Finding(None, message, remedy)])
