"""What the benchmarks share: the machine, whole commands as processes, and verdicts."""

import json
import os
import platform
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xl_annual.domain.outcome import Outcome

CORES = os.cpu_count() or 1
RESULTS = Path(__file__).parent / "results"
COST_STAGES = ("least cost", "free", "limited")


@dataclass(frozen=True)
class Finished:
    seconds: float
    megabytes: float
    summary: dict[str, Any]


def announce() -> None:
    print(f"{CORES} cores, {platform.machine()}, Python {platform.python_version()}", flush=True)


def command(name: str, workbook: Path, result: Path, tree: Path | None = None) -> Finished:
    """`tree` is a folder that holds another release's package."""
    return finished([name, workbook, "-o", result], tree=tree)


def finished(words: list[str | Path], expected: int = 0, tree: Path | None = None) -> Finished:
    """Runs xl-annual as a user would. Needs Linux, for the peak memory."""
    arguments = [sys.executable, "-m", "xl_annual", *words, "--json"]
    started = time.perf_counter()
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=tree) as process:
        printed = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != expected:
        raise RuntimeError(f"{words[0]} failed: {printed.decode()[:2000]}")
    return Finished(time.perf_counter() - started, usage.ru_maxrss / 1024, json.loads(printed))


def cost_gap(run: Finished) -> float:
    return float(max(stage["gap"] for stage in run.summary["stages"] if stage["name"] in COST_STAGES))


def gaps(*outcomes: Outcome) -> dict[str, float]:
    return {stage.name: stage.goal.gap for outcome in outcomes for stage in outcome.stages}


def verdict(target: str, measured: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {target}: {measured}", flush=True)
    return met
