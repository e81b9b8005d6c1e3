"""What a run gives to Python callers."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from xl_annual.api.inputs import TablesAndSettings, as_tables, findings_table, save
from xl_annual.domain.adoption import adopted
from xl_annual.domain.errors import Finding
from xl_annual.domain.outcome import Outcome
from xl_annual.languages import speaking
from xl_annual.report import summary, tables
from xl_annual.workbook.drawing.results import write_result

T = TypeVar("T")


class Result:
    """Made by `plan`, `replan` and `negotiate`. A negotiation has no hours, so it raises XlAnnualError for
    the tables about them. The tables are in English; the summary's sentences follow the setting Language."""

    def __init__(self, outcome: Outcome, readings: tuple[Finding, ...]) -> None:
        self._outcome, self._readings = outcome, readings

    def _told(self, report: Callable[[Outcome], T]) -> T:
        with speaking(self._outcome.year.problem.settings.language):
            return report(self._outcome)

    def __repr__(self) -> str:
        return "\n".join(f"{label}: {text}" for label, text in self._told(summary.summary_lines))

    @property
    def summary(self) -> dict[str, Any]:
        """The figures that the commands print with --json."""
        return self._told(summary.summary)

    @property
    def hours(self) -> pd.DataFrame:
        """Employees by weeks, with NaN for a week not worked."""
        return tables.hours(self._outcome)

    @property
    def changes(self) -> pd.DataFrame:
        """Employees by weeks: new minus previous hours, where the change counts."""
        return tables.changes(self._outcome)

    @property
    def balances(self) -> pd.DataFrame:
        """Employees by weeks: hours ahead (+) or behind (-) at each week's end."""
        return tables.balances(self._outcome)

    @property
    def people(self) -> pd.DataFrame:
        """Each employee's balance, and the change that they bear."""
        return tables.people(self._outcome)

    @property
    def coverage(self) -> pd.DataFrame:
        """Demand, and who meets it, by task and week."""
        return tables.coverage(self._outcome)

    @property
    def costs(self) -> pd.DataFrame:
        """Each kind of cost, for the plan and for each stage."""
        return tables.costs(self._outcome)

    @property
    def stages(self) -> pd.DataFrame:
        """What each stage reached, with its proven bound."""
        return tables.stages(self._outcome)

    @property
    def negotiation(self) -> pd.DataFrame:
        """A row for each pair of values. NaN in `Row` or `Column` is a blank cell."""
        return tables.negotiation(self._outcome)

    @property
    def trade_off(self) -> pd.DataFrame:
        """The least change found at each cost margin."""
        return tables.trade_off(self._outcome)

    @property
    def rule_prices(self) -> pd.DataFrame:
        """The saving from easing each rule by one step."""
        return tables.rule_prices(self._outcome)

    @property
    def readings(self) -> pd.DataFrame:
        """Each input that was not read literally, and each remark on the inputs."""
        return findings_table(("reading", reading) for reading in self._readings)

    def save(self, path: str | Path, *, overwrite: bool = False) -> Path:
        """Writes the result workbook."""
        return save(path, lambda to: write_result(to, self._outcome, self._readings), overwrite=overwrite)

    def inputs(self) -> TablesAndSettings:
        """The inputs as they were read. After `negotiate` they hold its plans, for the next run."""
        return as_tables(self._outcome.year.problem)

    def adopted(self) -> TablesAndSettings:
        """The inputs, with this plan as the previous plan."""
        return as_tables(adopted(self._outcome.year.problem, self.hours.to_numpy()))
