"""Hours that no longer fit: whose contract may fall short, and by how little."""

from dataclasses import replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.audit import breaches
from xl_annual.domain.arrays import SUM_TOLERANCE, Flags, Floats, Integers
from xl_annual.domain.publication import lost_beyond_absence
from xl_annual.domain.year import Year, year_of
from xl_annual.model.build import build
from xl_annual.rules.contract.audit import balances_of
from xl_annual.rules.teams.terms import in_batches, with_mates
from xl_annual.rules.together import without_limits
from xl_annual.solver.clock import Clock
from xl_annual.solver.search import Search
from xl_annual.solver.solve import put_on_step
from xl_annual.solver.steps import branch_on_steps
from xl_annual.solver.whole import solve_whole

BATCH = 25  # employees who are first tried together, since most of them fit


def under_the_rules(year: Year, clock: Clock) -> Year:
    """Lets those fall short whose year was upset, and who cannot make it up even with no limits."""
    short, excused = _judged(year, clock)
    return year.with_terms(shortfall=short * excused)


def under_the_limits(year: Year, clock: Clock) -> Year:
    """Follows `under_the_rules`. Nobody's absence or leaving is made up for by breaking a limit, either."""
    short = _least_short(year, with_mates(year, year.terms.shortfall > 0) | _absent_or_leaving(year), clock)
    return year.with_terms(shortfall=np.maximum(short, year.terms.shortfall))


def with_shortfalls(year: Year) -> Year:
    """What a replan would excuse, for judging hours that come from elsewhere."""
    year = under_the_rules(year, Clock())
    return under_the_limits(year, Clock()) if year.replanning else year


def may_fall_short(year: Year, clock: Clock) -> Flags:
    """Those whose contract stands in the way of no plan, under any limits."""
    short, excused = _judged(year, clock)
    return np.where(with_mates(year, short > 0), excused, _absent_or_leaving(year) & year.replanning)


def _absent_or_leaving(year: Year) -> Flags:
    return with_mates(year, year.attendance.absent.any(axis=1) | year.attendance.leaving)


def _judged(year: Year, clock: Clock) -> tuple[Floats, Flags]:
    """A contract that could never have been completed is a fault in the inputs, and is not excused."""
    problem, present = without_limits(year.problem), year.attendance
    upset = with_mates(year, (present.absent.sum(axis=1) > 0) | year.replanning)
    short = _least_short(replace(year, problem=problem), upset, clock)
    lost_weeks = np.zeros(len(short), bool)
    if year.replanning:
        lost = lost_beyond_absence(problem, present)
        if problem.first_plan is not None:
            lost |= (problem.first_plan > 0) & (present.share + present.absent == 0)
        lost_weeks = lost.any(axis=1) | present.leaving
    holidays = tuple(away for away in problem.leave if problem.is_holiday(away))
    undisturbed = year_of(replace(problem, leave=holidays), replanning=False)
    doubtful = with_mates(year, short > 0) & ~with_mates(year, lost_weeks)
    return short, ~with_mates(year, _least_short(undisturbed, doubtful, clock) > 0)


def _least_short(year: Year, among: Flags, clock: Clock) -> Floats:
    """0 also for anyone who has no plan for some other reason."""
    short, among = np.zeros(len(among)), among & year.terms.must_work
    if not among.any():
        return short
    in_breach = {breach.employee for breach in breaches(year, year.kept) if not breach.settled}
    doubtful = among & with_mates(year, np.array([each.name in in_breach for each in year.problem.staff]))
    year = year.with_terms(shortfall=year.terms.hours_due.clip(0))
    for batch in in_batches(year, np.flatnonzero(doubtful), BATCH):
        found = _unworked(year, batch, Search(clock, hasty=True))
        for team in in_batches(year, batch if found is None else batch[found > 0], 1):
            alone = _unworked(year, team, Search(clock, gap=0.0))
            short[team] = 0.0 if alone is None else alone
    return short * among


def _unworked(year: Year, employees: Integers, search: Search) -> Floats | None:
    few, step = year.among(employees), year.problem.settings.hours_step
    program = build(few, Aim("shortfall")).untied()
    found = solve_whole(program, search)
    hours = found.hours
    if hours is not None and step:
        hours = put_on_step(program, hours, step, search)
        missed = np.inf if hours is None else balances_of(few, hours).unworked.sum()
        if not search.hasty and missed > found.bound + SUM_TOLERANCE:
            exact = branch_on_steps(program, step, search, hours).hours
            hours = hours if exact is None else exact
    return None if hours is None else balances_of(few, hours).unworked
