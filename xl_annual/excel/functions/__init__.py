"""The worksheet functions. They use the audit's code, and each figure depends on the arguments alone.

Excel knows each by its name in capitals, in every language. It takes 255 characters of help on each.
"""

import functools
import inspect
import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import xlwings as xw

from xl_annual.audit import audit, breaches
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.errors import InputError, XlAnnualError
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.excel.error_messages import explained
from xl_annual.excel.functions.arguments import (
    AsGiven,
    hours_in,
    inputs_in,
    row_of_employee,
    row_of_hours,
    setting,
    value_of,
)
from xl_annual.excel.functions.rule_tables import SLOTS
from xl_annual.languages import language, msgid, number, speaking, tr
from xl_annual.rules.averages.audit import worst_rolling_average
from xl_annual.rules.changes.audit import change
from xl_annual.rules.holidays.choice import as_planned
from xl_annual.rules.teams.terms import TEAM
from xl_annual.rules.week_counts.audit import in_band
from xl_annual.rules.week_counts.inputs import WEEK_COUNTS

Function = Callable[..., Any]

FUNCTIONS: dict[Function, dict[str, str]] = {}  # with the help on each argument

_HELP = {
    "hours": msgid("One row of weekly hours. A week not worked is blank or 'off'."),
    "new_hours": msgid("The new hours: one row or several, without names or headers."),
    "previous_hours": msgid("The previous hours, in the same shape. Weeks blank in either are not counted."),
    "change_measure": msgid("weeks, hours or weighted hours. Left out, it is hours."),
    "increase_weight": msgid("How much an added hour counts in weighted hours. Left out, it is 1."),
    "change_tolerance": msgid(
        "A week that moves by no more than this is not a changed week. Left out, it is 0."
    ),
    "strong_week_hours": msgid("A week with more hours than this is strong."),
    "weak_week_hours": msgid("A working week with these hours or fewer is weak."),
    "above": msgid("A week in the band has more hours than this. Left out, there is no floor."),
    "up_to": msgid("A week in the band has at most these hours. Left out, there is no ceiling."),
    "average_weeks": msgid("How many weeks in a row are averaged."),
    "leave_in_average": msgid("skip, break or zero. Left out, it is skip."),
    "employee": msgid("Whose hours they are, as in the staff table."),
    "plan_hours": msgid("Everyone's hours, with names and header: PlanHours."),
    "settings": msgid("Two columns, labels then values: Settings!A:B."),
    "staff": msgid("The staff table with its header: Staff[#All]."),
    "tasks": msgid("The tasks table with its header: Tasks[#All]."),
    "skills": msgid("The skills table with its header: Skills[#All]."),
    "demand": msgid("The demand table with its header: Demand[#All]."),
    "leave": msgid("The leave table with its header: Leave[#All]. Left out, nobody has leave."),
    "previous_plan": msgid("PreviousPlan[#All], to judge a replan. Left out, it is judged as a first plan."),
    "actuals": msgid("Actuals[#All], if past weeks differed from the previous plan."),
    "planned_days": msgid("PlannedDays, if the workbook has it. Left out, absence is taken as new."),
    "closures": msgid("Closures[#All], if it has rows."),
    "leave_kinds": msgid("LeaveKinds[#All], if it has rows."),
    "planned_credits": msgid("PlannedCredits, if the workbook has it."),
    **dict.fromkeys(
        SLOTS, msgid("A table of rules with its header, such as WeekCounts[#All]. Any order will do.")
    ),
}


def _for_excel(signature: inspect.Signature) -> inspect.Signature:
    """Spells out `*rules`, so that each has its help in Excel."""
    *fixed, last = signature.parameters.values()
    if last.kind is not last.VAR_POSITIONAL:
        return signature
    slots = (inspect.Parameter(name, last.POSITIONAL_OR_KEYWORD, default=None) for name in SLOTS)
    return signature.replace(parameters=[*fixed, *slots])


def _worksheet_function(purpose: str) -> Callable[[Function], Function]:
    return functools.partial(_declared, purpose)


def _declared(purpose: str, function: Function) -> Function:
    @functools.wraps(function)
    def guarded(*arguments: Any) -> Any:
        with speaking(language()):  # one process serves every open workbook
            try:
                return function(*arguments)
            except InputError as error:
                return f"xl-annual: {error.findings[0]}"
            except XlAnnualError as error:
                return f"xl-annual: {error}"
            except Exception as error:
                return f"xl-annual: {explained(error)}"

    guarded.__doc__ = purpose
    signature = guarded.__signature__ = _for_excel(inspect.signature(function))  # type: ignore[attr-defined]
    FUNCTIONS[guarded] = {name: _HELP[name] for name in signature.parameters}
    xw.func(guarded)
    for name, words in FUNCTIONS[guarded].items():
        xw.arg(name, AsGiven, doc=words)(guarded)
    return guarded


@_worksheet_function(msgid("What a plan costs, with its hours put to the cheapest use, as in PlanCost."))
def annual_cost(
    plan_hours: Any,
    settings: Any,
    staff: Any,
    tasks: Any,
    skills: Any,
    demand: Any,
    leave: Any = None,
    previous_plan: Any = None,
    actuals: Any = None,
    planned_days: Any = None,
    closures: Any = None,
    leave_kinds: Any = None,
    planned_credits: Any = None,
    *rules: Any,
) -> Any:
    tables = _tables(
        staff,
        tasks,
        skills,
        demand,
        leave,
        previous_plan,
        actuals,
        planned_days,
        closures,
        leave_kinds,
        planned_credits,
    )
    inputs = inputs_in(settings, tables | {"PlanHours": plan_hours}, rules, "adopt")
    assert inputs.plan_hours is not None, "The reader refuses to adopt without PlanHours."
    verdict = audit(_year(as_planned(inputs.problem, inputs.plan_hours)), inputs.plan_hours)
    # Demand that nothing can cover has no price, and would make the plan look cheap.
    if unmet := [breach.message for breach in verdict.breaches if breach.rule == "Demand"]:
        raise XlAnnualError(unmet[0])
    return verdict.cost.total


