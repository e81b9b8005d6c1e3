"""Measures whether realistic workbooks are quick enough to bargain over, and their figures sure enough.

    python -m benchmarks.bargaining [PART ...] [--cases FOLDER]

The parts are commands, live, textbook, scale, rescale (its replan), cancel, counted and experiment.
FOLDER holds NAME_plan.xlsx and NAME_replan.xlsx for each of the names below. Without it, organisations of the
same sizes are made up.
Exits with 1 if a target is missed.
"""

import argparse
import compileall
import io
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks import experiment, textbook, what_if
from benchmarks.baseline import PATIENCE, revised, whole_commands
from benchmarks.cases import described, jumps_each
from benchmarks.common import CORES, Finished, announce, command, cost_gap, verdict
from benchmarks.instances import SCENARIOS, instance
from benchmarks.organisations import write_organisation
from xl_annual.algebra.aim import Aim
from xl_annual.domain.control import Control
from xl_annual.domain.year import year_of
from xl_annual.solver.clock import Clock
from xl_annual.stages.change import least_change
from xl_annual.stages.planning import plan
from xl_annual.stages.solving import Solver
from xl_annual.workbook.reading import read_file

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "91a1134"
STAFF = {"hotel30": 30, "hotel100": 100, "emergency100": 100, "hotel300": 300, "hotel1000": 1000}
TIMES_FASTER = {"plan": 1.5, "replan": 1.5, "negotiate": 3.0}
COUNTED = (
    (25, 2, "flat"),
    (25, 1, "one peak"),
    (25, 3, "two peaks"),
    (50, 2, "one peak"),
    (50, 1, "two peaks"),
)


class Bench:
    """Runs each command once, whichever part asks for it."""

    def __init__(self, scratch: Path, folder: Path) -> None:
        self.scratch, self.folder = scratch, folder
        self.run, self.release = cache(self._run), cache(self._release)

    def cases(self, *names: str) -> list[str]:
        """Those of the folder, or else one made-up organisation of each of their sizes."""
        found = (name if (self.folder / f"{name}_plan.xlsx").exists() else str(STAFF[name]) for name in names)
        return list(dict.fromkeys(found))

    def workbook(self, case: str, verb: str) -> Path:
        name = f"{case}_{'plan' if verb == 'plan' else 'replan'}.xlsx"
        if not case.isdigit():
            return self.folder / name
        if not (path := self.scratch / name).exists():
            previous = None
            if verb != "plan":
                self.run(case, "plan")
                previous = read_file(self.scratch / f"{case} plan.xlsx", "adopt").plan_hours
            write_organisation(path, int(case), previous)
        return path

    def _run(self, case: str, verb: str) -> Finished:
        run = command(verb, self.workbook(case, verb), result := self.scratch / f"{case} {verb}.xlsx")
        jumps = "" if verb == "negotiate" or case.isdigit() else f", {jumps_each(result):.2f} jumps each"
        print(f"       {case} {verb}, today: {described(run)}{jumps}", flush=True)
        return run

    def _release(self, case: str, verb: str) -> Finished:
        if not (tree := self.scratch / FIRST_RELEASE).exists():
            archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "xl_annual"], cwd=ROOT)
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(tree, filter="data")
            compileall.compile_dir(tree, quiet=1)
        run = command(verb, self.workbook(case, verb), tree / f"{case} {verb}.xlsx", tree)
        print(f"       {case} {verb}, {FIRST_RELEASE}: {described(run)}", flush=True)
        return run


def commands(bench: Bench) -> Iterator[bool]:
    races = [
        (c, *target)
        for c in bench.cases("hotel100", "emergency100", "hotel300")
        for target in TIMES_FASTER.items()
    ]
    (largest,) = bench.cases("hotel1000")
    for case, verb, wanted in [*races, (largest, "plan", 3.0)]:
        ratio = bench.release(case, verb).seconds / bench.run(case, verb).seconds
        yield verdict(f"{case} {verb}, {wanted:g} times faster", f"{ratio:.2f}", ratio >= wanted)
    for case in bench.cases("hotel300", "hotel1000"):
        gap = _stage(bench.run(case, "replan"), "fair")["gap"]
        yield verdict(f"{case}, the fair stage within 5%", f"{gap:.1%}", gap <= 0.05)


def live(bench: Bench) -> Iterator[bool]:
    """Against a stand-in for Excel."""
    for case in bench.cases("hotel100", "emergency100", "hotel300"):
        cold, today = bench.release(case, "replan").seconds, bench.run(case, "replan").seconds
        measured = what_if.measure(bench.workbook(case, "replan"))
        seconds = sorted(asked.seconds for asked in measured.what_ifs)
        figures = f"{seconds[0]:.2f} to {seconds[-1]:.2f} s, middle {seconds[len(seconds) // 2]:.2f} s"
        figures += f"; at worst {seconds[-1] / cold:.2f} of {FIRST_RELEASE}'s"
        figures += f" and {seconds[-1] / today:.2f} of today's"
        yield verdict(f"{case}, a what-if in a fifth of a cold replan", figures, seconds[-1] <= cold / 5)
        # By each ring's last cell, since the corner with no limits is known from the start.
        rings = dict(sorted({cell.steps or 0: cell.seconds for cell in measured.cells}.items()))
        figures = ", ".join(f"{steps} steps away by {seconds:.1f} s" for steps, seconds in rings.items())
        times = list(rings.values())
        in_order = times == sorted(times) and times[0] < times[-1]
        figures += f"; finished at {measured.table_seconds:.1f} s"
        yield verdict(f"{case}, the nearest cells appear first", figures, in_order)


