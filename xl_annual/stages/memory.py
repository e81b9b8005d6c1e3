"""What a table and the what-ifs after it have learnt, for a process that stays to answer the next one.

A plan is judged again before it is used, and a basis is only a start. A bound is taken on trust, so it serves
only inputs that are the very same, limits on changes aside.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from xl_annual.audit import keeps_rules
from xl_annual.domain.arrays import SUM_TOLERANCE
from xl_annual.domain.likeness import alike
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import field_of
from xl_annual.domain.year import Year
from xl_annual.rules.together import LIMITS
from xl_annual.solver.lp import Basis
from xl_annual.stages.deals import plan_of, plan_under
from xl_annual.stages.plans import Attempt, Plan
from xl_annual.stages.table import number

MOST = 200  # plans, and proofs

Rules = tuple[int, bool, Problem]  # all that a bound depends on, but the general limits


@dataclass(frozen=True, eq=False)
class _Proof:
    rules: Rules
    limits: tuple[float, ...]
    attempt: Attempt
    is_final: bool  # its search was not cut short


@dataclass(eq=False)
class Memory:
    bases: dict[str, Basis | None] = field(default_factory=dict)
    _plans: list[Plan] = field(default_factory=list)
    _proofs: list[_Proof] = field(default_factory=list)
    _codes: set[str] = field(default_factory=set)  # of the deals whose plans are among `_plans`

    def forget(self) -> None:
        vars(self).update(vars(Memory()))

    def learn(self, year: Year, code: str, attempt: Attempt, *, is_final: bool) -> None:
        if attempt.plan is not None and not attempt.fault:
            self._proofs = [*self._proofs, _Proof(self._rules(year), _limits(year), attempt, is_final)][
                -MOST:
            ]
            self._keep(attempt.plan, code)

    def bound(self, year: Year, shortfall: float) -> float:
        """What was proven under limits that are no tighter, with no fewer hours left unworked."""
        looser = (proof.attempt for proof in self._no_tighter(year))
        return max((a.bound for a in looser if a.shortfall >= shortfall - SUM_TOLERANCE), default=0.0)

    def settled(self, year: Year) -> Attempt | None:
        """The answer that this very question got."""
        same = [p.attempt for p in self._no_tighter(year) if p.is_final and p.limits == _limits(year)]
        return same[-1] if same else None

    def starts(self, year: Year, floor: float) -> list[Plan]:
        """The last plan, and the cheapest that keeps this year's rules. None below `floor` can."""
        for deal in year.problem.deals:
            if self._codes.isdisjoint(deal.questions) and (plan := plan_of(year, deal)):
                self._keep(plan, *deal.questions)
        plans = [plan for plan in self._plans if plan.hours.shape == year.kept.shape]
        by_cost = sorted((plan for plan in plans if plan.cost + plan.hair >= floor), key=lambda p: p.cost)
        valid = (plan for plan in by_cost if keeps_rules(year, np.where(year.closed, year.kept, plan.hours)))
        chosen = dict.fromkeys(filter(None, [next(valid, None), *plans[-1:]]))
        return [again for plan in chosen if (again := plan_under(year, plan.hours))]

    def _keep(self, plan: Plan, *codes: str) -> None:
        others = (other for other in self._plans if not alike(other.hours, plan.hours))
        self._plans = [*others, plan][-MOST:]
        self._codes.update(codes)

    def _no_tighter(self, year: Year) -> Iterator[_Proof]:
        rules, limits = self._rules(year), _limits(year)
        return (p for p in self._proofs if p.rules is rules and np.greater_equal(p.limits, limits).all())

    def _rules(self, year: Year) -> Rules:
        """Proofs under the same rules share one object, since comparing a whole staff takes time."""
        own, distinct = _rules_of(year), {id(proof.rules): proof.rules for proof in self._proofs}
        return next((rules for rules in distinct.values() if alike(rules, own)), own)


def _rules_of(year: Year) -> Rules:
    problem = replace(
        year.problem, negotiation_rows=None, negotiation_columns=None, trade_off_margins=(), deals=()
    )
    blanks = dict.fromkeys(map(field_of, LIMITS))
    return year.closed_weeks, year.replanning, problem.with_settings(**blanks)


def _limits(year: Year) -> tuple[float, ...]:
    return tuple(number(year.problem.settings[name]) for name in LIMITS)
