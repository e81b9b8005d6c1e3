"""How reading and writing grow with the staff, and what each refusal takes under caps on memory and time.

    python -m benchmarks.workbooks [--staff 500] [--only growth|refusals]

Exits with 1 if a target is missed. The caps need Linux.
"""

import argparse
import gc
import os
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.instances import instance
from benchmarks.oversized import CASES
from xl_annual.audit import audit
from xl_annual.domain.outcome import Outcome, Proven, Stage, StageName
from xl_annual.domain.year import year_of
from xl_annual.workbook.drawing.results import write_result
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file

MOST_GROWTH = 12
MEMORY_CAP = 10**9
SECONDS_CAP = 10
REPEATS = 3


def replanned(employees: int) -> Outcome:
    """A replan's shape without its solve: every open working week moves by a quarter of an hour."""
    drawn = instance(employees, 1, "flat", varied=True)
    first = year_of(drawn.problem.with_settings(hours_step=0.25), replanning=False)
    problem = drawn.revised(np.where(first.attendance.share > 0, first.kept, np.nan))
    year = year_of(replace(problem, negotiation_rows=None, negotiation_columns=None), replanning=True)
    hours = year.kept + year.counted * np.resize([0.25, -0.25], problem.weeks)
    verdict = audit(year, hours)
    names: tuple[StageName, ...] = ("free", "limited", "least change", "cost margin")
    stages = tuple(Stage(name, Proven(1, 1), verdict.cost, 1, 1, 1, 1) for name in names)
    return Outcome(command="replan", year=year, stages=stages, hours=hours, verdict=verdict, keep=verdict)


def measure(work: Callable[[], object]) -> tuple[float, float]:
    """The least processor seconds of a few runs, and the peak megabytes that one run allocates."""
    seconds = []
    for _ in range(REPEATS):
        gc.collect()
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak / 1e6


def jobs(employees: int, folder: Path) -> dict[str, tuple[float, float]]:
    outcome, inputs, result = replanned(employees), folder / "inputs.xlsx", folder / "result.xlsx"
    return {
        "Write inputs": measure(lambda: write_inputs(inputs, outcome.year.problem)),
        "Read inputs": measure(lambda: read_file(inputs, "replan")),
        "Write a result": measure(lambda: write_result(result, outcome)),
        "Read a result": measure(lambda: read_file(result, "replan")),
    }


def growth(employees: int, folder: Path) -> bool:
    small, large = jobs(employees, folder), jobs(10 * employees, folder)
    print(f"| Work | Seconds, {employees:,} and {10 * employees:,} staff | Ratio | Peak MB | Ratio |")
    print("|---" * 5 + "|")
    for job in small:
        cells = (f"{a:.2f}, {b:.2f} | {b / a:.1f}" for a, b in zip(small[job], large[job], strict=True))
        print(f"| {job} | {' | '.join(cells)} |")
    return all(b <= MOST_GROWTH * a for job in small for a, b in zip(small[job], large[job], strict=True))


def capped_check(path: Path) -> tuple[int, str, float, float]:
    """The status, words, processor seconds and peak megabytes of `xl-annual check` under the caps."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_CAP, SECONDS_CAP))

    # The peak that the system reports for a child includes its parent's, so the child reports its own.
    code = (
        "import atexit, pathlib; from xl_annual.cli import main; "
        "atexit.register(lambda: print(pathlib.Path('/proc/self/status').read_text())); main()"
    )
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [sys.executable, "-c", code, "check", path],
        capture_output=True,
        text=True,
        preexec_fn=cap,
        # The cap is on address space, of which each idle BLAS thread reserves some.
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = done.stdout.partition("VmHWM:")[2].split()
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    words = " ".join((done.stderr + done.stdout).split())
    return done.returncode, words, seconds, int(peak[0]) / 1000 if peak else float("nan")


def refusals(folder: Path) -> bool:
    print(f"| Workbook | Outcome within {SECONDS_CAP} s and {MEMORY_CAP / 1e9:g} GB | Seconds | Peak MB |")
    print("|---" * 4 + "|")
    met = True
    for case in CASES:
        path = folder / "case.xlsx"
        case.write(path)
        status, words, seconds, peak = capped_check(path)
        right = status == 0 if case.refusal is None else status == 2 and case.refusal in words
        outcome = ("refused" if status else "read") if right else f"MISSED, status {status}: {words[:200]}"
        print(f"| {case.name} | {outcome} | {seconds:.1f} | {peak:.0f} |", flush=True)
        met &= right
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--staff", type=int, default=500, help="the smaller staff")
    parser.add_argument("--only", choices=["growth", "refusals"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        linear = options.only == "refusals" or growth(options.staff, Path(scratch))
        print()
        prompt = options.only == "growth" or refusals(Path(scratch))
    sys.exit(0 if linear and prompt else 1)


if __name__ == "__main__":
    main()
