"""Demand that cannot be covered, although each employee's own rules can be kept."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from xl_annual.domain.arrays import SUM_TOLERANCE, Floats
from xl_annual.domain.implied import TEMP_COST, Implied
from xl_annual.domain.problem import Task
from xl_annual.domain.publication import concerns, new_leave, weeks_of_leave, without_new_leave
from xl_annual.domain.reasons import Edit
from xl_annual.domain.steps import step_down
from xl_annual.domain.words import figure, n_hours, sentences, week_list, week_name, week_numbers
from xl_annual.domain.year import Year, year_of
from xl_annual.explanation.bracket import Bracket
from xl_annual.explanation.causes import Cause, applied
from xl_annual.explanation.probe import Probe
from xl_annual.explanation.rulebook import in_force, rules_of, without, workbook_names
from xl_annual.explanation.wording import blaming
from xl_annual.feasibility import shortfalls
from xl_annual.feasibility.proofs import least_unmet_demand
from xl_annual.languages import tr
from xl_annual.rules.cover.terms import most_subcontracted, most_temps, spans_weeks
from xl_annual.rules.easing import CONTRACT, MAXIMUM, Dial, Rank
from xl_annual.rules.stating import listed_rules
from xl_annual.solver.clock import Clock


def demand_causes(probe: Probe) -> list[Cause]:
    year, tasks = probe.year, probe.problem.tasks
    if all(math.isinf(_outside_hours(task)) for task in tasks):
        return []
    short = _shortfall(probe)
    if not short.any():
        return []
    capacity = _capacity(year)
    evident = np.where(np.arange(len(short))[:, None] < year.closed_weeks, 0, probe.problem.demand - capacity)
    # Where weeks can help each other, no one week proves anything.
    evident = np.where((evident > SUM_TOLERANCE) & ~spans_weeks(tasks), evident, 0.0)
    rules = [] if short.sum() <= evident.sum() + SUM_TOLERANCE else _rules_in_the_way(probe, short.sum())
    limits = [rule for rule in rules if rule in in_force(probe.year, Rank.LIMIT)]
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
        if task.temp_cost is None and isinstance(task.name, Implied):
            cap, other = TEMP_COST, tr("Or fill in Temp cost on Settings, so that temps cover the rest.")
        elif task.temp_cost is None:
            cap, other = "Temp cost", tr("Or give {task} a Temp cost or a Shortage cost.", task=task.name)
        else:
            cap, other = "Max temp hours", tr("Or give {task} a Shortage cost.", task=task.name)
        message = _lack(year, k, short[:, k], evident[:, k], capacity[:, k], names)
        stated = ("Demand", cap, *_caps_of(task), *(names if people else ["Skills"]))
        edits, wider = eased[:1] or bought[k], [] if eased else _wider_caps(probe, k, short[:, k], bought)
        if wider and task.temp_cost is None and len(bought) == 1:
            # Lowering demand is the last resort.
            edits, wider = wider[:1], wider[1:]
        cause = Cause((), weeks, stated, message, tuple(edits), (*eased[1:], *wider, other))
        blamed = [away for away in new if any(concerns(away, probe.problem.staff[i]) for i in people)] or new
        then = [away for away in blamed if short[weeks_of_leave(probe.problem, away), k].any()]
        causes.append(cause if before[:, k].any() else blaming(cause, then or blamed))
    return causes


def _lack(year: Year, k: int, short: Floats, evident: Floats, capacity: Floats, names: list[str]) -> str:
    """The arrays are those of task `k`, by week."""
    problem, task = year.problem, year.problem.tasks[k]
    temps = (
        tr("no temps")
        if task.temp_cost is None
        else tr("at most {hours} of temps a week", hours=n_hours(task.max_temp_hours or 0))
    )
    if task.subcontract_cost is not None:
        temps = tr(
            "{temps} and at most {hours} subcontracted a week",
            temps=temps,
            hours=n_hours(task.max_subcontract_hours or 0),
        )
    weeks = week_list(week_numbers(short > 0), problem.settings)
    said = [
        tr(
            "{task} is {hours} short of its demand in {weeks}.",
            task=task.name,
            hours=n_hours(short.sum()),
            weeks=weeks,
        )
    ]
    if evident.any():
        t = int(evident.argmax())
        nobody = capacity[t] <= _outside_hours(task)
        who = (
            tr("nobody at work who can do it")
            if nobody
            else tr("everyone able to do it at their weekly maximum")
        )
        week = tr(
            "{week} needs {demand}, but with {staff} and {temps}, it gets {hours}.",
            week=week_name(t + 1, problem.settings),
            demand=figure(problem.demand[t, k]),
            staff=who,
            temps=temps,
            hours=figure(capacity[t]),
        )
        said.append(week[0].upper() + week[1:])
    if short.sum() > evident.sum() + SUM_TOLERANCE:
        said.append(
            tr(
                "It has {temps}, and the staff can give no more under {rules}.",
                temps=temps,
                rules=listed_rules(names),
            )
        )
        said += _other_weeks(task)
        said.append(tr("This is the least lack found; another plan may move it to other weeks or tasks."))
    return sentences(*said)


def _other_weeks(task: Task) -> list[str]:
    said, caps = [], _caps_of(task)
    if task.stock_cost is not None:
        limits = [cap for cap in caps if cap in ("Max stock", "Shelf life")]
        said.append(
            tr("That is with all the stock that can be built within {limits}.", limits=listed_rules(limits))
            if limits
            else tr("That is with all the stock that can be built by then.")
        )
    if task.delay_cost is not None:
        said.append(
            tr("Later weeks cannot make it up within Max delay.")
            if "Max delay" in caps
            else tr("Later weeks cannot make it up within the year.")
        )
    return said


def _caps_of(task: Task) -> dict[str, float]:
    """Its limits on subcontracting, stock and delay that are in force."""
    caps = {
        "Max subcontract hours": (task.subcontract_cost, task.max_subcontract_hours),
        "Max stock": (task.stock_cost, task.max_stock),
        "Shelf life": (task.stock_cost, task.shelf_life),
        "Max delay": (task.delay_cost, task.max_delay),
    }
    return {name: cap for name, (price, cap) in caps.items() if price is not None and cap is not None}


def _wider_caps(probe: Probe, k: int, short: Floats, bought: dict[int, list[Edit]]) -> list[Edit]:
    """Each of those limits that would mend task `k` alone, once the other tasks have their edits."""
    task, found = probe.problem.tasks[k], []
    others = [edit for other, own in bought.items() if other != k for edit in own]

    def mends(edit: Edit) -> bool:
        return not _shortfall(probe, [*others, edit]).any()

    for name, cap in _caps_of(task).items():
        in_weeks = name in ("Shelf life", "Max delay")
        end = probe.problem.weeks if in_weeks else math.ceil(cap + short.sum() - 1e-7)
        if name == "Max stock":
            end += math.ceil(task.opening_stock or 0)
        dial = Dial(Edit("Tasks", cap, task.name, name), end, 1)
        if dial.notches and mends(dial.edit(dial.notches)) and (edit := _least_turn(dial, mends)):
            found.append(edit)
    return found


def _outside_hours(task: Task) -> float:
    """The most of a week's demand that need not come from the staff."""
    return math.inf if task.shortage_cost is not None else most_temps(task) + most_subcontracted(task)


