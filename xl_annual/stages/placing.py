"""Chooses weeks of holiday in a model where any open week may be one, and every other count is relaxed."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.attendance import Unplaced
from xl_annual.domain.money import hour_price
from xl_annual.domain.year import Year, year_of
from xl_annual.feasibility import shortfalls
from xl_annual.model.build import build, columns_of
from xl_annual.rules.averages.terms import averages_of
from xl_annual.rules.balance.inputs import AHEAD, BEHIND
from xl_annual.rules.corridor.inputs import CORRIDOR
from xl_annual.rules.holidays.choice import Choice
from xl_annual.rules.holidays.rounding import is_crowded, rounded
from xl_annual.rules.notice.inputs import NOTICE
from xl_annual.rules.pools.inputs import FLEXIBLE, POOL
from xl_annual.rules.together import reach_of, without_limits
from xl_annual.solver.program import Program
from xl_annual.solver.search import Search, Solution
from xl_annual.solver.split import relaxed_in_groups
from xl_annual.solver.whole import SMALL, branch_from, solve_whole
from xl_annual.stages.plans import Plan
from xl_annual.stages.prices import COST, least_cost
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Solver

_BY_THE_MEAN_WEEK = frozenset((AHEAD, BEHIND, CORRIDOR.name, POOL, FLEXIBLE))
GAP, WISH_GAP = 0.004, 0.02
NEAR = 0.005  # a plan this near the relaxed cost needs no second choice
MOST_WHOLE = (
    1100  # free weeks. Very many choices cost the same, among which one large relaxation would wander.
)
GROUP = 10  # employees
TURNS = 3  # between teams' timetables and their members' weeks
STAY = 1e-3  # what moving a week weighs against a wish


@dataclass(frozen=True, eq=False)
class Placement:
    chosen: Flags | None
    value: float  # in the relaxed model
    bound: float  # inf proves that no weeks will do

    @property
    def impossible(self) -> bool:
        return self.bound == np.inf


@dataclass(frozen=True, eq=False)
class Cheapest(Placement):
    year: Year  # the relaxed one in which they were chosen
    plan: Plan | None = None  # for a first plan: a real one with these weeks


def relaxed_year(choice: Choice) -> Year:
    """Figures for a person's whole year come from the example, as they are the same for any choice."""
    replanning, problem = choice.year.replanning, without_limits(choice.year.problem)
    problem = problem.with_settings(
        rule_rows=tuple(r for r in problem.settings.rule_rows if r.table != NOTICE.name)
    )
    example = year_of(
        replace(problem, proposed=choice.fixed | choice.example), replanning=replanning
    ).attendance
    year = year_of(replace(problem, proposed=choice.fixed), replanning=replanning)
    present = replace(
        year.attendance,
        mean_week=example.mean_week,
        credited=example.credited,
        expected=example.expected + choice.example * example.mean_week * year.attendance.share,
    )
    return replace(year, attendance=present, unplaced=Unplaced(choice.free, choice.count, choice.runs))


def cheapest_weeks(solver: Solver, choice: Choice) -> Cheapest:
    best = _first_choice(solver, choice)
    for _ in range(TURNS if best.year.teams else 0):
        chosen, before = best.chosen, best.plan
        if chosen is None or before is None or _is_near(before, best.bound, choice) or solver.clock.stopped():
            break
        year = _holding_timetables(best.year, chosen, before)
        found = placement(solver, year, COST, chosen)
        if found.chosen is None:
            break
        best = replace(best, value=found.value, year=year)
        plan = plan_with(solver, choice, found.chosen, best)
        if plan is None or _is_near(before, plan.cost, choice):
            break
        best = replace(best, chosen=found.chosen, plan=plan)
    return best


def _is_near(plan: Plan, cost: float, choice: Choice) -> bool:
    return plan.cost <= cost + max(NEAR * cost, hour_price(choice.year.problem))


