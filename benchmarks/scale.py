"""Time and memory of whole commands as the staff grows, where no two people have the same terms.

    python -m benchmarks.scale [STAFF ...]

Draws docs/images/scale.png. Exits with 1 if a target is missed.
"""

import sys
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.common import COST_STAGES, Finished, announce, command, verdict
from benchmarks.instances import instance
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file

SIZES = (25, 100, 300, 1000, 5000)
VERBS = ("plan", "replan")
PLOT = Path(__file__).parents[1] / "docs" / "images" / "scale.png"


def measure(employees: int) -> dict[str, Finished]:
    drawn, runs = instance(employees, 2, "one peak", varied=True), {}
    with tempfile.TemporaryDirectory() as folder:
        problem = drawn.problem
        for verb in VERBS:
            workbook, result = Path(folder, f"{verb}.xlsx"), Path(folder, f"{verb} result.xlsx")
            write_inputs(workbook, problem)
            runs[verb] = run = command(verb, workbook, result)
            stages = ", ".join(f"{s['name']} {s['gap']:.3%}" for s in run.summary["stages"])
            print(
                f"{employees} {verb}: {run.seconds:.1f} s, {run.megabytes:.0f} MB; gaps: {stages}", flush=True
            )
            if verb == "plan":
                hours = read_file(result, "adopt").plan_hours
                assert hours is not None
                problem = drawn.revised(hours)
    return runs


def cost_gap(run: Finished) -> float:
    return float(max(stage["gap"] for stage in run.summary["stages"] if stage["name"] in COST_STAGES))


def draw(runs: dict[int, dict[str, Finished]]) -> None:
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    for verb, marker in zip(VERBS, "os", strict=True):
        axes.loglog(list(runs), [run[verb].seconds for run in runs.values()], marker=marker, label=verb)
    axes.set(xlabel="Employees", ylabel="Seconds for the whole command")
    axes.set_xticks(list(runs), [f"{size:,}" for size in runs])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(PLOT, dpi=110)


def main(sizes: list[int]) -> bool:
    runs, met = {size: measure(size) for size in sizes}, []
    if tuple(sizes) == SIZES:
        draw(runs)
    for verb in VERBS:
        if 100 in runs and 1000 in runs:
            small, large = runs[100][verb], runs[1000][verb]
            slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
            measured = f"time x {slower:.1f}, memory x {larger:.1f}, gap {cost_gap(large):.3%}"
            met.append(
                verdict(
                    f"{verb}, 1,000 against 100",
                    measured,
                    max(slower, larger) <= 12 and cost_gap(large) <= 0.002,
                )
            )
        if 5000 in runs:
            run = runs[5000][verb]
            measured = f"{run.megabytes:.0f} MB, gap {cost_gap(run):.3%}"
            met.append(verdict(f"{verb}, 5,000", measured, run.megabytes <= 8000 and cost_gap(run) <= 0.005))
    return all(met)


if __name__ == "__main__":
    announce()
    sys.exit(not main([int(size) for size in sys.argv[1:] or SIZES]))
