"""The ways in which a run can end without a result. Each has its exit status."""

from collections.abc import Iterable
from dataclasses import dataclass

from xl_annual.domain.reasons import Reason
from xl_annual.languages import tr


@dataclass(frozen=True)
class Place:
    sheet: str
    cell: str

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}"


@dataclass(frozen=True)
class Finding:
    """A problem in the inputs, or a remark on them. `place` is None when no cell is at fault."""

    place: Place | None
    message: str
    remedy: str = ""

    def __str__(self) -> str:
        return f"{f'{self.place}: ' if self.place else ''}{self.message} {self.remedy}".strip()


class XlAnnualError(Exception):
    """Its text is fit to show to an analyst."""

    exit_status = 1


class InputError(XlAnnualError):
    exit_status = 2

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class ImpossibleError(XlAnnualError):
    """It is proven that no plan meets the rules."""

    exit_status = 3

    def __init__(self, reasons: Iterable[Reason] = ()) -> None:
        self.reasons = tuple(reasons)
        super().__init__(self.reasons)

    def __str__(self) -> str:
        reasons = (f"{reason.message} {reason.remedy}" for reason in self.reasons)
        return "\n".join([tr("No plan can meet the rules."), *reasons])


class StoppedError(XlAnnualError):
    """The run was cancelled or ran out of time before it found a plan."""

    exit_status = 4


class AuditError(XlAnnualError):
    """The solver's plan failed the audit, so it is withheld. This is a fault in the product."""
