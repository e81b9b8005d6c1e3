"""Times whole commands on workbooks of your own, so that tuning is not for generated demand alone.

    python -m benchmarks.cases FOLDER [NAME ...]

FOLDER holds NAME_plan.xlsx and NAME_replan.xlsx.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import Finished, announce, command
from xl_annual.domain.year import year_of
from xl_annual.workbook.reading import read_file

JUMP = 8.0  # hours from one whole week to the next


def jumps_each(result: Path) -> float:
    inputs = read_file(result, "adopt")
    assert inputs.plan_hours is not None
    in_a_row = year_of(inputs.problem, replanning=False).in_a_row[:, 1:]
    return float((np.abs(np.diff(inputs.plan_hours, axis=1)) > JUMP + 1e-6)[in_a_row].sum() / len(in_a_row))


def described(run: Finished) -> str:
    summary = run.summary
    figures = [f"{stage['name']} {stage['value']:.2f} ({stage['gap']:.3%})" for stage in summary["stages"]]
    if table := summary["negotiation"]:
        figures.append(f"worst cell {max(cell['gap'] or 0 for cell in table['cells']):.3%}")
    for point in summary["trade_off"]:
        gap = 1 - point["bound"] / point["change"] if point["change"] else 0.0
        figures.append(f"margin {point['margin']:.1%} ({gap:.2%})")
    figures += [f"failed: {step}" for step in summary.get("failed_steps", ())]
    return f"{run.seconds:.1f} s, {run.megabytes:.0f} MB: {', '.join(figures)}"


def main(folder: Path, chosen: list[str]) -> None:
    for name in chosen or sorted(path.stem.removesuffix("_plan") for path in folder.glob("*_plan.xlsx")):
        print(name)
        with tempfile.TemporaryDirectory() as scratch:
            for verb, ending in (("plan", "plan"), ("replan", "replan"), ("negotiate", "replan")):
                result = Path(scratch, f"{verb}.xlsx")
                figures = described(command(verb, folder / f"{name}_{ending}.xlsx", result))
                if verb != "negotiate":
                    figures += f", {jumps_each(result):.2f} jumps above {JUMP:g} h each"
                print(f"  {verb} {figures}", flush=True)


if __name__ == "__main__":
    announce()
    main(Path(sys.argv[1]), sys.argv[2:])