def against_the_textbook(bench: Bench) -> Iterator[bool]:
    """Each scenario has a draw of its own. Our whole commands race the textbook model's solves."""
    ratios = []
    for draw, scenario in enumerate((each for each in SCENARIOS if each[0] == 50), 1):
        drawn = instance(*scenario, draw)
        ours = whole_commands(drawn.problem, later := revised(drawn))
        solves = textbook.plan(drawn.problem, threads=CORES, time_limit=PATIENCE)
        solves |= textbook.replan(later, threads=CORES, time_limit=PATIENCE)
        ratios.append((theirs := sum(solve.seconds for solve in solves.values())) / ours)
        figures = f"{ratios[-1]:.1f} ({ours:.1f} s against {theirs:.1f} s)"
        yield verdict(f"{drawn.name}, 5 times faster", figures, ratios[-1] >= 5)
    print(f"       geometric mean {geometric_mean(ratios):.1f}", flush=True)


def scale(verb: str, bench: Bench) -> Iterator[bool]:
    small, large = bench.run("1000", verb), bench.run("10000", verb)
    slower, larger, gap = large.seconds / small.seconds, large.megabytes / small.megabytes, cost_gap(large)
    figures = f"{slower:.1f} times the time, {larger:.1f} times the memory"
    yield verdict(f"{verb}, 10,000 within 12 times 1,000", figures, max(slower, larger) <= 12)
    yield verdict(f"{verb}, 10,000 within 0.1% on cost", f"{gap:.3%}", gap <= 0.001)


def cancel(bench: Bench) -> Iterator[bool]:
    """The worst moment: the least cost is found, but not yet on the step."""
    for case in ("1000", "10000"):
        waited, kept = _cancelled(bench.workbook(case, "plan"))
        yield verdict(f"{case}, a cancel leaves a plan", f"after {waited:.1f} s", kept)


def _cancelled(workbook: Path) -> tuple[float, bool]:
    stop, times = threading.Event(), []

    def progress(step: str, done: float) -> None:
        if done > 0.1 and not stop.is_set():
            times.append(time.perf_counter())
            stop.set()

    outcome = plan(read_file(workbook, "plan").problem, Control(progress, stop))
    return time.perf_counter() - times[0], outcome.verdict is not None and outcome.verdict.passed


def counted(bench: Bench) -> Iterator[bool]:
    problems = {(drawn := instance(*scenario)).name: revised(drawn) for scenario in COUNTED}
    for case in bench.cases("hotel30", "hotel100", "emergency100"):
        problems[case] = read_file(bench.workbook(case, "replan"), "replan").problem
    for name, problem in problems.items():
        year, solver = (
            year_of(problem.with_settings(change_measure="weeks"), replanning=True),
            Solver(Clock()),
        )
        cheapest, began = solver.best(year, Aim("cost")).plan, time.perf_counter()
        assert cheapest is not None
        budget = cheapest.cost * (1 + problem.settings.cost_margin)
        found = least_change(solver, year, budget, cheapest, cheapest=False)
        assert found.plan is not None
        gap = 1 - found.bound / found.plan.change if found.plan.change else 0.0
        figures = f"{found.plan.change:.0f} against {found.bound:.0f}, {gap:.1%}"
        figures += f", in {time.perf_counter() - began:.0f} s"
        yield verdict(f"{name}, counted weeks within 5%", figures, gap <= 0.05)


def published_experiment(bench: Bench) -> Iterator[bool]:
    records = experiment.solved()
    experiment.report(records)
    gaps = sorted(record["stages"]["least change"][1] for record in records)
    wide = sum(gap > 0.01 for gap in gaps)
    yield verdict("stage 3 over 1% on at most 10", f"{wide} of {len(gaps)}", wide <= 10)
    yield verdict("stage 3 never over 5%", f"{gaps[-1]:.1%}", gaps[-1] <= 0.05)


def _stage(run: Finished, name: str) -> dict[str, Any]:
    return dict(next(stage for stage in run.summary["stages"] if stage["name"] == name))


PARTS: dict[str, Callable[[Bench], Iterator[bool]]] = {
    "commands": commands,
    "live": live,
    "textbook": against_the_textbook,
    "scale": partial(scale, "plan"),
    "rescale": partial(scale, "replan"),
    "cancel": cancel,
    "counted": counted,
    "experiment": published_experiment,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared" / "cases" / "field")
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"There is no part called {', '.join(sorted(unknown))}.")
    announce()
    compileall.compile_dir(ROOT / "xl_annual", quiet=1)  # as an installation is
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.cases.resolve())
        met = [met for name in options.parts or PARTS for met in PARTS[name](bench)]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
