"""How a caller follows and stops a run."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field


def _silent(step: str, done: float) -> None:
    """Reports nothing."""


@dataclass(frozen=True)
class Control:
    """`progress` gets the step in an analyst's words and the share of the run that is done, on any thread.

    Setting `cancel` ends the run with the best plan so far. `cluster` is a Dask scheduler's address.
    """

    progress: Callable[[str, float], None] = _silent
    cancel: threading.Event = field(default_factory=threading.Event)
    cluster: str | None = None
