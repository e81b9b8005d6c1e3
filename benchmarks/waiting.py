"""What pricing four weeks' wait adds to a replan, and how closely that price is proven.

    python -m benchmarks.waiting [--staff 100] [FORM ...]

The firms are those of `benchmarks.forms`. Exits with 1 if a replan takes half as much processor time again.
"""

import argparse
import time
from unittest import mock

from benchmarks.common import announce, verdict
from benchmarks.forms import BASE, firm, revised
from xl_annual.domain.outcome import Outcome
from xl_annual.domain.problem import Problem
from xl_annual.report.announcing import cost_of_waiting
from xl_annual.stages import replanning
from xl_annual.stages.planning import plan

MOST_RATIO = 1.5


def timed(problem: Problem) -> tuple[Outcome, float]:
    began = time.process_time()
    return replanning.replan(problem), time.process_time() - began


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("forms", nargs="*", default=[BASE, "averages", "notice", "timetables"])
    parser.add_argument("--staff", type=int, default=100)
    options, met = parser.parse_args(), True
    announce()
    for form in options.forms:
        first = firm(form, options.staff, 0)
        hours = plan(first).hours
        assert hours is not None
        problem = revised(first, hours, 0)
        with mock.patch.object(replanning, "waiting", return_value=None):
            _, without = timed(problem)
        outcome, seconds = timed(problem)
        rise = cost_of_waiting(outcome)
        price = "{:,.0f}, proven from {:,.0f} to {:,.0f}".format(*rise) if rise else "no price"
        figures = f"{seconds:.1f} s of processor time, {seconds / without:.2f} times; waiting costs {price}"
        met &= verdict(form, figures, seconds <= MOST_RATIO * without)
    return int(not met)


if __name__ == "__main__":
    raise SystemExit(main())
