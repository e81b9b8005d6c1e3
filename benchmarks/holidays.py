"""Places a year's holidays for a staff under a rolling average, against a plain plan with them all booked.

    python -m benchmarks.holidays [--staff 100] [--large 1000] [--seed 0] [CASE ...]

The staff is that of `benchmarks.forms`. Exits with 1 if a target is missed.
"""

import argparse
import tempfile
from dataclasses import replace
from datetime import date
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import Finished, announce, command, verdict
from benchmarks.forms import BASE, firm
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import RuleRow
from xl_annual.workbook.drawing.template import write_inputs

MOST_GAP, MOST_RATIO = 0.01, 5.0


class Case(NamedTuple):
    has_window: bool  # three weeks in a row from May to October, with a third away at most
    peak_moves: int  # weeks from midsummer


CASES = {
    "no window": Case(False, 0),
    "winter peak": Case(True, 26),
    "peak in the window": Case(True, 0),
}


def in_january(booked: Problem, case: Case) -> Problem:
    """One in five has booked their first week."""
    summer = {"From": date(2027, 5, 1), "To": date(2027, 10, 31), "Weeks in a row": 3}
    window = RuleRow("HolidayWindows", 1, summer | {"Most away": len(booked.staff) // 3})
    rows = (window,) if case.has_window else ()
    return replace(booked, leave=booked.leave[::15]).with_settings(holiday_days=25, rule_rows=rows)


def planned(problem: Problem) -> Finished:
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(workbook := Path(folder, "year.xlsx"), problem)
        run = command("plan", workbook, Path(folder, "result.xlsx"))
    assert not run.summary["failed_steps"]
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--staff", type=int, default=100)
    parser.add_argument("--large", type=int, default=1000, help="0 leaves it out")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("cases", nargs="*", default=list(CASES), metavar="CASE")
    options, met = parser.parse_args(), True
    announce()
    for people, name in product(filter(None, (options.staff, options.large)), options.cases):
        booked = firm(BASE, people, options.seed)
        booked = replace(booked, demand=np.roll(booked.demand, CASES[name].peak_moves, axis=0))
        plain, placing = planned(booked), planned(in_january(booked, CASES[name]))
        gap, ratio = placing.summary["stages"][0]["gap"], placing.seconds / plain.seconds
        weeks = sum(len(person["proposed"]) for person in placing.summary["holidays"]["people"])
        figures = f"{weeks} weeks in {placing.seconds:.1f} s, {ratio:.2f} times, cost within {gap:.3%}"
        within = people == options.large or (gap <= MOST_GAP and ratio <= MOST_RATIO)
        met &= verdict(f"{people} staff, {name}", figures, within)
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