def _shortfall(
    probe: Probe, edits: Iterable[Edit] = (), off: Sequence[str] = (), *, as_published: bool = False
) -> Floats:
    probe.pause()
    problem = without_new_leave(probe.problem, probe.year.attendance) if as_published else probe.problem
    problem = applied(problem, edits)
    year = year_of(problem, replanning=probe.year.replanning)
    if year.teams:
        # If a leaver fell short by more than they must, their team-mates would have more hours for later.
        year = shortfalls.under_the_rules(year, clock := Clock(also=probe.stop))
        year = shortfalls.under_the_limits(year, clock) if year.replanning else year
    else:
        year = probe.excusing(year)
    short = least_unmet_demand(without(year, off), probe.stop)
    return np.where(short > SUM_TOLERANCE / 10, short, 0.0)


def _capacity(year: Year) -> Floats:
    """Weeks by tasks: what each task could get, were it the only one."""
    problem = year.problem
    efficiency = {(skill.category, skill.task): skill.efficiency for skill in problem.skills}
    yields = np.array(
        [[efficiency.get((j, task.name), 0.0) for task in problem.tasks] for j in problem.categories]
    )
    most = step_down(year.terms.max_weekly_hours * year.attendance.share, year.step)
    return np.einsum("it,itk->tk", most, yields[year.terms.category]) + [
        _outside_hours(task) for task in problem.tasks
    ]


