"""Places a year's holidays for a staff under a rolling average, against a plain plan with them all booked.

    python -m benchmarks.holidays [--staff 100] [--large 1000] [--seed 0]

The staff is that of `benchmarks.forms`. Exits with 1 if a target is missed.
"""

import argparse
import tempfile
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.common import Finished, announce, command, verdict
from benchmarks.forms import BASE, firm
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import RuleRow
from xl_annual.workbook.drawing.template import write_inputs

MOST_GAP, MOST_RATIO = 0.01, 5.0


def in_january(booked: Problem) -> Problem:
    """One in five has booked their first week. Three weeks are due in summer, a third away at most."""
    summer = {"From": date(2027, 5, 1), "To": date(2027, 10, 31), "Weeks in a row": 3}
    window = RuleRow("HolidayWindows", 1, summer | {"Most away": len(booked.staff) // 3})
    return replace(booked, leave=booked.leave[::15]).with_settings(holiday_days=25, rule_rows=(window,))


def peak_in_winter(problem: Problem) -> Problem:
    return replace(problem, demand=np.roll(problem.demand, 26, axis=0))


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
    options, met = parser.parse_args(), True
    announce()
    for people in filter(None, (options.staff, options.large)):
        booked = firm(BASE, people, options.seed)
        plain, placing = planned(booked), planned(in_january(booked))
        gap, ratio = placing.summary["stages"][0]["gap"], placing.seconds / plain.seconds
        weeks = sum(len(person["proposed"]) for person in placing.summary["holidays"]["people"])
        figures = f"{weeks} weeks in {placing.seconds:.1f} s, {ratio:.2f} times, cost within {gap:.3%}"
        within = people == options.large or (gap <= MOST_GAP and ratio <= MOST_RATIO)
        met &= verdict(f"{people} staff", figures, within)
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
