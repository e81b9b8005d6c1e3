"""Times whole commands on workbooks of your own, so that tuning is not for generated demand alone.

    python -m benchmarks.cases FOLDER

FOLDER holds NAME_plan.xlsx and NAME_replan.xlsx. Each is also run on quarter hours, with the fair stage.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.common import announce, command
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.reading import read_file


def main(folder: Path) -> None:
    for first in sorted(folder.glob("*_plan.xlsx")):
        second = first.with_name(first.name.replace("_plan", "_replan"))
        print(first.stem.removesuffix("_plan"))
        with tempfile.TemporaryDirectory() as scratch:
            for verb, workbook in (("plan", first), ("replan", second), ("negotiate", second)):
                run = command(verb, workbook, Path(scratch, f"{verb}.xlsx"))
                figures = [f"{s['name']} {s['value']:.2f} ({s['gap']:.3%})" for s in run.summary["stages"]]
                if table := run.summary["negotiation"]:
                    figures.append(f"worst cell {max(cell['gap'] or 0 for cell in table['cells']):.3%}")
                print(f"  {verb} {run.seconds:.1f} s: {', '.join(figures)}", flush=True)
        planning, replanning = read_file(first, "plan").problem, read_file(second, "replan").problem
        for step in (None, 0.25):
            cheapest = plan(planning.with_settings(hours_step=step)).stages[0]
            _, limited, _, before, after = replan(
                replanning.with_settings(hours_step=step, fairness_margin=0.05)
            ).stages
            print(
                f"  step {step}: plan {cheapest.cost.total:.2f}, limited {limited.cost.total:.2f},",
                f"largest burden {before.largest_burden:.2f} to {after.largest_burden:.2f},",
                f"change {before.change:.1f} to {after.change:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    announce()
    main(Path(sys.argv[1]))
