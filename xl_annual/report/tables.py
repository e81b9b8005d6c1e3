"""Results as pandas tables. Those about hours need a plan or a replan."""

import numpy as np
import pandas as pd

from xl_annual.domain.arrays import Floats
from xl_annual.domain.outcome import Outcome
from xl_annual.report import listings, weeks


def hours(outcome: Outcome) -> pd.DataFrame:
    """Employees by weeks, with NaN for a week not worked."""
    planned = weeks.plan_of(outcome)[0]
    return _by_week(outcome, np.where(weeks.days_off(outcome.year, planned), np.nan, planned))


def changes(outcome: Outcome) -> pd.DataFrame:
    """Employees by weeks: new minus previous hours, where the change counts."""
    return _by_week(outcome, weeks.plan_of(outcome)[1].changes.by_week)


def balances(outcome: Outcome) -> pd.DataFrame:
    return _by_week(outcome, weeks.running_balances(outcome.year, weeks.plan_of(outcome)[0]))


def people(outcome: Outcome) -> pd.DataFrame:
    return pd.DataFrame(listings.people(outcome)).set_index("Employee")


def coverage(outcome: Outcome) -> pd.DataFrame:
    return pd.DataFrame(listings.coverage(outcome)).set_index(["Task", "Week"])


def costs(outcome: Outcome) -> pd.DataFrame:
    return pd.DataFrame(listings.costs(outcome)).set_index("Kind")


def stages(outcome: Outcome) -> pd.DataFrame:
    return pd.DataFrame(listings.stages(outcome)).set_index("Stage")


def negotiation(outcome: Outcome) -> pd.DataFrame:
    """A row for each cell of the table. NaN in `Row` or `Column` is no limit."""
    return pd.DataFrame(listings.negotiation(outcome))


def trade_off(outcome: Outcome) -> pd.DataFrame:
    return pd.DataFrame(listings.trade_off(outcome))


def rule_prices(outcome: Outcome) -> pd.DataFrame:
    return pd.DataFrame(listings.rule_prices(outcome))


def _by_week(outcome: Outcome, values: Floats) -> pd.DataFrame:
    problem = outcome.year.problem
    staff = pd.Index([employee.name for employee in problem.staff], name="Employee")
    return pd.DataFrame(values, index=staff, columns=pd.RangeIndex(1, problem.weeks + 1, name="Week"))
