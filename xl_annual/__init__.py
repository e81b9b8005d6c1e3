"""Plan, replan and negotiate annualised working hours. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xl_annual.api.forecasts import Forecast, forecast
    from xl_annual.api.inputs import check, example_inputs, read_inputs, write_inputs
    from xl_annual.api.result import Result
    from xl_annual.api.runs import negotiate, plan, replan
    from xl_annual.domain.errors import ImpossibleError, InputError, StoppedError, XlAnnualError

__all__ = [
    "Forecast",
    "ImpossibleError",
    "InputError",
    "Result",
    "StoppedError",
    "XlAnnualError",
    "check",
    "example_inputs",
    "forecast",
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
        modules = ("domain.errors", "api.inputs", "api.runs", "api.forecasts")
        homes = (import_module(f"{__name__}.{home}") for home in modules)
        return next(getattr(home, name) for home in homes if hasattr(home, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
