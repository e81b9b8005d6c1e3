"""What a setting comes to for each person: their own value, their agreement's, or the general one."""

from typing import Any

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.settings import Settings, field_of


def own_value(contract: Employee, name: str) -> Any:
    return getattr(contract, field_of(name), None)


def value_for(settings: Settings, contract: Employee, name: str, *, scaled: bool = False) -> Any:
    """A figure in hours is `scaled` by the FTE, unless it is the person's own."""
    if (own := own_value(contract, name)) is not None:
        return own
    value = settings.under(contract.agreement, name)
    return round(value * contract.fte, 9) if scaled and contract.fte and value is not None else value


def under_each_contract(
    problem: Problem, present: Attendance, name: str, blank: float, *, scaled: bool = True
) -> Floats:
    """Staff by contracts."""
    settings = problem.settings
    if not (hasattr(Employee, field_of(name)) or settings.is_set(name)):
        return np.full(present.span.shape, blank)

    def value(contract: Employee) -> float:
        found = value_for(settings, contract, name, scaled=scaled)
        return blank if found is None else found

    return by_contract(problem.staff, value, present.span.shape[1]).astype(float)


def over_the_year(present: Attendance, values: Floats) -> Floats:
    """From a figure for each contract to one for the year: their mean, by their length."""
    span = present.span.sum(axis=1, keepdims=True)
    length = np.where(span > 0, present.span / np.maximum(span, 1e-9), np.eye(values.shape[1])[0])
    return (np.where(length > 0, values, 0.0) * length).sum(axis=1)


def at_the_end(problem: Problem, name: str, blank: Any, *, scaled: bool = False) -> Any:
    """An array of each person's value under their last contract."""
    settings = problem.settings
    if not (scaled or settings.agreements or hasattr(Employee, field_of(name))):
        values = [settings[name]] * len(problem.staff)
    else:
        values = [value_for(settings, each.contracts[-1], name, scaled=scaled) for each in problem.staff]
    kind = float if isinstance(blank, float) else None
    return np.array([blank if value is None else value for value in values], kind)