def _holding_timetables(year: Year, chosen: Flags, plan: Plan) -> Year:
    """A relaxed team splits its weeks to suit every member. With real ones, members' weeks must suit them."""
    assert year.unplaced is not None
    assert year.teams is not None
    worked = np.where(chosen, np.nan, plan.hours)
    held = np.where(year.teams.is_member, year.teams.across(worked), np.nan)
    return replace(year, unplaced=replace(year.unplaced, held=held))


def _first_choice(solver: Solver, choice: Choice) -> Cheapest:
    """A relaxation can gain by a sliver of holiday in each week of an average, which no plan can.

    So where the first choice proves dear, a second is steered away from that.
    """
    year = relaxed_year(choice)
    assert year.unplaced is not None
    can_steer = any(average.mode in ("skip", "break") for average in averages_of(year))
    steered = replace(year, unplaced=replace(year.unplaced, steered=True))
    if year.replanning:
        found = _fitting(solver, choice, steered)
        return found if found.chosen is not None or not can_steer else _fitting(solver, choice, year)
    first = _fitting(solver, choice, year)
    if first.chosen is None:
        return replace(first, bound=floor_of(solver, first.year, first.bound))
    first = replace(
        first, bound=floor_of(solver, first.year, first.bound), plan=plan_with(solver, choice, first.chosen)
    )
    if not can_steer or (first.plan and _is_near(first.plan, first.value, choice)) or solver.clock.stopped():
        return first
    second = _fitting(solver, choice, steered)
    plan = None if second.chosen is None else plan_with(solver, choice, second.chosen)
    better = plan is not None and (first.plan is None or plan.cost < first.plan.cost)
    return replace(second, bound=first.bound, plan=plan) if better else first


def plan_with(solver: Solver, choice: Choice, chosen: Flags, like: Cheapest | None = None) -> Plan | None:
    """A cheap first plan with these weeks, found quickly. It may keep the kinds of week of another."""
    year = year_of(replace(choice.problem_with(chosen), deals=()), replanning=False)
    solver = replace(solver.fork(), brief=True, hasty=True)
    if like and like.plan and like.chosen is not None and like.year.unplaced:
        present, held = like.year.attendance, like.year.unplaced.held
        hours = np.where(like.chosen, present.mean_week * present.share, like.plan.hours)
        hint = np.where(chosen, 0.0, hours if held is None else np.where(np.isnan(held), hours, held))
        found = attempted(lambda: solver.finish(solver.draft(year, COST, hint)), None)
        if found.plan is not None:
            return found.plan
    return least_cost(solver, year, ()).plan


def _fitting(solver: Solver, choice: Choice, year: Year) -> Cheapest:
    """With any shortfall that the example's weeks would force."""
    found = placement(solver, year, COST)
    if found.impossible:
        example = year_of(choice.problem_with(choice.example), replanning=year.replanning)
        if (short := shortfalls.under_the_rules(example, solver.clock).terms.shortfall).any():
            year = year.with_terms(shortfall=short)
            found = placement(solver, year, COST)
    return Cheapest(found.chosen, found.value, found.bound, year)


def placement(solver: Solver, year: Year, aim: Aim, start: Flags | None = None) -> Placement:
    assert year.unplaced is not None
    program, search = build(year, aim), replace(solver.search(year, aim), before_steps=False)
    if not search.persist:
        search = replace(search, gap=max(search.gap, WISH_GAP if aim.goal == "wishes" else GAP))
    if year.unplaced.free.sum() > SMALL and not search.persist:
        search = replace(search, slack=hour_price(year.problem) / program.unit * (aim.goal == "cost"))
    if aim.goal == "wishes" and start is not None:
        program = replace(program, cost=program.cost + STAY * (program.hours.T @ (~start).ravel()))
    if year.unplaced.free.sum() <= MOST_WHOLE or search.persist:
        found = _exactly(program, search, start)
        chosen = None if found.hours is None else found.hours > 0.5
    else:
        found = relaxed_in_groups(program, search, GROUP, _even_point(program, year, aim))
        chosen = None if found.hours is None else rounded(year, found.hours)
        if chosen is not None and is_crowded(year, chosen):
            chosen = any_weeks(solver, year, chosen).chosen
    return Placement(chosen, found.value * program.unit, found.bound * program.unit)


