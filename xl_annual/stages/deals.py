"""Keeps the plans behind a negotiation, and finds them again for the plan or replan that follows it."""

import hashlib
from collections.abc import Sequence
from dataclasses import fields, replace
from datetime import date

import numpy as np

from xl_annual.domain.arrays import WEEK_TOLERANCE, Floats
from xl_annual.domain.problem import Deal
from xl_annual.domain.settings import AGREEMENT, APPLIES_TO, NAME, Settings
from xl_annual.domain.year import Year
from xl_annual.rules.cover.inputs import TASK_COLUMNS
from xl_annual.rules.together import RULE_SETTINGS, kinship, without_limits
from xl_annual.stages.axes import frozen_for_all
from xl_annual.stages.plans import Plan, judged

CELL, POINT = "cell-", "point-"

# These decide no cell and no curve point.
_ASIDE = (
    *("currency", "wage_bill", "negotiation_budget", "negotiation_budget_amount", "time_limit", "target_gap"),
    *("cost_margin", "cost_margin_amount", "fairness_margin"),
    *("staff_regularity_weight", "temp_regularity_weight"),
)
# Nor do these, which came later. They take no place in a code, so that older codes are still found.
_LATER = ("employer",)


def question(year: Year, margin: float | None = None) -> str:
    """A code for the cell that this year is or, with a margin, for that point of its curve."""
    problem = year.problem
    settings = replace(problem.settings, **{name: getattr(Settings, name) for name in _ASIDE})
    terms = [values for name, values in vars(year.terms).items() if name != "shortfall"]
    work = [[t.temp_cost, t.max_temp_hours, t.shortage_cost] for t in problem.tasks]
    # Codes that were kept before tasks had these columns must still be found.
    more = [[getattr(task, column.field) for column in TASK_COLUMNS] for task in problem.tasks]
    if any(cell is not None for row in more for cell in row):
        work = [first + rest for first, rest in zip(work, more, strict=True)]
    figures = [getattr(settings, each.name) for each in fields(settings) if each.name not in _LATER]
    figures = [value for value in figures if value is None or isinstance(value, int | float)]
    digest = hashlib.sha256(f"{settings.change_measure} {_rules(settings)}".encode())
    if year.closed_weeks != frozen_for_all(year):
        digest.update(f"paid from {year.closed_weeks}".encode())
    for part in (
        *(*terms, year.attendance.weight, year.attendance.credited, year.kept, problem.demand, kinship(year)),
        *(work, [[s.efficiency, s.penalty] for s in problem.skills], figures, [margin]),
        *([year.teams.number] if year.teams else []),
    ):
        # Rounded, because a spreadsheet saves fifteen digits.
        digest.update(np.nan_to_num(np.array(part, float).round(6) + 0.0, nan=-1.0).tobytes())
    return (CELL if margin is None else POINT) + digest.hexdigest()[:10]


def _rules(settings: Settings) -> list[list[tuple[str, object]]]:
    """Without names, which decide nothing. Whom a row applies to shows in `kinship`."""
    given = {
        spec.field: settings[name] for name, spec in RULE_SETTINGS.items() if settings[name] != spec.default
    }
    return [
        sorted(
            (name, str(value) if isinstance(value, str | date) else round(float(value), 6))
            for name, value in cells.items()
            if value is not None and name not in (NAME, APPLIES_TO, AGREEMENT)
        )
        for cells in (given, *(row.cells for row in settings.rule_rows))
    ]


def known_plans(year: Year) -> tuple[Plan, ...]:
    """The previous plan and each deal's, where the audit finds that they keep today's rules."""
    plans = (plan_of(year, deal) for deal in (Deal((), year.kept), *year.problem.deals))
    return tuple(plan for plan in plans if plan is not None)


def agreed(year: Year, margin: float | None = None) -> Plan | None:
    """The plan that a negotiation showed for this very question. A what-if adds its own after the others."""
    code = question(year, margin) if year.problem.deals else None
    return next((plan_of(year, deal) for deal in year.problem.deals[::-1] if code in deal.questions), None)


def counted_as_agreed(year: Year) -> Year:
    """A table of FrozenWeeks pays for demand in frozen weeks too. So does the replan of one of its deals."""
    codes = {code for deal in year.problem.deals for code in deal.questions}
    firsts = range(year.closed_weeks, year.past_weeks - 1, -1) if codes else ()
    years, margin = [replace(year, closed_weeks=first) for first in firsts], year.problem.settings.cost_margin
    margins = (margin, None) if margin else (None, margin)
    return next((each for asked in margins for each in years if question(each, asked) in codes), year)


def kept_deals(year: Year, answers: Sequence[tuple[str, Plan]], *, in_full: bool = False) -> tuple[Deal, ...]:
    """A table replaces the last table's deals and a curve the last curve's, since each can be run alone.

    Under other rules the hours kept may be other hours, so such plans are kept `in_full`.
    """
    plans: dict[int, tuple[Plan, list[str]]] = {}
    for code, plan in answers:
        plans.setdefault(id(plan), (plan, []))[1].append(code)
    deals = []
    for plan, codes in plans.values():
        moved = (np.abs(plan.hours - year.kept) > WEEK_TOLERANCE).any(axis=1, keepdims=True) | in_full
        deals.append(Deal(tuple(dict.fromkeys(codes)), np.where(moved, plan.hours, np.nan)))
    replaced = tuple(kind for kind in (CELL, POINT) if any(code.startswith(kind) for code, _ in answers))
    older = (
        replace(deal, questions=tuple(code for code in deal.questions if not code.startswith(replaced)))
        for deal in year.problem.deals
    )
    return (*deals, *(deal for deal in older if deal.questions))


def plan_of(year: Year, deal: Deal) -> Plan | None:
    return plan_under(year, np.where(np.isnan(deal.hours), year.kept, deal.hours))


def plan_under(year: Year, hours: Floats) -> Plan | None:
    """Limits and shortfalls are left for `allowed` to judge, case by case."""
    lenient = replace(year, problem=without_limits(year.problem)).with_terms(
        shortfall=year.terms.hours_due.clip(0)
    )
    plan = judged(lenient, hours)
    return plan if plan.verdict.passed else None
