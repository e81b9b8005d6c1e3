"""A real Dask scheduler and two worker processes, all on loopback."""

import json
import os
import pickle
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from benchmarks.instances import instance
from tests import builders
from tests.excel.clicks import until
from xl_annual.domain.control import Control
from xl_annual.domain.errors import InputError, XlAnnualError
from xl_annual.solver.clock import Clock
from xl_annual.solver.workers import Workers, open_workers
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan

distributed = pytest.importorskip("distributed", reason="needs the 'cluster' extra")


@pytest.fixture
def cluster(tmp_path):
    file, processes = tmp_path / "scheduler.json", []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", str(file)]
        processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path, env=os.environ))

    try:
        start("scheduler", "--port", "0")
        for name in "ab":
            start("worker", "--nthreads", "1", "--no-nanny", "--name", name)
        for _ in range(600):
            if file.exists() and file.read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            yield address, client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.long
def test_a_table_survives_the_death_of_a_worker(cluster):
    address, client, workers = cluster
    drawn = instance(25, 2, "one peak")
    problem = drawn.revised(plan(drawn.problem).hours)
    lost = []

    def kill_one(step, done):
        if "table" in step and done > 0.1 and not lost:
            lost.append(sum(map(len, client.processing().values())))
            workers[0].kill()

    remote = negotiate(problem, Control(kill_one, cluster=address), price_rules=False)
    local = negotiate(problem, price_rules=False)
    assert lost[0] > 0, "the worker was killed after the jobs had ended"
    assert len(client.nthreads()) == 1
    for ours, theirs in zip(sum(remote.table.cells, ()), sum(local.table.cells, ()), strict=True):
        assert max(ours.cost.bound, theirs.cost.bound) <= min(ours.cost.value, theirs.cost.value) + 1e-6
        assert ours.cost.value == pytest.approx(
            theirs.cost.value, rel=max(ours.cost.gap, theirs.cost.gap, 1e-9)
        )


def test_a_cluster_that_loses_every_worker_gives_a_plain_error(cluster):
    address, _, workers = cluster

    def kill_all(step, done):
        for worker in workers if "table" in step else ():
            worker.kill()

    with pytest.raises(XlAnnualError, match="no workers left"):
        negotiate(builders.small_replan(), Control(kill_all, cluster=address))


def test_a_scheduler_that_is_not_running_gives_a_plain_error():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
            negotiate(builders.small_replan(), Control(cluster=address))


def test_jobs_carry_no_names_and_no_reasons_for_absence(monkeypatch):
    sent, kinds, run = [], set(), Workers.run

    def spy(self, job, arguments, *more):
        sent.append(pickle.dumps(arguments))
        kinds.add(job)
        return run(self, job, arguments, *more)

    monkeypatch.setattr(Workers, "run", spy)
    problem = builders.small_replan()
    negotiate(replace(problem, leave=(*problem.leave, builders.leave(1, 12, kind="hernia"))))
    assert len(kinds) == 3  # the table, the curve and the rules' prices
    assert not any(word in job for job in sent for word in (b"Example", b"hernia"))


def test_a_cancel_stops_the_jobs_on_a_cluster(cluster):
    address, client, _ = cluster

    def endless(clock):
        while not clock.stopped():
            time.sleep(0.05)

    def busy():
        return sum(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())

    clock = Clock()
    with open_workers(address) as workers, ThreadPoolExecutor(1) as thread:
        answers = thread.submit(workers.run, endless, [(clock,)] * 3, clock)
        until(lambda: busy() == 2)
        clock.cancel.set()
        assert answers.result(60) == [None] * 3
        until(lambda: busy() == 0, 60)
