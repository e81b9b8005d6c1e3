"""Rule tables for the cases that are worked by hand, and the checks that those cases share."""

import json
from datetime import date
from pathlib import Path

import pytest

from benchmarks import textbook
from tests.builders import employee, grid, leave, problem
from xl_annual.audit import audit, keeps_rules
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.year import year_of
from xl_annual.explanation.causes import applied
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.workbook.reading import read_file

EVEN = [40] * 4
MONDAY = date(2027, 1, 4)
CASES = Path(__file__).parents[3] / "shared" / "cases" / "agreements"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the workbooks of ../shared/cases are absent")


def table(name, *rows):
    return tuple(RuleRow(name, number, {}).with_cells(cells) for number, cells in enumerate(rows, 1))


def with_rows(case, rows):
    return case.with_settings(rule_rows=case.settings.rule_rows + rows)


def ruled(name, *rows, demand=EVEN, **rest):
    return problem(demand, rule_rows=table(name, *rows), **rest)


def timetables(*hours):
    return [{"From": each} for each in hours]


def one(annual_hours=160, **own):
    return [employee(1, annual_hours, **own)]


def part_week(annual_hours):
    """Week 2 has three of its five days left."""
    days = leave(1, date(2027, 1, 11), date(2027, 1, 12))
    return {"staff": one(annual_hours), "leave": [days], "year_start": MONDAY}


def judged(case, hours):
    return audit(year_of(case, replanning=case.previous_plan is not None), grid(hours))


def assert_caught_alone(rule, case, kept, broken):
    year = year_of(case, replanning=case.previous_plan is not None)
    assert judged(case, kept).breaches == ()
    assert {(breach.rule, breach.settled) for breach in judged(case, broken).breaches} == {(rule, False)}
    assert keeps_rules(year, grid(kept))
    assert not keeps_rules(year, grid(broken))


def assert_named_and_mended(rule, case):
    replanning = case.previous_plan is not None
    solve = replan if replanning else plan
    assert textbook.least_cost(case, replanning=replanning).status == "impossible"
    with pytest.raises(ImpossibleError) as raised:
        solve(case)
    (reason,) = raised.value.reasons
    assert rule in reason.rules
    assert reason.edits
    mended = applied(case, reason.edits)
    assert solve(mended).verdict.passed
    assert textbook.least_cost(mended, replanning=replanning).status == "solved"


def assert_known_cost(case, command):
    truth = json.loads((CASES / "known_values.json").read_text())[case]
    inputs = read_file(CASES / f"{case}.xlsx", command).problem
    outcome = plan(inputs) if command == "plan" else replan(inputs)
    goal = outcome.stage("least cost" if command == "plan" else "limited").goal
    assert truth["at_least"] - 0.01 <= goal.value <= truth["at_least"] * 1.001
    assert goal.bound <= truth["reached"] + 0.01
    assert outcome.setbacks == ()
