"""A run's summary, for a terminal and for programs."""

from dataclasses import asdict
from typing import Any

import numpy as np

from xl_annual.domain.outcome import Outcome, Proven, Stage
from xl_annual.domain.public_holidays import public_holidays
from xl_annual.domain.settings import field_of
from xl_annual.domain.verdict import Breach, Cost
from xl_annual.domain.words import sentences
from xl_annual.languages import ENGLISH, speaking, tr
from xl_annual.report import figures, holidays, listings, weeks
from xl_annual.report.announcing import cost_of_waiting
from xl_annual.report.cautions import cautions
from xl_annual.report.past_years import past_year_costs
from xl_annual.report.sections import sections
from xl_annual.report.words import Line, stop_warning
from xl_annual.rules.together import rules_in_force
from xl_annual.stages.axes import frozen_for_all

_FIGURES = ("PlanCost", "CostBound", "KeepCost", "FreeCost", "LimitedCost", "PlanChange", "ChangeBound")


def summary_lines(outcome: Outcome) -> list[tuple[str, str]]:
    """The lines of the summary, with their proofs, as labels and sentences."""
    lines = [(tr("Stopped early"), stop_warning(outcome))] if outcome.stopped else []
    for section in sections(outcome).values():
        lines += [(line.label, _sentence(line)) for line in section]
    return lines


def _sentence(line: Line) -> str:
    return ". ".join(filter(None, (line.figure, sentences(line.remark, line.proof))))


def summary(outcome: Outcome) -> dict[str, Any]:
    """Ready for `json.dumps`. Every command gives every key, with None or [] where it has nothing to say."""
    year, verdict, settings = outcome.year, outcome.verdict, outcome.year.problem.settings
    named = _headline(outcome)
    found = {
        "command": outcome.command,
        "stopped": outcome.stopped,
        "cautions": [f"{line.label}: {_sentence(line)}" for line in cautions(outcome)],
        "failed_steps": [setback.step for setback in outcome.setbacks],
        "seconds": outcome.seconds,
        "employees": len(year.problem.staff),
        "weeks": year.problem.weeks,
        "public_holidays": [
            {"date": str(day.start), "name": day.name} for day in public_holidays(year.problem)
        ],
        "first_open_week": frozen_for_all(year) + 1,
        "currency": settings.currency,
        "change_measure": settings.change_measure,
        **{
            field_of(name): None if isinstance(named.get(name), str) else named.get(name) for name in _FIGURES
        },
        "cost": _cost(verdict.cost) if verdict else None,
        "people_changed": np.count_nonzero(verdict.changes.weeks) if verdict else None,
        "weeks_changed": verdict.changes.weeks.sum() if verdict else None,
        "forced_changes": np.count_nonzero(weeks.forced_moves(outcome)) if verdict else None,
        "blank_actuals": weeks.blank_actuals(year),
        "stages": [_stage(stage) for stage in outcome.stages],
        "rules_in_force": _rules(outcome),
        "already_broken": [_breach(breach) for breach in figures.already_broken(outcome)],
        "shortfalls": [_breach(b) | {"hours": b.shortfall} for b in figures.shortfalls(outcome)],
        "broken_by_doing_nothing": [_breach(breach) for breach in figures.broken_by_doing_nothing(outcome)],
        "waiting": _waiting(outcome),
        "past_years": _records(past_year_costs(outcome)),
        "holidays": holidays.record(outcome),
        "negotiation": _table(outcome),
        "trade_off": _records(listings.trade_off(outcome)),
        "rule_prices": _records(listings.rule_prices(outcome)),
    }
    return {key: _plain(value) for key, value in found.items()}


def _headline(outcome: Outcome) -> dict[str, Any]:
    if outcome.verdict:
        return figures.named_figures(outcome)
    if least := outcome.stage("least cost"):
        return {"PlanCost": least.cost.total, "CostBound": least.goal.bound}
    stages = {"FreeCost": outcome.stage("free"), "LimitedCost": outcome.stage("limited")}
    return {"KeepCost": figures.keep_cost(outcome)} | {n: s.cost.total for n, s in stages.items() if s}


def _rules(outcome: Outcome) -> dict[str, str]:
    with speaking(ENGLISH):
        keys = [label for label, _ in rules_in_force(outcome.year)]
    return dict(zip(keys, (said for _, said in rules_in_force(outcome.year)), strict=True))


def _cost(cost: Cost) -> dict[str, float]:
    kinds = asdict(cost)
    charges = {field_of(heading): amount for heading, amount in kinds.pop("charges").items()}
    return kinds | charges | {"money": cost.money, "total": cost.total}


def _proven(goal: Proven) -> dict[str, float]:
    return {"value": goal.value, "bound": goal.bound, "gap": goal.gap}


def _stage(stage: Stage) -> dict[str, Any]:
    rest = ("budget", "change", "largest_burden", "median_burden", "seconds")
    return {"name": stage.name, **_proven(stage.goal), "cost": _cost(stage.cost)} | {
        key: getattr(stage, key) for key in rest
    }


def _waiting(outcome: Outcome) -> dict[str, Any] | None:
    if (waiting := outcome.waiting) is None:
        return None
    rise = cost_of_waiting(outcome) or (None, None, None)
    facts = {key: getattr(waiting, key) for key in ("weeks", "status", "broken", "uncovered")}
    return facts | dict(zip(("cost", "at_least", "at_most"), rise, strict=True))


def _breach(breach: Breach) -> dict[str, Any]:
    return {key: getattr(breach, key) for key in ("rule", "employee", "weeks", "message")}


def _table(outcome: Outcome) -> dict[str, Any] | None:
    if outcome.table is None:
        return None
    axes = {"rows": outcome.table.rows, "columns": outcome.table.columns}
    limits: dict[str, Any] = {key: axis.limit for key, axis in axes.items()}
    if outcome.table.of_rules:
        stage = figures.reference(outcome)
        limits |= {"compared_with": stage and stage.name, "first_paid_week": outcome.year.closed_weeks + 1}
    return limits | {"cells": _records(listings.negotiation(outcome))}


def _records(listing: listings.Listing) -> list[dict[str, Any]]:
    keys = [field_of(column) for column in listing]
    return [dict(zip(keys, row, strict=True)) for row in listings.rows_of(listing)]


def _plain(value: Any) -> Any:
    """JSON knows neither NumPy's numbers nor infinity."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not np.isfinite(value) else value
