"""The three runs.

`progress` gets each step and the share that is done, on any thread. Setting `cancel`, or Ctrl-C, ends the run
with the best plan so far. `cluster` is a Dask scheduler's address.
"""

from collections.abc import Callable
from threading import Event

from xl_annual.api.inputs import Tables, Values
from xl_annual.api.result import Result
from xl_annual.domain.control import Control
from xl_annual.domain.outcome import Command
from xl_annual.languages import ENGLISH, speaking
from xl_annual.stages.launch import cancel_on_interrupt, solve
from xl_annual.workbook.reading import read_tables

Progress = Callable[[str, float], None]


def plan(
    tables: Tables,
    settings: Values,
    *,
    progress: Progress | None = None,
    cancel: Event | None = None,
    cluster: str | None = None,
) -> Result:
    """Plans the whole year at least cost, with the most even weeks at that cost."""
    return _run("plan", tables, settings, progress, cancel, cluster)


def replan(
    tables: Tables,
    settings: Values,
    *,
    progress: Progress | None = None,
    cancel: Event | None = None,
    cluster: str | None = None,
) -> Result:
    """Replans the open weeks within the limits, with the least change."""
    return _run("replan", tables, settings, progress, cancel, cluster)


def negotiate(
    tables: Tables,
    settings: Values,
    *,
    progress: Progress | None = None,
    cancel: Event | None = None,
    cluster: str | None = None,
) -> Result:
    """Prices the table, the trade-off curve and each rule. With no previous plan, it prices a first plan."""
    return _run("negotiate", tables, settings, progress, cancel, cluster)


@speaking(ENGLISH)  # the inputs choose their language, for this call alone
def _run(
    command: Command,
    tables: Tables,
    settings: Values,
    progress: Progress | None,
    cancel: Event | None,
    cluster: str | None,
) -> Result:
    inputs = read_tables(tables, settings, command)
    control = Control(progress or Control().progress, cancel or Event(), cluster)
    with cancel_on_interrupt(control.cancel):
        return Result(solve(command, inputs.problem, control), inputs.readings)
