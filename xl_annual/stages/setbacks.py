"""A search that fails must not cost the plan that was already in hand."""

import traceback
from collections.abc import Callable

from xl_annual.domain.errors import AuditError, XlAnnualError
from xl_annual.stages.plans import Attempt, Plan


def attempted(search: Callable[[], Attempt], fallback: Plan | None) -> Attempt:
    """After a fault of our own, gives `fallback`, no proof, and the fault."""
    try:
        return search()
    except Exception as error:
        if isinstance(error, XlAnnualError) and not isinstance(error, AuditError):
            raise
        message = str(error) if isinstance(error, AuditError) else ""
        return Attempt(fallback, fault=(message, "".join(traceback.format_exception(error))))
