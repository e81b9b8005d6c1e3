"""Finds, where no sum shows it, a set of rules that collide and from which none can be spared."""

from collections import defaultdict

from xl_annual.audit import breaches
from xl_annual.domain.words import listed, sentences, week_name, week_numbers
from xl_annual.domain.year import Year
from xl_annual.explanation.causes import Collision
from xl_annual.explanation.probe import Probe
from xl_annual.explanation.rulebook import in_force, rules_of, workbook_names
from xl_annual.languages import tr
from xl_annual.rules.contract.easing import still_owes
from xl_annual.rules.easing import CONTRACT, OVERTIME, Rank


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
    for rule in in_force(year, Rank.FRAME):
        for off, members in groups.items():
            for i in set(members) - set(probe.stuck(members, off=(*off, rule))):
                needed[i].append(rule)

    in_breach: dict[tuple[str | None, str], set[int]] = defaultdict(set)
    for breach in breaches(year, year.kept) if year.replanning else ():
        in_breach[breach.employee, breach.rule].update(breach.weeks)
    found = {}
    for i, colliding in needed.items():
        name, weeks = year.problem.staff[i].name, week_numbers(year.is_open[i])
        own = [key for key in colliding if rules_of(year)[key].rank in (Rank.AGREED, Rank.CONTRACT)]
        if all(rules_of(year)[key].is_local for key in own):
            broken = {week for rule in workbook_names(year, i, own) for week in in_breach[name, rule]}
            weeks = tuple(week for week in weeks if week in broken) or weeks
        why = (background(year, i) for key in colliding if (background := rules_of(year)[key].background))
        found[i] = Collision(tuple(colliding), weeks, sentences(_message(year, i, colliding), *why))
    return found


def _message(year: Year, i: int, keys: list[str]) -> str:
    rules = listed([rules_of(year)[key].words(year, i) for key in keys if key != CONTRACT])
    if CONTRACT in keys:
        return sentences(still_owes(year, i), tr("That cannot be reached with {rules}.", rules=rules))
    if OVERTIME in keys:
        return sentences(still_owes(year, i), tr("No hours fit with {rules}.", rules=rules))
    name, closed = year.problem.staff[i].name, int(year.closed[i].sum())
    if not closed:
        return tr("No hours for {name} fit with {rules}.", name=name, rules=rules)
    week = week_name(closed, year.problem.settings)
    return tr("After {week}, no hours for {name} fit with {rules}.", week=week, name=name, rules=rules)
