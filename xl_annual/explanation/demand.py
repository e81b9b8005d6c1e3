"""Demand that cannot be covered, although each employee's own rules can be kept."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from xl_annual.audit.balances import step_down
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.problem import Task
from xl_annual.domain.publication import concerns, new_leave, weeks_of_leave, without_new_leave
from xl_annual.domain.reasons import Edit
from xl_annual.domain.settings import LIMITS
from xl_annual.domain.words import counted, figure, listed, week_list, week_name, week_numbers
from xl_annual.domain.year import Year, year_of
from xl_annual.explanation.causes import Cause, applied
from xl_annual.explanation.dials import Bracket, Dial, dials_of
from xl_annual.explanation.probe import Probe
from xl_annual.explanation.switches import CONTRACT, MAXIMUM, in_force, without, workbook_names
from xl_annual.explanation.wording import blaming
from xl_annual.feasibility.proofs import least_unmet_demand


def demand_causes(probe: Probe) -> list[Cause]:
    year, tasks = probe.year, probe.problem.tasks
    if all(math.isinf(_outside_hours(task)) for task in tasks):
        return []
    short = _shortfall(probe)
    if not short.any():
        return []
    capacity = _capacity(year)
    evident = np.where(np.arange(len(short))[:, None] < year.closed_weeks, 0, probe.problem.demand - capacity)
    evident = np.where(evident > SUM_TOLERANCE, evident, 0.0)
    rules = [] if short.sum() <= evident.sum() + SUM_TOLERANCE else _rules_in_the_way(probe, short.sum())
    limits = [rule for rule in rules if rule in LIMITS]
    eased = [edit for limit in limits if (edit := _least_limit(probe, limit))]
    bought = {} if eased else _bought(probe, short, evident)

    new = new_leave(probe.problem, year.attendance) if year.replanning else []
    before = _shortfall(probe, as_published=True) if new else short

    causes = []
    for k in np.flatnonzero(short.any(axis=0)).tolist():
        task, weeks = tasks[k], week_numbers(short[:, k] > 0)
        able = {skill.category for skill in probe.problem.skills if skill.task == task.name}
        people = [
            i for i, e in enumerate(probe.problem.staff) if any(c.category in able for c in e.contracts)
        ]
        names = [*dict.fromkeys(name for i in people for name in workbook_names(year, i, rules or [MAXIMUM]))]
        if task.temp_cost is None:
            cap, temps, other = "Temp cost", "no temps", f"give {task.name} a Temp cost or a Shortage cost"
        else:
            cap, temps = (
                "Max temp hours",
                f"at most {counted(task.max_temp_hours or 0, 'hour')} of temps a week",
            )
            other = f"give {task.name} a Shortage cost"
        when = week_list(weeks, probe.problem.settings)
        message = f"{task.name} is {counted(short[:, k].sum(), 'hour')} short of its demand in {when}."
        if evident[:, k].any():
            t = int(evident[:, k].argmax())
            who = "everyone able to do it at their weekly maximum"
            if capacity[t, k] <= _outside_hours(task):
                who = "nobody at work who can do it"
            message += (
                f" W{week_name(t + 1, probe.problem.settings)[1:]} needs "
                f"{figure(probe.problem.demand[t, k])}, but with {who} and {temps}, "
                f"it gets {figure(capacity[t, k])}."
            )
        if short[:, k].sum() > evident[:, k].sum() + SUM_TOLERANCE:
            message += f" It has {temps}, and the staff can give no more under {listed(names)}."
            message += " This is the least lack found; another plan may move it to other weeks or tasks."
        stated = ("Demand", cap, *(names if people else ["Skills"]))
        cause = Cause((), weeks, stated, message, tuple(eased[:1] or bought[k]), (*eased[1:], other))
        blamed = [away for away in new if any(concerns(away, probe.problem.staff[i]) for i in people)] or new
        then = [away for away in blamed if short[weeks_of_leave(probe.problem, away), k].any()]
        causes.append(cause if before[:, k].any() else blaming(cause, then or blamed))
    return causes


def _outside_hours(task: Task) -> float:
    """The most of a week's demand that need not come from the staff."""
    if task.shortage_cost is not None or (task.temp_cost is not None and task.max_temp_hours is None):
        return math.inf
    return 0.0 if task.temp_cost is None else task.max_temp_hours or 0.0


