"""How long a click on Replan keeps the stand-in waiting, on the example: python -m tests.excel.time_click"""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.excel.clicks import until
from tests.excel.stand_in import Excel
from xl_annual.excel import folders
from xl_annual.excel.background import run_folder
from xl_annual.workbook.drawing.template import write_template

CLICKS = 7
PHASES = (
    "until Python reaches Excel",
    "until the first cell",
    "until the last cell",
    "until it returns",
    "in all",
)


def phases_of_a_click(excel, book):
    calls = []
    excel.before_call = lambda method, _: calls.append((time.perf_counter(), method))
    clicked = time.perf_counter()
    named = f"--book={book.encode('utf-16-be').hex()}"
    subprocess.run([sys.executable, "-P", "-m", "xl_annual.excel", "replan", named], check=True)
    returned, run = time.perf_counter(), run_folder.Run.latest()
    run.raise_flag("abandon")
    until(lambda: run.flagged("reported") and not run_folder.under_way())
    reads = [when for when, method in calls if method in ("read", "number_format", "merges")]
    moments = [clicked, calls[0][0], reads[0], reads[-1], returned]
    return [
        *(later - earlier for earlier, later in itertools.pairwise(moments)),
        returned - clicked,
    ]


def main():
    here, excel = Path(__file__).parent, Excel()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["PYTHONPATH"] = os.pathsep.join([str(here / "startup"), str(here.parents[1])])
        os.environ["STAND_IN_ADDRESS"], os.environ[folders.REHEARSAL] = excel.address, folder
        write_template(path := Path(folder) / "Example.xlsx", example=True)
        book = excel.open(path)
        # The first one compiles.
        timings = [phases_of_a_click(excel, book) for _ in range(CLICKS + 1)][1:]
    for phase, seconds in zip(PHASES, zip(*timings, strict=True), strict=True):
        print(f"{median(seconds):5.2f} s {phase}")


if __name__ == "__main__":
    main()
