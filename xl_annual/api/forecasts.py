"""A forecast for Python callers."""

from dataclasses import dataclass

import pandas as pd

from xl_annual.api.inputs import Tables, Values
from xl_annual.importing.forecast import propose_forecast
from xl_annual.languages import ENGLISH, speaking
from xl_annual.report import forecast as told
from xl_annual.workbook.reading.frames import FrameSource
from xl_annual.workbook.reading.reader import Basis, open_directory


@dataclass(frozen=True, eq=False)
class Forecast:
    """Made by `forecast`."""

    demand: pd.DataFrame  # weeks by tasks, to use as the table Demand
    errors: pd.DataFrame  # that the same method would have made in each past year
    notes: tuple[str, ...]  # what to check


@speaking(ENGLISH)
def forecast(tables: Tables, settings: Values) -> Forecast:
    """Proposes Demand from the tables History and Tasks, and the setting YearStart. It changes no input."""
    offer = propose_forecast(Basis(open_directory(FrameSource(tables, settings))))
    weeks, tasks = pd.Index(offer.after.rows, name="Week"), [t.name for t in offer.forecast.problem.tasks]
    errors = pd.DataFrame(told.errors(offer.forecast)).set_index("Year")
    return Forecast(pd.DataFrame(offer.after.figures, weeks, tasks), errors, tuple(offer.remarks))
