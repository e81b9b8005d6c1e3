"""Trades of hours among colleagues that cannot cost the firm anything.

Cost follows from each week's hours by skill, and from overtime. A trade keeps both, on the step too, so it
needs no model of demand, and many sets of colleagues can trade at the same time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from xl_annual.algebra.aim import Aim, Goal, Room
from xl_annual.domain.arrays import SUM_TOLERANCE, Floats, Integers
from xl_annual.domain.steps import step_down
from xl_annual.domain.year import Year
from xl_annual.rules.contract.terms import paid_on_the_way
from xl_annual.rules.cover.terms import CHARGES
from xl_annual.rules.teams.terms import in_batches, in_whole_teams
from xl_annual.rules.together import reach_of
from xl_annual.stages.one_trade import Traded, traded
from xl_annual.stages.overtime import balances_of
from xl_annual.stages.peers import pools_of, sets_of
from xl_annual.stages.plans import Plan, audited, hours_moved
from xl_annual.stages.solving import Solver

CREW = 40  # colleagues who trade with each other; the work grows faster than their number


@dataclass(frozen=True, eq=False)
class Trade:
    """What some colleagues, all of one pool, are to lower."""

    members: Integers
    goal: Goal
    balances: Floats | None = None  # to come near; otherwise each keeps their own
    rations: Mapping[str, Floats] = field(default_factory=dict)  # the most long weeks that each may have
    own_changes: Floats | None = None  # the most that each may bear


def crews_of(year: Year) -> list[Integers]:
    """The pools, with each large one dealt out into crews that look alike."""
    crews = []
    for pool in sets_of(pools_of(year)):
        pool = in_whole_teams(year, pool)
        owners = in_batches(year, pool[np.argsort(year.terms.annual_hours[pool], kind="stable")], 1)
        count = min(-(-len(pool) // CREW), len(owners))
        crews += [np.sort(np.concatenate(owners[k::count])) for k in range(count)]
    return crews


def offers(solver: Solver, year: Year, plan: Plan, trades: Sequence[Trade]) -> list[Traded]:
    """Nobody may be in two trades. Then any of the answers can be taken together."""
    # Jobs may leave this machine, so they get a year in which people are numbers.
    nameless, jobs = replace(year, problem=year.problem.anonymous()), []
    for trade, room in zip(trades, _rooms(year, plan, trades), strict=True):
        who = trade.members
        few = replace(nameless.among(who), rations=trade.rations)
        aim = Aim(
            trade.goal,
            cost_budget=plan.verdict.staff_costs[who].sum(),
            change_budget=plan.verdict.changes.borne[who].sum() if year.replanning else np.inf,
            balances=balances_of(few, plan.hours[who]) if trade.balances is None else trade.balances,
            own_changes=trade.own_changes,
            room=room,
        )
        if trade.balances is None and not _costs_follow_weeks(few, plan):
            aim = replace(aim, cost_budget=np.inf)  # the same balances cost the same
        jobs.append((few, aim, plan.hours[who], solver.clock))
    return [answer or Traded(None) for answer in solver.workers.run(traded, jobs, solver.clock)]


def _costs_follow_weeks(few: Year, plan: Plan) -> bool:
    of_staff = plan.verdict.cost.charges.keys() - set(CHARGES)
    return bool(few.teams or of_staff or paid_on_the_way(few, reach_of(few).most).any())


def taking(year: Year, plan: Plan, taken: Sequence[tuple[Trade, Floats]]) -> Plan:
    """The plan with these trades made."""
    hours = plan.hours.copy()
    for trade, theirs in taken:
        hours[trade.members] = theirs
    after = audited(year, hours) if taken else plan
    return after if after.keeps(Aim("cost", plan.cost)) else plan


def _rooms(year: Year, plan: Plan, trades: Sequence[Trade]) -> list[Room]:
    """Hours may leave or join a pool's own task only where they are idle, or stand in for outside hours.

    Stock and backlog stay as they are, so each week can still be judged alone.
    """
    problem, covered, pools = year.problem, plan.verdict.coverage, pools_of(year)
    names, own = [task.name for task in problem.tasks], []
    for trade in trades:
        j = year.terms.category[trade.members[0], -1]
        skills = [skill for skill in problem.skills if skill.category == problem.categories[j]]
        own.append(min(skills, key=lambda s: (s.penalty, -covered.assigned[:, j, names.index(s.task)].sum())))
    moved, rooms, settings = hours_moved(year, plan.hours), [], problem.settings
    for trade, skill in zip(trades, own, strict=True):
        k, pool = names.index(skill.task), pools == pools[trade.members[0]]
        hours, task = plan.hours[trade.members].sum(axis=0), problem.tasks[k]
        given = covered.assigned[:, np.unique(year.terms.category[pool, -1]), k].sum(axis=1)
        given *= hours / np.maximum(plan.hours[pool].sum(axis=0), 1e-9)
        rivals = sum(
            len(other.members) for other, its in zip(trades, own, strict=True) if its.task == task.name
        )
        part = len(trade.members) / rivals / max(skill.efficiency, 1e-9)
        # A first plan has made its use of temps even. Only steadiness may move it, at equal regularity.
        weighs = trade.goal == "raggedness" and settings.staff_regularity_weight > 0
        # Hours move between weeks at one price: that of temps or, if none are hired, of subcontracting.
        temps, most = covered.temps[:, k], task.max_temp_hours
        if temps[year.closed_weeks :].sum() <= SUM_TOLERANCE and covered.subcontracted[:, k].any():
            temps, most, evened = covered.subcontracted[:, k], task.max_subcontract_hours, False
        else:
            evened = not year.replanning
        is_short = (temps > SUM_TOLERANCE) & (not evened or weighs)
        spare = np.inf if most is None else np.maximum(most - temps, 0.0)
        more = np.where(covered.temps.any(axis=1) & (not year.replanning), 0.0, np.inf)
        fewer = np.minimum(given, part * np.where(is_short, spare, covered.idle[:, k]))
        more = np.where(is_short, part * temps, more)
        # Before a move to other work, their hours belonged to another task, and stay as they are.
        same_work = year.terms.category[trade.members[0]] == problem.categories.index(skill.category)
        fewer, more = np.where(same_work, fewer, 0), np.where(same_work, more, 0)
        if (step := settings.hours_step) and not year.teams:
            fewer, more = step_down(fewer, step), step_down(more, step)
        is_short &= same_work
        weight = np.zeros(len(hours))
        if weighs and evened:
            ratio = settings.temp_regularity_weight / settings.staff_regularity_weight
            weight = is_short * skill.efficiency * ratio
        even = hours + part * (temps - temps.mean())
        rooms.append(Room(hours, fewer, more, is_short, moved[trade.members].sum(), weight, even))
    return rooms
