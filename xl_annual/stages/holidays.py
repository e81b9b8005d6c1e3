"""Places the holidays that are not booked, before any stage on hours, and prices the windows and wishes."""

from dataclasses import dataclass, replace

import numpy as np

from xl_annual.algebra.aim import Aim
from xl_annual.domain.arrays import WEEK_TOLERANCE, Flags
from xl_annual.domain.errors import ImpossibleError, StoppedError, XlAnnualError
from xl_annual.domain.money import allowance, hour_price, leeway
from xl_annual.domain.outcome import Outcome, Proven, WindowPrice
from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Edit, Reason
from xl_annual.domain.settings import RuleRow
from xl_annual.domain.words import sentences, week_list, week_numbers
from xl_annual.domain.year import Year, year_of
from xl_annual.explanation.bracket import Bracket
from xl_annual.languages import tr
from xl_annual.rules.holidays.choice import Choice, choice_of
from xl_annual.rules.holidays.inputs import MOST_AWAY, WINDOWS
from xl_annual.rules.holidays.terms import windows_of, wished_weeks
from xl_annual.rules.stating import public_name, row_name
from xl_annual.stages.deals import agreed
from xl_annual.stages.placing import Cheapest, any_weeks, cheapest_weeks, placement, plan_with
from xl_annual.stages.plans import Plan, proven
from xl_annual.stages.prices import COST
from xl_annual.stages.run import Run
from xl_annual.stages.solving import Solver

TRIES = 3  # at keeping the wishes within the margin
MOST_PRICED = 6  # windows
ROUGH, MANY = 0.02, 60  # a gap; employees


@dataclass(frozen=True, eq=False)
class Placed:
    problem: Problem  # with its proposed weeks
    bound: float | None = None  # for any choice of weeks, where there was a choice
    without_wishes: Plan | None = None  # the cheapest plan, where wishes may have made this one dearer
    plan: Plan | None = None  # one with these weeks

    @property
    def is_rough(self) -> bool:
        """On a large staff, the choice of weeks leaves more open than a long search on hours could close."""
        plan = self.without_wishes or self.plan
        if plan is None or self.bound is None or len(self.problem.staff) < MANY:
            return False
        return plan.cost - self.bound > max(ROUGH * plan.cost, hour_price(self.problem))


def with_holidays(run: Run, problem: Problem, *, replanning: bool, wishes: bool = True) -> Placed:
    choice = choice_of(problem, replanning=replanning)
    if choice is None or choice.is_made:
        return Placed(problem if choice is None else choice.problem_with(choice.example))
    run.progress(tr("Placing the holidays"), 0.01)
    solver = run.solver.part(0.4).fork()
    found = _or_as_negotiated(choice, cheapest_weeks(solver, choice))
    bound = None if replanning else found.bound
    if found.chosen is None:
        return Placed(choice.problem_with(_regardless_of_hours(run, choice, found.year)), bound)
    if wishes and (wished_weeks(found.year) & choice.free & ~found.chosen).any():
        run.progress(tr("Granting holiday wishes"), 0.03)
        if (granted := _with_wishes(solver, choice, found)) is not None:
            return Placed(choice.problem_with(granted[0]), bound, found.plan, granted[1])
    return Placed(choice.problem_with(found.chosen), bound, plan=found.plan)


def _or_as_negotiated(choice: Choice, found: Cheapest) -> Cheapest:
    """A table's cells all had the same weeks. Those stand unless today's rules make others cheaper."""
    deals = choice.year.problem.deals
    if choice.year.replanning or not deals:
        return found
    # A what-if may have chosen other weeks than the table did.
    idle = np.array([choice.free & (deal.hours <= WEEK_TOLERANCE) for deal in deals])
    for theirs in (np.logical_and.reduce(idle), *np.unique(idle, axis=0)):
        if (theirs.sum(axis=1) == choice.count).all():
            shown = agreed(year_of(choice.problem_with(theirs), replanning=False))
            if shown is not None and (found.plan is None or shown.cost <= found.plan.cost):
                return replace(found, chosen=theirs, plan=shown)
    return found


def _with_wishes(solver: Solver, choice: Choice, cheap: Cheapest) -> tuple[Flags, Plan | None] | None:
    """The relaxed model's costs are no plan's, so a first plan's margin is checked on real ones."""
    assert cheap.chosen is not None
    problem, year, least = choice.year.problem, cheap.year, cheap.plan
    cost, wished = cheap.value if least is None else least.cost, wished_weeks(year)
    margin = allowance(cost, problem.settings.cost_margin, problem.settings.cost_margin_amount)
    # Rounding may add a little. With no margin, a wish that costs no more than that is granted as free.
    noise = leeway(problem, cost)
    spend, most = max(margin - noise, 0.0), cost + max(margin - noise / 2, noise / 2)
    for _ in range(TRIES):
        chosen = placement(solver, year, Aim("wishes", cheap.value + spend), cheap.chosen).chosen
        if chosen is None or (wished & chosen).sum() < (wished & cheap.chosen).sum():
            break
        plan = least and plan_with(solver, choice, chosen, cheap)
        if least is None or (plan and plan.cost <= most):
            return chosen, plan
        if not spend:
            break
        spend = max(spend - 1.5 * (plan.cost - most) - noise, 0.0) if plan else spend / 2
    return None


