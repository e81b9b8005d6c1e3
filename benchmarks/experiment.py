"""Solves and audits the 675 instances of the published experiment. Run it again to resume.

    python -m benchmarks.experiment [--draws 25] [--cluster ADDRESS]

Each instance is one job, and its stages are logged to benchmarks/results/experiment.jsonl as it ends.
Delete that file after a change to the product.
"""

import argparse
import json
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from contextlib import ExitStack
from typing import Any

import pandas as pd

from benchmarks.common import CORES, RESULTS, announce
from benchmarks.instances import DRAWS, SCENARIOS, instance
from xl_annual.audit import audit
from xl_annual.solver.workers import open_workers
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

LOG = RESULTS / "experiment.jsonl"
STAGES = ("least cost", "most regular", "free", "limited", "least change", "cost margin")
# Mean seconds, with CPLEX on a Pentium IV at a 1% gap, and other demand curves than ours.
PUBLISHED = {
    25: (0.48, 0.40, 0.39, 9.92, 3.40, 16.12),
    50: (0.61, 0.70, 0.58, 9.56, 10.52, 41.34),
    100: (1.31, 1.82, 1.77, 13.90, 42.48, 55.62),
}


def solve(employees: int, pattern: int, shape: str, draw: int) -> dict[str, Any]:
    drawn = instance(employees, pattern, shape, draw)
    planned = plan(drawn.problem)
    assert planned.hours is not None
    outcomes = planned, replan(drawn.revised(planned.hours))
    return {
        "instance": [employees, pattern, shape, draw],
        "passed": all(o.hours is not None and not audit(o.year, o.hours).breaches for o in outcomes),
        "stages": {s.name: [s.seconds, s.goal.gap] for o in outcomes for s in o.stages},
    }


def logged() -> list[dict[str, Any]]:
    """A line that a killed run left unfinished is dropped."""
    lines = LOG.read_text().splitlines(keepends=True) if LOG.exists() else []
    return [json.loads(line) for line in lines if line.endswith("\n")]


def report(records: list[dict[str, Any]]) -> None:
    table = pd.DataFrame(
        [(r["instance"][0], name, *figures) for r in records for name, figures in r["stages"].items()],
        columns=["employees", "stage", "seconds", "gap"],
    )
    print("| Employees | Stage | Least s | Mean s | Most s | Published mean s | Worst gap | Gap over 1% |")
    print("|---|---|---|---|---|---|---|---|")
    for employees, published in PUBLISHED.items():
        for name, theirs in zip(STAGES, published, strict=True):
            rows = table[(table.employees == employees) & (table.stage == name)]
            times = " | ".join(
                f"{s:.2f}" for s in (rows.seconds.min(), rows.seconds.mean(), rows.seconds.max(), theirs)
            )
            print(f"| {employees} | {name} | {times} | {rows.gap.max():.3%} | {(rows.gap > 0.01).sum()} |")
    print(f"{sum(r['passed'] for r in records)} of {len(records)} instances passed the audit.")


def solved(draws: int = len(DRAWS), cluster: str | None = None) -> list[dict[str, Any]]:
    RESULTS.mkdir(exist_ok=True)
    records = logged()
    LOG.write_text("".join(json.dumps(record) + "\n" for record in records))
    done = {tuple(record["instance"]) for record in records}
    left = [(*s, draw) for draw in range(draws) for s in SCENARIOS if (*s, draw) not in done]
    with ExitStack() as stack:
        executor: Executor | None = None
        if cluster:
            executor = stack.enter_context(open_workers(cluster)).executor
        executor = executor or stack.enter_context(ProcessPoolExecutor(CORES))
        log = stack.enter_context(LOG.open("a"))
        for future in as_completed([executor.submit(solve, *each) for each in left]):
            records.append(future.result())
            print(json.dumps(records[-1]), file=log, flush=True)
    return records


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=len(DRAWS))
    parser.add_argument("--cluster", help="a Dask scheduler whose workers can import this package")
    options = parser.parse_args()
    announce()
    report(records := solved(options.draws, options.cluster))
    return int(not all(record["passed"] for record in records))


if __name__ == "__main__":
    raise SystemExit(main())
