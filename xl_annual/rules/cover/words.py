"""The rule on demand, as the summary states it."""

from collections.abc import Iterator

from xl_annual.domain.words import sentences
from xl_annual.domain.year import Year
from xl_annual.languages import tr, trn
from xl_annual.rules.family import Statement


def statements(year: Year) -> Iterator[Statement]:
    tasks = year.problem.tasks
    with_temps = [task for task in tasks if task.temp_cost is not None]
    capped = sum(task.max_temp_hours is not None for task in with_temps)
    short = sum(task.shortage_cost is not None for task in tasks)
    unmet = trn(
        "May go unmet, at a cost, on {count} task.", "May go unmet, at a cost, on {count} tasks.", short
    )
    temps = trn(
        "Temps can do {some} of {count} task.",
        "Temps can do {some} of {count} tasks.",
        len(tasks),
        some=len(with_temps),
    )
    caps = tr("Their hours are capped on {tasks}.", tasks=capped) if capped else ""
    yield (
        tr("Demand"),
        sentences(unmet if short else tr("Must be met."), temps if with_temps else tr("No temps."), caps),
    )
