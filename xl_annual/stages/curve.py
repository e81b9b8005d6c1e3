"""The trade-off curve: the least change at each cost margin."""

from collections.abc import Callable

from xl_annual.domain.outcome import CurvePoint
from xl_annual.domain.year import Year
from xl_annual.solver.clock import Clock
from xl_annual.stages.change import least_change
from xl_annual.stages.plans import Attempt, Plan, proven
from xl_annual.stages.solving import Solver


def trade_off(
    solver: Solver, year: Year, limited: Plan, progress: Callable[[float], None]
) -> list[CurvePoint]:
    """A smaller margin's plan fits every larger one, so the curve never rises."""
    margins = sorted(set(year.problem.trade_off_margins))
    seconds = solver.clock.seconds_left * min(1.0, 2 * solver.workers.width / len(margins))
    jobs = [(year, limited.cost * (1 + margin), limited, solver.clock, seconds) for margin in margins]
    solved = solver.workers.run(_point, jobs, solver.clock, lambda done: progress(done / len(jobs)))
    points, best = {}, limited
    for k, (margin, attempt) in enumerate(zip(margins, solved, strict=True)):
        if attempt is None or attempt.plan is None:
            points[margin] = CurvePoint(margin, "out of time")
            continue
        best = min(best, attempt.plan, key=lambda plan: (plan.change, plan.cost))
        bound = max(later.bound for later in solved[k:] if later is not None)
        points[margin] = CurvePoint(margin, "solved", best.cost, proven(best.change, bound))
    return [points[margin] for margin in year.problem.trade_off_margins]


def _point(year: Year, budget: float, limited: Plan, clock: Clock, seconds: float) -> Attempt:
    if clock.stopped():
        return Attempt(None)
    return least_change(Solver(clock.at_most(seconds)), year, budget, limited)
