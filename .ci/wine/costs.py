"""Solves the sample cases on Windows and here, and compares: costs.py FOLDER COMMAND-THAT-STARTS-PYTHON...

Each stage's figure is proven to lie between its bound and what was reached. The two must overlap.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

COSTS = ("least cost", "free", "limited")
SOLVE = """
import json, sys
from xl_annual.domain.control import Control
from xl_annual.report.summary import summary
from xl_annual.stages.launch import solve
from xl_annual.workbook.reading import read_file

command, case, answer = sys.argv[1:]
outcome = solve(command, read_file(case, command).problem, Control())
with open(answer, "w") as file:
    json.dump(summary(outcome), file)
"""


def costs(python: list[str], command: str, case: Path) -> dict[str, tuple[float, float]]:
    """The bound and the cost reached, by stage."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder) / "answer.json"
        subprocess.run([*python, "-c", SOLVE, command, case, answer], check=True)
        stages = json.loads(answer.read_text())["stages"]
    return {stage["name"]: (stage["bound"], stage["value"]) for stage in stages if stage["name"] in COSTS}


def main(folder: Path, windows: list[str]) -> None:
    cases, apart = sorted(folder.resolve().rglob("*.xlsx"), key=lambda case: case.stat().st_size), 0
    for case in cases:
        command = "replan" if case.stem.endswith("replan") or case.stem == "notice" else "plan"
        there, here = costs(windows, command, case), costs([sys.executable], command, case)
        apart += not here or there.keys() != here.keys()
        for stage in sorted(here.keys() & there.keys()):
            (bounds, reached) = zip(there[stage], here[stage], strict=True)
            overlap = max(bounds) <= min(reached) + 0.01
            apart += not overlap
            figures = "Windows {:12.2f}  here {:12.2f}".format(*reached)
            print(
                f"{case.stem:22}{stage:12}{figures}  bound {max(bounds):12.2f}",
                "" if overlap else "APART",
                flush=True,
            )
    if apart or not cases:
        sys.exit(f"Of {len(cases)} cases in {folder}, {apart} figures differ by more than their gaps.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
