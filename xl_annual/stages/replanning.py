"""Replans the open weeks, in stages 0 to 5."""

from dataclasses import replace

from xl_annual.algebra.aim import Aim
from xl_annual.audit import audit
from xl_annual.domain.control import Control
from xl_annual.domain.money import allowance, leeway
from xl_annual.domain.outcome import Outcome, StageName, Waiting
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import Year, year_of
from xl_annual.languages import msgid, tr
from xl_annual.rules.together import LIMITS
from xl_annual.stages import ties
from xl_annual.stages.change import at_margin, fair, least_change
from xl_annual.stages.deals import agreed, counted_as_agreed
from xl_annual.stages.holidays import with_holidays
from xl_annual.stages.plans import Attempt, Plan, allowed, best_of, stage
from xl_annual.stages.prices import Prices, or_kept, prices_of
from xl_annual.stages.run import Run, running, side_by_side
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.table import priced_cells
from xl_annual.stages.waiting import waiting

SMALL = 1500  # open working weeks of the whole staff

Reached = dict[StageName, tuple[Aim, Attempt]]
_Ending = tuple[Prices, Reached, Plan, Waiting | None]


def replan(problem: Problem, control: Control | None = None) -> Outcome:
    with running(problem, control) as run:
        problem = with_holidays(run, problem, replanning=True).problem
        run.progress(tr("Finding the least cost, with and without the limits"), 0.05)
        year = counted_as_agreed(year_of(problem, replanning=True))
        prices = _as_the_table_has_them(run, prices_of(run, 0.5, year))
        if prices.limited.plan is None:
            raise run.failure(problem, prices.limited, replanning=True)
        year, least = prices.limited_year, prices.limited.plan
        prices = replace(
            prices,
            free=or_kept(year, prices.known, prices.free),
            limited=or_kept(year, prices.known, prices.limited),
        )
        reached: Reached = {}
        wait: Waiting | None = None
        plan = prices.limited.plan or least
        if not run.solver.clock.stopped():
            run.progress(tr("Finding the least change"), 0.4)
            prices, reached, plan, wait = _later_stages(run, year, prices)
        later = (
            stage(name, year, aim, a.plan, a) for name, (aim, a) in reached.items() if a.plan is not None
        )
        return Outcome(
            command="replan",
            year=year,
            stages=(*prices.stages, *later),
            hours=plan.hours,
            verdict=audit(year, plan.hours),
            keep=prices.keep,
            waiting=wait,
            stopped=run.stopped,
            setbacks=tuple(run.setbacks),
            seconds=run.seconds,
        )


def _as_the_table_has_them(run: Run, prices: Prices) -> Prices:
    """Where a gap stays wide, some cell's plan may be cheaper, and `negotiate` would then quote that one."""
    year, problem = prices.year, prices.year.problem
    rows, columns = problem.negotiation_rows, problem.negotiation_columns
    if not (rows and columns and rows.limit in LIMITS and columns.limit in LIMITS):
        return prices
    if prices.limited.plan is None or year.counted.sum() > SMALL or agreed(year):
        return prices
    found = [(a.plan.cost, a.bound) for a in (prices.free, prices.limited) if a.plan is not None]
    if all(cost - bound <= leeway(problem, cost) for cost, bound in found):
        return prices
    run.progress(tr("Looking for a cheaper plan under other limits"), 0.2)
    # This year holds names, which must not leave the machine.
    here = replace(run, solver=replace(run.solver.part(0.5), workers=run.solver.workers.here))
    return priced_cells(here, prices, rows, columns, lambda done: None)[1]


def _later_stages(run: Run, year: Year, prices: Prices) -> _Ending:
    """Stage 3 is the slowest, and seldom beats stage 4. So the stages after those do not wait for it."""
    assert prices.limited.plan is not None
    settings, limited, known = year.problem.settings, prices.limited.plan, prices.known
    solver = run.solver.part(0.8 if settings.fairness_margin is None else 0.5)
    margin, other = allowance(limited.cost, settings.cost_margin, settings.cost_margin_amount), solver.fork()
    point = (
        None
        if margin > settings.cost_margin * limited.cost
        else allowed(year, agreed(year, settings.cost_margin))
    )
    # Once a figure has been shown, the plan may cost no more than that.
    room = margin if point is None else max(point.cost - limited.cost, 0.0)
    firm = point is not None or agreed(year) is not None

    def fourth_stage() -> Attempt:
        return attempted(lambda: at_margin(solver, year, limited, room, known, firm=firm), point or limited)

    def third_stage() -> Attempt:
        if not margin:
            return Attempt(limited)  # it is then the fourth
        return attempted(
            lambda: least_change(other, year, limited.cost, limited, cheapest=False),
            limited,
        )

    def ending(third: Attempt, fourth: Attempt) -> _Ending:
        final, reached = _least_changes(year, prices, room, third, fourth)
        return final, reached, *_spread_and_wait(run, year, final, reached)

    def from_the_fourth() -> tuple[Attempt, _Ending]:
        return (fourth := fourth_stage()), ending(Attempt(limited), fourth)

    third, found = side_by_side(solver.clock, third_stage, from_the_fourth)
    fourth, ended = found
    run.note(msgid("finding the least change"), third, fourth)
    _, both = _least_changes(year, prices, room, third, fourth)
    if both["cost margin"][1].plan is not (fourth.plan or limited):
        return ending(third, fourth)
    ended[1]["least change"] = both["least change"]
    return ended