def _exactly(program: Program, search: Search, start: Flags | None) -> Solution:
    """Every style of dive is the same here, so one is followed by branch and bound."""
    guide = None if start is None else start.astype(float)
    found = solve_whole(program, replace(search, hasty=not search.persist), guide)
    if found.hours is None and not found.impossible:
        return solve_whole(program, replace(search, hasty=False), guide)
    if not search.hasty:
        branch_from(program, search, found)
    return found


def _even_point(program: Program, year: Year, aim: Aim) -> Floats:
    """Everyone is a little away in each free week, and works their mean week in the rest of it."""
    assert year.unplaced is not None
    free, present, columns = year.unplaced.free, year.attendance, columns_of(year, aim)
    away, point = (
        free * (year.unplaced.count / np.maximum(free.sum(axis=1), 1))[:, None],
        np.zeros(len(program.cost)),
    )
    hours = present.mean_week * present.share * (1 - away) - reach_of(year).least
    point[columns["away"]], point[columns["up"]] = away.ravel(), hours.ravel()
    return point.clip(program.lower, program.upper)


def any_weeks(solver: Solver, year: Year, near: Flags | None = None) -> Placement:
    """Weeks that keep the windows, whatever the hours, with few that are not among those of `near`."""
    program = build(year, COST)
    own = [at for name, at in columns_of(year, COST).items() if name == "away" or name.endswith(".starts")]
    of_weeks = np.isin(np.arange(len(program.cost)), np.concatenate(own))
    hourly = abs(program.rows) @ ~of_weeks > 0
    bare = replace(
        program,
        cost=np.zeros(len(program.cost)) if near is None else program.hours.T @ (~near).ravel(),
        offset=0.0,
        row_lower=np.where(hourly, -np.inf, program.row_lower),
        row_upper=np.where(hourly, np.inf, program.row_upper),
    )
    found = solve_whole(bare, Search(solver.clock, gap=0.5, patience=0))
    return Placement(None if found.hours is None else found.hours > 0.5, 0.0, found.bound)


def floor_of(solver: Solver, year: Year, bound: float) -> float:
    """A bound for any choice of weeks.

    A mean week depends on the choice after a change of contract, or where a part week may be chosen. What
    follows from it is then left out of a second model, as is a balance whose limits bend to the choice.
    """
    assert year.unplaced is not None
    present, unplaced = year.attendance, year.unplaced
    shifts = ((present.span > 0).sum(axis=1) > 1) | (unplaced.free & (present.share < 1)).any(axis=1)
    shifts &= unplaced.count > 0
    off = {name for name in _BY_THE_MEAN_WEEK if year.has(name)} if shifts.any() else set()
    if year.terms.carried_over.any() or present.absent.any():
        off |= {name for name in (AHEAD, BEHIND) if year.has(name)}
    slack = _credit_at_stake(year) * shifts
    if not (off or slack.any()):
        return bound
    loose = replace(year, off=year.off | off).with_terms(
        carried_over=year.terms.carried_over - slack,
        shortfall=year.terms.shortfall + 2 * slack,
        unworked_cost=np.where((slack > 0) & ~year.terms.must_work, 0.0, year.terms.unworked_cost),
    )
    return min(placement(replace(solver, hasty=True), loose, COST).bound, bound)


def _credit_at_stake(year: Year) -> Floats:
    """By how much a person's credits can differ from the example's."""
    assert year.unplaced is not None
    present, count = year.attendance, year.unplaced.count[:, None]
    weeks = (present.mix * (present.share + present.absent)[:, None]).sum(axis=2)
    credited = (present.mix * present.credited[:, None]).sum(axis=2)
    moved = np.where(
        ((present.span > 0).sum(axis=1) > 1)[:, None], count, count * present.public.max(axis=1)[:, None]
    )
    absent = (present.mix * present.absent[:, None]).sum(axis=2)
    return (credited * moved / np.maximum(np.maximum(weeks - count, absent), 1e-9)).sum(axis=1)
