"""The trade-off curve: the least change at each cost margin."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from xl_annual.domain.year import Year
from xl_annual.solver.clock import Clock
from xl_annual.solver.lp import Basis
from xl_annual.stages.change import at_margin
from xl_annual.stages.plans import Attempt, Plan
from xl_annual.stages.setbacks import attempted
from xl_annual.stages.solving import Solver


def trade_off(
    solver: Solver, year: Year, limited: Plan, known: Sequence[Plan], progress: Callable[[float], None]
) -> dict[float, Attempt]:
    """By margin. A smaller margin's plan fits every larger one, so the curve never rises."""
    margins = sorted(set(year.problem.trade_off_margins))
    seconds = solver.clock.seconds_left * min(1.0, 2 * solver.workers.width / len(margins))
    jobs = [
        (year, limited, limited.cost * margin, known, solver.bases, solver.clock, seconds)
        for margin in margins
    ]
    answers = solver.workers.run(_point, jobs, solver.clock, lambda done: progress(done / len(jobs)))
    solved, points, best = [answer or Attempt(None) for answer in answers], {}, limited
    for k, (margin, attempt) in enumerate(zip(margins, solved, strict=True)):
        if attempt.plan is not None:
            best = min(best, attempt.plan, key=lambda plan: (plan.change, plan.cost))
            # A later bound holds here only if its budget is no smaller than what this plan costs.
            bounds = (
                a.bound
                for m, a in zip(margins[k:], solved[k:], strict=True)
                if best.cost <= limited.cost * (1 + m) + best.hair or best is a.plan
            )
            attempt = replace(attempt, plan=best, bound=max(bounds, default=0.0))
        points[margin] = attempt
    return points


def _point(
    year: Year,
    limited: Plan,
    margin: float,
    known: Sequence[Plan],
    bases: dict[str, Basis | None],
    clock: Clock,
    seconds: float,
) -> Attempt:
    if clock.stopped():
        return Attempt(None)
    solver = Solver(clock.at_most(seconds), bases=dict(bases))
    return attempted(lambda: at_margin(solver, year, limited, margin, known), None)
