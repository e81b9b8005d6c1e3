"""When a solve must stop."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import inf


@dataclass(frozen=True)
class Clock:
    deadline: float = inf
    cancel: threading.Event = field(default_factory=threading.Event)
    ran_out: threading.Event = field(default_factory=threading.Event)  # a deadline cut some solve short
    grace: float = 0.0  # seconds that work may go on after the deadline or a cancel
    also: Callable[[], bool] | None = None  # another reason to stop, treated like a cancel
    _cancelled_at: list[float] = field(default_factory=list)

    @classmethod
    def starting_now(cls, seconds: float | None, cancel: threading.Event | None = None) -> "Clock":
        return cls(inf if seconds is None else time.monotonic() + seconds, cancel or threading.Event())

    def __reduce__(self) -> tuple[object, tuple[float]]:
        # Another machine has its own clock, and cannot share the events.
        return Clock.starting_now, (self.seconds_left,)

    @property
    def seconds_left(self) -> float:
        return max(self.deadline + self.grace - time.monotonic(), 0.0)

    def stopped(self) -> bool:
        if self.seconds_left <= 0:
            self.ran_out.set()
            return True
        if not (self.cancel.is_set() or (self.also is not None and self.also())):
            return False
        if not self._cancelled_at:
            self._cancelled_at.append(time.monotonic())
        return time.monotonic() >= self._cancelled_at[0] + self.grace

    def part(self, share: float) -> "Clock":
        """A clock for one step, which leaves the rest of the time to the steps after it."""
        return replace(self, deadline=time.monotonic() + share * self.seconds_left)

    def with_grace(self, seconds: float) -> "Clock":
        return replace(self, grace=seconds)

    def at_most(self, seconds: float) -> "Clock":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))