def _shortfall(
    probe: Probe, edits: Iterable[Edit] = (), off: Sequence[str] = (), *, as_published: bool = False
) -> Floats:
    probe.pause()
    problem = without_new_leave(probe.problem, probe.year.attendance) if as_published else probe.problem
    problem = applied(problem, edits)
    year = probe.excusing(year_of(problem, replanning=probe.year.replanning))
    short = least_unmet_demand(without(year, off), probe.stop)
    return np.where(short > SUM_TOLERANCE / 10, short, 0.0)


def _capacity(year: Year) -> Floats:
    """Weeks by tasks: what each task could get, were it the only one."""
    problem = year.problem
    efficiency = {(skill.category, skill.task): skill.efficiency for skill in problem.skills}
    yields = np.array(
        [[efficiency.get((j, task.name), 0.0) for task in problem.tasks] for j in problem.categories]
    )
    most = step_down(year.terms.max_weekly_hours * year.attendance.share, problem.settings.hours_step)
    return np.einsum("it,itk->tk", most, yields[year.terms.category]) + [
        _outside_hours(task) for task in problem.tasks
    ]


def _rules_in_the_way(probe: Probe, shortfall: float) -> list[str]:
    """Limits alone, where easing them is enough. Otherwise the rules without which less would be lacking."""
    rules = [rule for rule in in_force(probe.year) if rule != CONTRACT]
    limits = [rule for rule in rules if rule in LIMITS]
    if limits and not _shortfall(probe, off=limits).any():
        rules, shortfall = limits, 0.0
    off: list[str] = []
    for rule in rules:
        # Without all the limits nothing is lacking, which is known already.
        if shortfall or len(off) + 1 < len(rules):
            lacking = _shortfall(probe, off=[*off, rule]).sum()
            if lacking > 0 and lacking >= 0.999 * shortfall:
                off.append(rule)
    return [rule for rule in rules if rule not in off]


def _least_limit(probe: Probe, limit: str) -> Edit | None:
    if _shortfall(probe, off=[limit]).any():
        return None
    return _least_turn(next(dials_of(probe.year, 0, limit)), lambda edit: not _shortfall(probe, [edit]).any())


def _bought(probe: Probe, short: Floats, evident: Floats) -> dict[int, list[Edit]]:
    """More temps for the tasks that have them, and less demand for the others."""
    problem, edits, caps = probe.problem, {}, {}
    for k in np.flatnonzero(short.any(axis=0)).tolist():
        task = problem.tasks[k]
        if task.temp_cost is None:
            met = np.floor(100 * (problem.demand[:, k] - short[:, k]) + 1e-5) / 100
            edits[k] = [
                Edit("Demand", max(float(met[w - 1]), 0.0), w, task.name)
                for w in week_numbers(short[:, k] > 0)
            ]
        else:
            # The cap is sure to lie above the evident lack, and no higher than the worst week's.
            cap = task.max_temp_hours or 0.0
            start, end = cap + max(evident[:, k].max() - 1e-6, 0), math.ceil(cap + short[:, k].max() - 1e-7)
            caps[k] = Dial("Tasks", start, end, 1, task.name, "Max temp hours")
            edits[k] = [Edit("Tasks", end, task.name, "Max temp hours")]
    for k, dial in caps.items():
        others = [edit for task, own in edits.items() if task != k for edit in own]

        def mends(edit: Edit, others: list[Edit] = others, end: float = dial.end) -> bool:
            return edit.value == end or not _shortfall(probe, [*others, edit]).any()

        edits[k] = [_least_turn(dial, mends) or edits[k][0]]
    return edits


def _least_turn(dial: Dial, mends: Callable[[Edit], bool]) -> Edit | None:
    bracket = Bracket(dial.notches)
    while not bracket.settled:
        bracket.record(mends(dial.edit(bracket.trial)))
    return dial.edit(bracket.enough) if bracket.found else None
