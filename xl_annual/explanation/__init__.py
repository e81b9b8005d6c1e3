"""Says why no plan exists: who, which weeks, which rules collide, and the least change that mends it."""

from collections.abc import Callable

from xl_annual.domain.problem import Problem
from xl_annual.domain.reasons import Reason


def explain(problem: Problem, *, replanning: bool, stop: Callable[[], bool]) -> tuple[Reason, ...]:
    """With the edits of all the reasons, a plan exists. There are no reasons when one exists already.

    Once `stop` is true, the reasons found so far are returned, and some may have no edits.
    """
    from xl_annual.explanation.inquiry import causes_of
    from xl_annual.explanation.wording import reasons_from

    stopped = False

    def for_good() -> bool:
        nonlocal stopped
        return (stopped := stopped or stop())

    return reasons_from(problem, causes_of(problem, replanning, for_good))
