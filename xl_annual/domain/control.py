"""How a caller follows and stops a run."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from xl_annual.domain.outcome import Outcome


def _silent(step: str, done: float) -> None:
    """Reports nothing."""


@dataclass(frozen=True)
class Control:
    """`progress` gets the step in an analyst's words and the share of the run that is done, on any thread.

    Setting `cancel` ends the run with the best plan so far. `cluster` is a Dask scheduler's address.
    `filling` gets a negotiation's table so far whenever it gains a cell: on any thread, but one at a time.
    """

    progress: Callable[[str, float], None] = _silent
    cancel: threading.Event = field(default_factory=threading.Event)
    cluster: str | None = None
    filling: Callable[[Outcome], None] | None = None