def _rules_in_the_way(probe: Probe, shortfall: float) -> list[str]:
    """Limits alone, where easing them is enough. Otherwise the rules without which less would be lacking."""
    rules = [rule for rule in in_force(probe.year) if rule != CONTRACT]
    limits = [rule for rule in rules if rule in in_force(probe.year, Rank.LIMIT)]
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
    rule, year = rules_of(probe.year)[limit], probe.year
    dials = dict.fromkeys(dial for i in range(len(year.kept)) for dial in rule.dials(year, i))
    turns = (_least_turn(dial, lambda edit: not _shortfall(probe, [edit]).any()) for dial in dials)
    return next(filter(None, turns), None)


def _bought(probe: Probe, short: Floats, evident: Floats) -> dict[int, list[Edit]]:
    """More temps for the tasks that have them, and less demand for the others."""
    problem, edits, caps = probe.problem, {}, {}
    for k in np.flatnonzero(short.any(axis=0)).tolist():
        task = problem.tasks[k]
        if task.temp_cost is None:
            edits[k] = _less_work(probe.year, k, short[:, k])
        else:
            # The cap is sure to lie above the evident lack, and no higher than the worst week's.
            cap = task.max_temp_hours or 0.0
            start, end = cap + max(evident[:, k].max() - 1e-6, 0), math.ceil(cap + short[:, k].max() - 1e-7)
            caps[k] = Dial(Edit("Tasks", start, task.name, "Max temp hours"), end, 1)
            edits[k] = [Edit("Tasks", end, task.name, "Max temp hours")]
    for k, dial in caps.items():
        others = [edit for task, own in edits.items() if task != k for edit in own]

        def mends(edit: Edit, others: list[Edit] = others, end: float = dial.end) -> bool:
            return edit.value == end or not _shortfall(probe, [*others, edit]).any()

        edits[k] = [_least_turn(dial, mends) or edits[k][0]]
    return edits


def _less_work(year: Year, k: int, short: Floats) -> list[Edit]:
    """What the first open week lacks comes off the opening backlog first, which is the older work."""
    task, short, edits = year.problem.tasks[k], short.copy(), []

    def less(hours: float, lack: float) -> float:
        return max(math.floor(100 * (hours - lack) + 1e-5) / 100, 0.0)

    if owed := min(task.opening_backlog or 0.0, short[year.closed_weeks]):
        edits.append(Edit("Tasks", less(task.opening_backlog or 0.0, owed), task.name, "Opening backlog"))
        short[year.closed_weeks] -= owed
    demand = year.problem.demand[:, k]
    weeks = week_numbers(short > 0)
    return edits + [Edit("Demand", less(demand[w - 1], short[w - 1]), w, task.name) for w in weeks]


def _least_turn(dial: Dial, mends: Callable[[Edit], bool]) -> Edit | None:
    bracket = Bracket(dial.notches)
    while not bracket.settled:
        bracket.record(mends(dial.edit(bracket.trial)))
    return dial.edit(bracket.enough) if bracket.found else None
