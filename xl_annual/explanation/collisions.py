"""Finds, where no sum shows it, a set of rules that collide and from which none can be spared."""

from collections import defaultdict

from xl_annual.audit import breaches
from xl_annual.domain.settings import field_of
from xl_annual.domain.words import counted, figure, listed, term, week_name, week_numbers
from xl_annual.domain.year import Year
from xl_annual.explanation.arithmetic import still_owes
from xl_annual.explanation.causes import Collision
from xl_annual.explanation.probe import Probe
from xl_annual.explanation.switches import (
    AVERAGE,
    CONTRACT,
    MAXIMUM,
    MINIMUM,
    OVERTIME,
    STEP,
    STRONG,
    WEAK,
    in_force,
)


def searched_collisions(probe: Probe, stuck: list[int]) -> dict[int, Collision]:
    if not stuck:
        return {}
    year, rules = probe.year, in_force(probe.year)
    # A rule stays off for those who are still stuck without it.
    groups: dict[tuple[str, ...], list[int]] = {(): stuck}
    for rule in rules:
        split = {}
        for off, members in groups.items():
            split[*off, rule] = still = probe.stuck(members, off=(*off, rule))
            split[off] = sorted(set(members) - set(still))
        groups = {off: members for off, members in split.items() if members}

    needed = {
        i: [rule for rule in rules if rule not in off] for off, members in groups.items() for i in members
    }
    # These three shape the rules already broken and the year's total, so none stays off for the next trial.
    for rule in (MINIMUM, MAXIMUM, *([STEP] if year.problem.settings.hours_step else [])):
        for off, members in groups.items():
            for i in set(members) - set(probe.stuck(members, off=(*off, rule))):
                needed[i].append(rule)

    in_breach: dict[tuple[str | None, str], set[int]] = defaultdict(set)
    for breach in breaches(year, year.kept) if year.replanning else ():
        in_breach[breach.employee, breach.rule].update(breach.weeks)
    found = {}
    for i, colliding in needed.items():
        name, weeks = year.problem.staff[i].name, week_numbers(year.attendance.share[i] > 0)
        weeks = tuple(week for week in weeks if week > year.closed_weeks)
        if not {CONTRACT, OVERTIME, STRONG, WEAK} & set(colliding):
            weeks = tuple(week for week in weeks if week in in_breach[name, AVERAGE]) or weeks
        found[i] = Collision(tuple(colliding), weeks, _message(year, i, colliding))
    return found


def _message(year: Year, i: int, rules: list[str]) -> str:
    name, others = year.problem.staff[i].name, [_rule(year, i, rule) for rule in rules if rule != CONTRACT]
    if CONTRACT in rules:
        return f"{name} {still_owes(year, i)}, but cannot reach that with {listed(others)}."
    if OVERTIME in rules:
        return f"{name} {still_owes(year, i)}, and no hours fit with {listed(others)}."
    after = f"After {week_name(year.closed_weeks, year.problem.settings)}, no" if year.closed_weeks else "No"
    return f"{after} hours for {name} fit with {listed(others)}."


def _rule(year: Year, i: int, rule: str) -> str:
    terms, settings = year.terms, year.problem.settings
    if rule == AVERAGE:
        most = term(year, (settings.max_average_hours or 0) * terms.fte, i)
        return f"an average of at most {most} over {settings.average_weeks} weeks"
    if rule == STRONG:
        weeks = counted(terms.max_strong_weeks[i], "week")
        return f"at most {weeks} above {term(year, terms.strong_week_hours, i)}"
    if rule == WEAK:
        weeks = counted(terms.min_weak_weeks[i], "week")
        return f"at least {weeks} of {term(year, terms.weak_week_hours, i)} or fewer"
    return {
        OVERTIME: f"at most {figure(terms.max_overtime[i])} hours of overtime",
        MINIMUM: f"a weekly minimum of {term(year, terms.min_weekly_hours, i)}",
        MAXIMUM: f"a weekly maximum of {term(year, terms.max_weekly_hours, i)}",
    }.get(rule) or f"{rule} at {figure(getattr(settings, field_of(rule)))}"
