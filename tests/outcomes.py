"""Outcomes with made-up hours and bounds, audited for real, for tests of what shows them."""

from dataclasses import replace
from datetime import date

import numpy as np

from tests import builders
from xl_annual.audit import audit
from xl_annual.domain.outcome import Cell, CurvePoint, NegotiationTable, Outcome, Proven, RulePrice, Stage
from xl_annual.domain.problem import Axis
from xl_annual.domain.reasons import Reason
from xl_annual.domain.verdict import Cost
from xl_annual.domain.year import year_of

# Both owe 240 hours over six weeks. The second is ill in week 5, and is credited 40 for it.
PREVIOUS = [[40] * 6, [40] * 6]
HOURS = [[42, 40, 48, 26, 44, 40], [40, 40, 44, 36, 0, 40]]
DEMAND = (80, 80, 100, 60, 50, 80)


def stage(name, value, bound=None, cost=None, change=0.0, burdens=(0.0, 0.0)):
    paid = Cost(0.0, value if cost is None else cost, 0.0, 0.0, 0.0)
    return Stage(name, Proven(value, value if bound is None else bound), paid, change, *burdens, 0.1)


def renamed(problem, names, categories=None):
    new = dict(zip((employee.name for employee in problem.staff), names, strict=True))
    staff = [replace(employee, name=new[employee.name]) for employee in problem.staff]
    if categories:
        staff = [replace(employee, category=c) for employee, c in zip(staff, categories, strict=True)]
        skills = tuple(replace(problem.skills[0], category=c) for c in dict.fromkeys(categories))
        problem = replace(problem, skills=skills)
    leave = tuple(replace(away, employee=new[away.employee]) for away in problem.leave)
    return replace(problem, staff=tuple(staff), leave=leave)


def revised(**settings):
    """Week 1 is past, with one actual of two typed in, and week 2 is frozen."""
    rules = {"strong_week_hours": 45, "max_strong_weeks": 2, "weak_week_hours": 28, "min_weak_weeks": 0}
    rules |= {"year_start": date(2027, 1, 4), "frozen_weeks": 1, "currency": "EUR", "cost_margin": 0.2}
    leave = [builders.leave(2, 5, kind="sickness")]
    base = builders.problem(DEMAND, staff=2, leave=leave, **rules | {"fairness_margin": 0.1} | settings)
    return builders.revised(base, PREVIOUS, actuals=[[42], [None]], last_worked_week=1)


def replanned(problem=None, hours=HOURS, **fields):
    """By default temps cover 8 + 6 hours at 2, and 14 + 12 + 8 hours move: the plan costs 28."""
    year, hours = year_of(problem or revised(), replanning=True), builders.grid(hours)
    stages = (
        stage("free", 20.0),
        stage("limited", 25.0, 24.0),
        stage("least change", 40.0, cost=25.0, change=40.0),
        stage("cost margin", 32.0, 31.0, cost=28.0, change=32.0, burdens=(7.0, 4.0)),
        stage("fair", 6.5, 6.0, cost=28.0, change=34.0, burdens=(6.5, 4.5)),
    )
    found = {"stages": stages, "verdict": audit(year, hours), "keep": audit(year, year.kept)}
    return Outcome(command="replan", year=year, hours=hours, **found | fields)


def planned(problem=None):
    """Everyone works their mean week."""
    year = year_of(problem or builders.problem((40, 50, 40, 40)), replanning=False)
    verdict = audit(year, year.kept)
    stages = (stage("least cost", verdict.cost.total), stage("most regular", 3.0, cost=verdict.cost.total))
    return Outcome(command="plan", year=year, stages=stages, hours=year.kept, verdict=verdict)


def negotiated(problem=None, free=(100.0, 99.0), **fields):
    """With the budget at 5%, the cells are: free, within the gap, affordable, dear, impossible, unknown."""
    rows, columns = Axis("MaxWeeklyChange", (None, 5.0, 0.0)), Axis("MaxNewStrongWeeks", (None, 0))
    problem = replace(
        (problem or revised()).with_settings(negotiation_budget=0.05),
        negotiation_rows=rows,
        negotiation_columns=columns,
        trade_off_margins=(0.1, 0.0, 0.2),
    )
    year, who = year_of(problem, replanning=True), problem.staff[0].name
    why = Reason((who,), (3,), ("MaxWeeklyChange", "Annual hours"), f"{who} is 2 hours over.", "Allow 1.", ())
    cells = (
        (Cell("solved", Proven(*free)), Cell("solved", Proven(100.5, 99.5))),
        (Cell("solved", Proven(105.0, 104.0)), Cell("solved", Proven(120.0, 120.0))),
        (Cell("impossible", reasons=(why,)), Cell("out of time")),
    )
    found = {
        "stages": (stage("free", *free), stage("limited", 105.0, 104.0)),
        "keep": audit(year, year.kept),
        "table": NegotiationTable(rows, columns, cells),
        "curve": (
            CurvePoint(0.1, "solved", 115.0, Proven(10.0, 9.0)),
            CurvePoint(0.0, "solved", 105.0, Proven(30.0, 30.0)),
            CurvePoint(0.2, "out of time"),
        ),
        "rule_prices": (
            RulePrice("MaxStrongWeeks", 2, 3, (), "solved", 0.5, 0.0, 1.5),
            RulePrice("MaxWeeklyChange", 5, 6, (), "solved", 4.0, 3.0, 5.0),
            RulePrice("MinWeeklyHours", 20, 19, (), "out of time"),
        ),
    }
    return Outcome(command="negotiate", year=year, **found | fields)


def crowd(people, weeks=52):
    """A replan in which every other week of everybody moves."""
    base = builders.problem([40.0 * people] * weeks, staff=people)
    problem = builders.revised(base, np.full((people, weeks), 40.0))
    return replanned(problem, 40.0 + np.tile([2.25, 0, -2.25, 0], (people, weeks // 4)))
