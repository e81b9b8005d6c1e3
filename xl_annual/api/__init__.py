"""The Python API: pandas tables in, pandas tables out. Import its names from `xl_annual`."""

from xl_annual.api.inputs import check, example_inputs, read_inputs, write_inputs
from xl_annual.api.result import Result
from xl_annual.api.runs import negotiate, plan, replan
from xl_annual.domain.errors import ImpossibleError, InputError, StoppedError, XlAnnualError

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
