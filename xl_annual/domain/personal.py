"""What a setting comes to for each person: their own value, their agreement's, or the general one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from xl_annual.domain.arrays import Floats
from xl_annual.domain.attendance import Attendance
from xl_annual.domain.contracts import by_contract
from xl_annual.domain.problem import Employee, Problem
from xl_annual.domain.settings import Settings, field_of

Fact = TypeVar("Fact")
Staff = tuple[Employee, ...]


@dataclass(frozen=True, eq=False)
class _Same:
    """The very same tuple, which is told at once however long it is."""

    staff: Staff

    def __hash__(self) -> int:
        return id(self.staff)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.staff is self.staff


def of_the_staff(problem: Problem, names: Sequence[str], work_out: Callable[..., Fact], *more: Any) -> Fact:
    """`work_out(staff, settings, *more)`, which sees only the settings of these names.

    The answer is remembered, and so serves every problem that differs in other ways. Nobody may change it.
    """
    return _remembered(work_out, _Same(problem.staff), problem.settings.only(names), *more)


@lru_cache(maxsize=512, typed=True)
def _remembered(work_out: Callable[..., Any], same: _Same, settings: Settings, *more: Any) -> Any:
    return work_out(same.staff, settings, *more)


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
    if not (hasattr(Employee, field_of(name)) or problem.settings.is_set(name)):
        return np.full(present.span.shape, blank)
    return of_the_staff(problem, (name,), _by_contract, name, blank, scaled, present.span.shape[1]).copy()


def _by_contract(
    staff: Staff, settings: Settings, name: str, blank: float, scaled: bool, width: int
) -> Floats:
    def value(contract: Employee) -> float:
        found = value_for(settings, contract, name, scaled=scaled)
        return blank if found is None else found

    return by_contract(staff, value, width).astype(float)


def over_the_year(present: Attendance, values: Floats) -> Floats:
    """From a figure for each contract to one for the year: their mean, by their length."""
    span = present.span.sum(axis=1, keepdims=True)
    length = np.where(span > 0, present.span / np.maximum(span, 1e-9), np.eye(values.shape[1])[0])
    return (np.where(length > 0, values, 0.0) * length).sum(axis=1)


def at_the_end(problem: Problem, name: str, blank: Any, *, scaled: bool = False) -> Any:
    """An array of each person's value under their last contract."""
    return of_the_staff(problem, (name,), _at_the_end, name, blank, scaled).copy()


def _at_the_end(staff: Staff, settings: Settings, name: str, blank: Any, scaled: bool) -> Any:
    if not (scaled or settings.agreements or hasattr(Employee, field_of(name))):
        values = [settings[name]] * len(staff)
    else:
        values = [value_for(settings, each.contracts[-1], name, scaled=scaled) for each in staff]
    kind = float if isinstance(blank, float) else None
    return np.array([blank if value is None else value for value in values], kind)
