"""Made-up organisations, to try the product on. Each names its things in the language that is spoken."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import msgid, tr

if TYPE_CHECKING:
    from xl_annual.domain.problem import Problem

EXAMPLE_YEAR = 2027
HOTEL = "hotel"


@dataclass(frozen=True)
class Example:
    title: str
    heading: str  # of its Start sheet
    module: str  # loaded only when it is wanted, since every command lists the examples as it starts

    def problem(self, **settings: Any) -> "Problem":
        problem: Problem = import_module(f"{__name__}.{self.module}").example_problem(**settings)
        return problem


EXAMPLES: dict[str, Example] = {
    "shop": Example(msgid("A shop with part-timers"), msgid("Annualised hours: a made-up shop"), "shop"),
    "factory": Example(
        msgid("A factory with teams"), msgid("Annualised hours: a made-up factory"), "factory"
    ),
    HOTEL: Example(
        msgid("A hotel with three kinds of work"), msgid("Annualised hours: a made-up hotel"), "hotel"
    ),
}


def example_named(name: str) -> Example:
    if (key := name.strip().casefold()) in EXAMPLES:
        return EXAMPLES[key]
    message = tr("There is no example called '{name}'.", name=name)
    raise InputError([Finding(None, message, tr("Choose one of: {choices}.", choices=", ".join(EXAMPLES)))])
