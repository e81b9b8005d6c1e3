"""Turns rules off, one at a time, to see which of them are in the way."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from xl_annual.audit.yearly_rules import overtime_rule
from xl_annual.domain.settings import LIMITS, field_of
from xl_annual.domain.words import stated_by
from xl_annual.domain.year import Year

WEEK = 168.0

# The two sides of a contract are separate rules here.
CONTRACT, OVERTIME = "Annual hours", "Overtime"
AVERAGE, STRONG, WEAK = "MaxAverageHours", "MaxStrongWeeks", "MinWeakWeeks"
JUMP = "MaxWeeklyJump"
MINIMUM, MAXIMUM, STEP = "MinWeeklyHours", "MaxWeeklyHours", "HoursStep"


def in_force(year: Year) -> list[str]:
    """Limits come first, so that they are not blamed for what would fail without them."""
    settings = year.problem.settings
    names = (*(LIMITS if year.replanning else ()), JUMP, AVERAGE, STRONG, WEAK)
    rules = [name for name in names if getattr(settings, field_of(name)) is not None]
    return [*rules, OVERTIME, *([CONTRACT] if settings.unworked_hour_cost is None else [])]


def without(year: Year, rules: Collection[str]) -> Year:
    """The closed weeks and the previous plan stay as they are."""
    terms = {
        STRONG: ("max_strong_weeks", np.inf),
        WEAK: ("min_weak_weeks", 0.0),
        OVERTIME: ("max_overtime", WEEK * year.problem.weeks),
        MINIMUM: ("min_weekly_hours", 0.0),
        MAXIMUM: ("max_weekly_hours", WEEK),
    }
    settings: dict[str, tuple[str, float | None]] = {
        name: (field_of(name), None) for name in (*LIMITS, JUMP, STEP)
    }
    # A cap that nothing reaches keeps the model's shape, which saves compiling another.
    settings |= {AVERAGE: ("max_average_hours", 10 * WEEK), CONTRACT: ("unworked_hour_cost", 0.0)}
    own = dict(terms[rule] for rule in rules if rule in terms)
    return replace(
        year,
        problem=year.problem.with_settings(**dict(settings[rule] for rule in rules if rule in settings)),
        terms=replace(
            year.terms,
            **{field: np.full_like(getattr(year.terms, field), value) for field, value in own.items()},
        ),
    )


def workbook_names(year: Year, i: int, rules: Collection[str]) -> tuple[str, ...]:
    """The names and `Staff` columns that state these rules for one employee."""
    names = {
        OVERTIME: (CONTRACT, overtime_rule(year, i)),
        STRONG: (STRONG, stated_by(year, i, "Strong week hours")),
        WEAK: (WEAK, stated_by(year, i, "Weak week hours")),
        MINIMUM: (stated_by(year, i, "Min weekly hours"),),
        MAXIMUM: (stated_by(year, i, "Max weekly hours"),),
    }
    return tuple(dict.fromkeys(name for rule in rules for name in names.get(rule, (rule,))))
