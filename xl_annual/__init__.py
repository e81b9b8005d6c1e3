"""Plan, replan and negotiate annualised working hours. The names in `__all__` are the public API."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xl_annual.api import (
        ImpossibleError,
        InputError,
        Result,
        StoppedError,
        XlAnnualError,
        check,
        example_inputs,
        negotiate,
        plan,
        read_inputs,
        replan,
        write_inputs,
    )

__all__ = [
    "ImpossibleError",
    "InputError",
    "Result",
    "StoppedError",
    "XlAnnualError",
    "check",
    "example_inputs",
    "negotiate",
    "plan",
    "read_inputs",
    "replan",
    "write_inputs",
]

if not TYPE_CHECKING:  # hidden from type checkers, so that they still catch a misspelt name

    def __getattr__(name: str) -> object:
        """Loads the API on first use: it needs pandas, which commands and buttons must not wait for."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from xl_annual import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