def _regardless_of_hours(run: Run, choice: Choice, year: Year) -> Flags:
    """No hours were found for any weeks. The stages then say why, or find that some do after all."""
    if not any(np.isfinite(window.most_away) for window in windows_of(year)):
        return choice.example
    found = any_weeks(run.solver, year)
    if found.chosen is not None or year.replanning:
        return choice.example if found.chosen is None else found.chosen
    if not found.impossible:
        raise StoppedError(tr("No weeks of holiday were found that keep Most away. Raise it, and run again."))
    raise ImpossibleError(_too_few_may_be_away(run.solver, year))


def _too_few_may_be_away(solver: Solver, year: Year) -> tuple[Reason, ...]:
    """Each cap in turn is raised as little as it takes, with the later ones off."""
    capped = [window for window in windows_of(year) if np.isfinite(window.most_away)]
    edits, reasons = {w.row.key: Edit(WINDOWS.name, None, w.row.number, MOST_AWAY) for w in capped}, []

    def fits() -> bool:
        problem = year.problem
        for edit in edits.values():
            problem = edit.apply(problem)
        return any_weeks(solver, replace(year, problem=problem)).chosen is not None

    for window in capped:
        key, people, now = window.row.key, int(window.weeks.any(axis=1).sum()), int(window.most_away)
        bracket, edits[key] = Bracket(max(people - now, 1)), replace(edits[key], value=now)
        if fits():
            continue
        while not bracket.settled:
            edits[key] = replace(edits[key], value=now + bracket.trial)
            bracket.record(fits())
        edits[key] = replace(edits[key], value=now + bracket.enough)
        weeks = week_numbers(window.weeks.sum(axis=0) > 0)
        message = tr(
            "The holidays that are due cannot all be placed with at most {most} of {people} people away at "
            "once in {weeks}.",
            most=now,
            people=people,
            weeks=week_list(weeks, year.problem.settings),
        )
        remedy = tr(
            "Raise the {column} of {row} from {now} to {value}, or widen the window.",
            column=MOST_AWAY,
            row=row_name(window.row),
            now=now,
            value=edits[key].value,
        )
        reasons.append(Reason((), weeks, (WINDOWS.name,), message, remedy, (edits[key],)))
    return tuple(reasons)


def unproven(placed: Placed, error: ImpossibleError) -> XlAnnualError:
    """That these weeks allow no plan proves nothing of others."""
    if placed.bound is None or placed.bound == np.inf:
        return error
    why = [sentences(reason.message, reason.remedy) for reason in error.reasons[:3]]
    first = tr("No plan was found with the holiday weeks that were chosen, though one with others may exist.")
    return StoppedError("\n".join([first, *why]))


def accounted(run: Run, outcome: Outcome, placed: Placed, plan: Plan) -> Outcome:
    """The least cost and its bound are those of any choice of weeks. `plan` is the cheapest with these."""
    if placed.bound is None:
        return outcome
    first, *later = outcome.stages
    cheapest = min(filter(None, (plan, placed.without_wishes)), key=lambda each: each.cost)
    bound = min(placed.bound if placed.bound < np.inf else 0.0, first.goal.bound, cheapest.cost)
    least = replace(first, goal=proven(outcome.year, COST, cheapest.total, bound), cost=cheapest.verdict.cost)
    return replace(
        outcome, stages=(least, *later), window_prices=_window_prices(run, placed.problem, least.goal)
    )


def _window_prices(run: Run, problem: Problem, least: Proven) -> tuple[WindowPrice, ...]:
    rows = problem.settings.rows(WINDOWS.name)[:MOST_PRICED]
    if rows and not run.solver.clock.stopped():
        run.progress(tr("Pricing the holiday windows"), 0.9)
    prices = []
    for row in rows:
        price, freed = WindowPrice(public_name(problem, row)), _without(run.solver, problem, row)
        if freed is not None:
            cost = min(freed.value, least.value)
            price = replace(
                price,
                amount=least.value - cost,
                at_least=max(least.bound - cost, 0.0),
                at_most=least.value - min(freed.bound, cost),
            )
        prices.append(price)
    return tuple(prices)


def _without(solver: Solver, problem: Problem, row: RuleRow) -> Proven | None:
    """The least cost with no such window."""
    if solver.clock.stopped():
        return None
    rest = tuple(other for other in problem.settings.rule_rows if other is not row)
    choice = choice_of(problem.with_settings(rule_rows=rest), replanning=False)
    assert choice is not None
    found = cheapest_weeks(replace(solver.fork(), brief=True, hasty=True), choice)
    return None if found.plan is None else Proven(found.plan.total, found.bound)
