"""Figures, weeks and rules as a message gives them."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from xl_annual.domain.arrays import Flags
from xl_annual.domain.problem import Employee
from xl_annual.domain.settings import field_of


def figure(value: float, decimals: int = 2) -> str:
    text = f"{round(float(value), decimals) + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def apart(value: float, limit: float) -> tuple[str, str]:
    """Two figures, with as many decimals as it takes to tell them apart."""
    decimals = next((d for d in range(2, 7) if figure(value, d) != figure(limit, d)), 2)
    return figure(value, decimals), figure(limit, decimals)


def counted(number: float, noun: str) -> str:
    return f"{figure(number)} {noun}{'' if figure(number) == '1' else 's'}"


def listed(items: Sequence[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def week_numbers(flags: Flags) -> tuple[int, ...]:
    return tuple((np.flatnonzero(flags) + 1).tolist())


def week_list(weeks: Iterable[int]) -> str:
    """As in "week 3" or "weeks 3–6 and 9"."""
    numbers = sorted(set(weeks))
    runs = [[week for _, week in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]
    spans = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"week{'s' if len(numbers) > 1 else ''} {listed(spans)}"


def stated_by(employee: Employee, column: str) -> str:
    """The `Staff` column where the employee has a value of their own, or else the general name."""
    return column if getattr(employee, field_of(column)) is not None else column.title().replace(" ", "")
