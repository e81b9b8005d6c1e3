"""The rule on demand, as the summary states it."""

from collections.abc import Callable, Iterator, Sequence

from xl_annual.domain.words import figure, n_hours, n_weeks, sentences, week_name
from xl_annual.domain.year import Year
from xl_annual.languages import msgid, tr, trn
from xl_annual.rules.cover.terms import SUBCONTRACTING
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
    yield from _subcontracting(year)
    yield from _stock(year)
    yield from _delay(year)


def _subcontracting(year: Year) -> Iterator[Statement]:
    if tasks := [task for task in year.problem.tasks if task.subcontract_cost is not None]:
        caps = [task.max_subcontract_hours for task in tasks]
        yield (
            tr(SUBCONTRACTING),
            sentences(
                trn("{count} task may be subcontracted.", "{count} tasks may be subcontracted.", len(tasks)),
                _limit(msgid("At most {limit} a week."), caps, n_hours),
            ),
        )


def _stock(year: Year) -> Iterator[Statement]:
    if tasks := [task for task in year.problem.tasks if task.stock_cost is not None]:
        opening = sum(task.opening_stock or 0 for task in tasks)
        yield (
            tr("Stock"),
            sentences(
                trn("{count} task may be done ahead.", "{count} tasks may be done ahead.", len(tasks)),
                _limit(msgid("It keeps for {limit}."), [task.shelf_life for task in tasks], n_weeks),
                _limit(msgid("At most {limit} in stock."), [task.max_stock for task in tasks], n_hours),
                _opening(msgid("The stock is {hours} when {week} starts."), opening, year),
            ),
        )


def _delay(year: Year) -> Iterator[Statement]:
    if tasks := [task for task in year.problem.tasks if task.delay_cost is not None]:
        opening = sum(task.opening_backlog or 0 for task in tasks)
        yield (
            tr("Delay"),
            sentences(
                trn(
                    "{count} task may be done late, within the year.",
                    "{count} tasks may be done late, within the year.",
                    len(tasks),
                ),
                _limit(msgid("At most {limit} late."), [task.max_delay for task in tasks], n_weeks),
                _opening(msgid("The backlog is {hours} when {week} starts."), opening, year),
            ),
        )


def _opening(sentence: str, hours: float, year: Year) -> str:
    if year.closed_weeks == year.problem.weeks:
        return ""
    return tr(sentence, hours=n_hours(hours), week=week_name(year.closed_weeks + 1, year.problem.settings))


def _limit(sentence: str, limits: Sequence[float | None], shown: Callable[[float], str]) -> str:
    """Of several tasks' limits, the range."""
    given = sorted({limit for limit in limits if limit is not None})
    if not given:
        return ""
    limit = shown(given[-1])
    if len(given) > 1:
        limit = tr("{least} to {most}", least=figure(given[0]), most=limit)
    if len(given) > 1 or None in limits:
        limit = tr("{limit} (set by task)", limit=limit)
    return tr(sentence, limit=limit)