@_worksheet_function(msgid("The change between two plans, in changed weeks, hours moved or weighted hours."))
def annual_change(
    new_hours: Any,
    previous_hours: Any,
    change_measure: Any = None,
    increase_weight: Any = None,
    change_tolerance: Any = None,
) -> Any:
    new, previous = hours_in(new_hours), hours_in(previous_hours)
    if new.shape != previous.shape:
        raise XlAnnualError(tr("The two plans must have the same numbers of rows and of weeks."))
    by_row = change(
        new - previous,
        setting("ChangeMeasure", change_measure, required=False),
        increase_weight=setting("IncreaseWeight", increase_weight, required=False),
        tolerance=setting("ChangeTolerance", change_tolerance, required=False),
    )
    return float(by_row.sum())


@_worksheet_function(msgid("How many weeks have more hours than the threshold of a strong week."))
def annual_strong_weeks(hours: Any, strong_week_hours: Any) -> Any:
    return int(in_band(hours_in(hours), above=setting("StrongWeekHours", strong_week_hours)).sum())


@_worksheet_function(
    msgid("How many working weeks have at most the hours of a weak week. Leave is not a weak week.")
)
def annual_weak_weeks(hours: Any, weak_week_hours: Any) -> Any:
    return int(in_band(hours_in(hours), up_to=setting("WeakWeekHours", weak_week_hours)).sum())


@_worksheet_function(
    msgid(
        "How many working weeks are above one figure and at most another, as a row of WeekCounts counts them."
    )
)
def annual_weeks_in_band(hours: Any, above: Any = None, up_to: Any = None) -> Any:
    return int(_band(hours_in(hours), above, up_to).sum())


@_worksheet_function(
    msgid("The most weeks in a row that are above one figure and at most another. Leave ends a run.")
)
def annual_longest_run(hours: Any, above: Any = None, up_to: Any = None) -> Any:
    runs = itertools.groupby(_band(row_of_hours(hours), above, up_to))
    return max((len(list(weeks)) for inside, weeks in runs if inside), default=0)


@_worksheet_function(msgid("The highest rolling average in one row of whole weeks."))
def annual_worst_average(hours: Any, average_weeks: Any, leave_in_average: Any = None) -> Any:
    mode = setting("LeaveInAverage", leave_in_average, required=False)
    worst = worst_rolling_average(row_of_hours(hours), setting("AverageWeeks", average_weeks), mode)
    return tr("No run of weeks is that long.") if worst is None else worst


@_worksheet_function(
    msgid("The rules and limits that one employee's row of hours breaks, in words. Empty if it breaks none.")
)
def annual_broken_rules(
    hours: Any,
    employee: Any,
    settings: Any,
    staff: Any,
    tasks: Any,
    skills: Any,
    demand: Any,
    leave: Any = None,
    previous_plan: Any = None,
    actuals: Any = None,
    planned_days: Any = None,
    closures: Any = None,
    leave_kinds: Any = None,
    planned_credits: Any = None,
    *rules: Any,
) -> Any:
    tables = _tables(
        staff,
        tasks,
        skills,
        demand,
        leave,
        previous_plan,
        actuals,
        planned_days,
        closures,
        leave_kinds,
        planned_credits,
    )
    problem, row = inputs_in(settings, tables, rules, "check").problem, row_of_hours(hours)
    if len(row) != problem.weeks:
        raise XlAnnualError(
            tr("The row has {given} weeks, but the year has {weeks}.", given=len(row), weeks=problem.weeks)
        )
    index, off = row_of_employee(employee, problem), np.zeros((len(problem.staff), problem.weeks))
    off[index] = row
    # One row says nothing of a team-mate's hours.
    year = replace(_year(as_planned(problem, off)), off=frozenset([TEAM]))
    plan = np.array(year.kept)
    plan[index] = row
    name = problem.staff[index].name
    return " ".join(breach.message for breach in breaches(year, plan) if breach.employee == name)


def _band(hours: Floats, above: Any, up_to: Any) -> Flags:
    low, high = value_of(WEEK_COUNTS.column("Above"), above), value_of(WEEK_COUNTS.column("Up to"), up_to)
    if low is None and high is None:
        raise XlAnnualError(tr("The band needs above, up_to or both."))
    low, high = -np.inf if low is None else low, np.inf if high is None else high
    if low >= high:
        raise XlAnnualError(
            tr("No week is above {above} and up to {up_to} hours.", above=number(low), up_to=number(high))
        )
    return in_band(hours, low, high)


def _tables(*given: Any) -> dict[str, Any]:
    names = ("Staff", "Tasks", "Skills", "Demand", "Leave", "PreviousPlan", "Actuals", "PlannedDays")
    return dict(zip((*names, "Closures", "LeaveKinds", "PlannedCredits"), given, strict=True))


def _year(problem: Problem) -> Year:
    if problem.previous_plan is not None and problem.settings.last_worked_week is None:
        raise XlAnnualError(tr("To judge a replan, fill in the last week worked."))
    return year_of(problem, replanning=problem.previous_plan is not None)
