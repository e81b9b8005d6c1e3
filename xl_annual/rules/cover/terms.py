"""What the columns of Tasks allow. A source or a wait with no price is not allowed at all."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from xl_annual.domain.arrays import Flags, Floats
from xl_annual.domain.problem import Task
from xl_annual.languages import msgid

SUBCONTRACTING, STOCK, DELAY = msgid("Subcontracting"), msgid("Holding stock"), msgid("Late work")
CHARGES = (SUBCONTRACTING, STOCK, DELAY)


@dataclass(frozen=True)
class Ways:
    """Which ways of meeting demand some task has. Models and results leave the others out."""

    subcontracting: bool
    stock: bool
    delay: bool

    @classmethod
    def of(cls, tasks: Sequence[Task]) -> "Ways":
        return cls(
            any(task.subcontract_cost is not None for task in tasks),
            any(task.stock_cost is not None for task in tasks),
            any(task.delay_cost is not None for task in tasks),
        )

    @property
    def link_weeks(self) -> bool:
        return self.stock or self.delay


def _most(price: float | None, cap: float | None) -> float:
    return 0.0 if price is None else inf if cap is None else cap


def most_temps(task: Task) -> float:
    return _most(task.temp_cost, task.max_temp_hours)


def most_subcontracted(task: Task) -> float:
    return _most(task.subcontract_cost, task.max_subcontract_hours)


def most_stock(task: Task) -> float:
    return _most(task.stock_cost, task.max_stock)


def weeks_ahead(task: Task, weeks: int) -> int:
    return int(min(_most(task.stock_cost, task.shelf_life), weeks))


def weeks_late(task: Task, weeks: int) -> int:
    return int(min(_most(task.delay_cost, task.max_delay), weeks))


def spans_weeks(tasks: Sequence[Task]) -> Flags:
    """The tasks on which one week's hours may meet another week's demand."""
    return np.array([task.stock_cost is not None or task.delay_cost is not None for task in tasks])


def usable_stock(task: Task, demand: Floats) -> float:
    """The part of `Opening stock` that the backlog and this demand, from now on, take within its life."""
    wanted = (task.opening_backlog or 0.0) + demand[: weeks_ahead(task, len(demand))].sum()
    return min(task.opening_stock or 0.0, float(wanted))