def _least_changes(
    year: Year, prices: Prices, room: float, third: Attempt, fourth: Attempt
) -> tuple[Prices, Reached]:
    """Stages 3 and 4. A plan that is a trifle dearer than stage 2's, and far calmer, takes its place."""
    assert prices.limited.plan is not None
    limited = prices.limited.plan
    plan = fourth.plan or limited
    budget = limited.cost + room
    if not plan.keeps(Aim("change", budget)):
        budget = plan.cost
        if plan.cost <= limited.cost + leeway(year.problem, limited.cost):
            free = replace(prices.free, plan=plan) if prices.free.plan is limited else prices.free
            prices, limited = replace(prices, free=free, limited=replace(prices.limited, plan=plan)), plan
            third = Attempt(plan, seconds=third.seconds)
    tight, loose = Aim("change", limited.cost), Aim("change", budget)
    # A plan within the smaller budget is within the larger, and a bound for the larger holds for the smaller.
    third = replace(third, plan=best_of(year, tight, third.plan, plan), bound=max(third.bound, fourth.bound))
    fourth = replace(fourth, plan=best_of(year, loose, plan, third.plan))
    return prices, {"least change": (tight, third), "cost margin": (loose, fourth)}


def _spread_and_wait(run: Run, year: Year, prices: Prices, reached: Reached) -> tuple[Plan, Waiting | None]:
    """The last stages leave a core free, on which to price a later replan."""
    least, calm, solver = prices.limited.plan, reached["cost margin"][1].plan, run.solver.fork()
    assert least is not None and calm is not None
    if not calm.verdict.changes.hours.any() or run.solver.clock.stopped():
        return _spread(run, year, reached), None
    wait, plan = side_by_side(
        solver.clock, lambda: waiting(run, solver, year, least), lambda: _spread(run, year, reached)
    )
    return plan, wait


def _spread(run: Run, year: Year, reached: Reached) -> Plan:
    """Adds stage 5, and breaks the ties that are left in the last stage's plan."""
    share = year.problem.settings.fairness_margin
    loose, fourth = reached["cost margin"]
    calm = fourth.plan
    assert calm is not None
    if share is not None and not run.solver.clock.stopped():
        run.progress(tr("Spreading the changes fairly"), 0.6)
        aim, solver = (
            Aim("largest burden", loose.cost_budget, calm.change * (1 + share)),
            run.solver.part(0.7),
        )
        fifth = attempted(lambda: fair(solver, year, aim, calm, fourth.bound), calm)
        run.note(msgid("spreading the changes fairly"), fifth)
        reached["fair"] = aim, fifth
    last: StageName = "fair" if "fair" in reached else "cost margin"
    aim, attempt = reached[last]
    plan = attempt.plan or calm
    if plan.verdict.changes.hours.any() and not run.solver.clock.stopped():
        run.progress(tr("Making the weeks steady"), 0.85)
        plan = _ties_broken(run, year, plan, is_fair=last == "fair")
    reached[last] = aim, replace(attempt, plan=plan)
    return plan


def _ties_broken(run: Run, year: Year, plan: Plan, *, is_fair: bool) -> Plan:
    solver = run.solver
    if year.problem.settings.change_measure == "weeks":
        # That measure does not mind how far a week moves.
        plan = run.improved(msgid("moving fewer hours"), plan, lambda: ties.calmest(solver, year, plan))
    plan = run.improved(
        msgid("sharing overtime"), plan, lambda: ties.even_overtime(solver, year, plan, fair=is_fair)
    )
    plan = run.improved(
        msgid("sharing strong weeks"), plan, lambda: ties.even_long_weeks(solver, year, plan, fair=is_fair)
    )
    return run.improved(
        msgid("making the weeks steady"), plan, lambda: ties.steadiest(solver, year, plan, fair=is_fair).plan
    )
