"""Workbooks to work in: inputs, and empty result sheets for the add-in to fill."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings, field_of
from xl_annual.examples import EXAMPLE_YEAR, HOTEL, example_named
from xl_annual.forecasting.forecast import Forecast
from xl_annual.languages import ENGLISH, msgid, speaking, tr
from xl_annual.presets import Preset, Row, preset_named
from xl_annual.workbook import names
from xl_annual.workbook.contents import STARTING, Content, Contents, blank_content, contents_of
from xl_annual.workbook.drawing.guidance import draw_start
from xl_annual.workbook.drawing.inputs import draw_inputs
from xl_annual.workbook.drawing.kept import deal_plans, draw_kept
from xl_annual.workbook.drawing.preset_sheet import preset_rows
from xl_annual.workbook.drawing.results import draw_empty_results
from xl_annual.workbook.drawing.results.forecast_sheet import draw_forecast
from xl_annual.workbook.drawing.styles import Book, Styles, open_book
from xl_annual.workbook.names.topics import TOPICS, Topic, topic_named

TITLE = msgid("Annualised hours")
_BLANK_TASKS = 3  # for a firm that asks for several


def year_to_plan(today: date) -> int:
    return today.year + (today.month > 6)


def write_template(
    path: Path,
    *,
    example: bool | str = False,
    preset: str | None = None,
    year: int | None = None,
    language: str = ENGLISH,
    topics: Sequence[str] = (),
) -> None:
    """A blank workbook for a calendar year, or an example (True is the hotel) under the preset's rules."""
    law, asked = None if preset is None else preset_named(preset), tuple(map(topic_named, topics))
    made_up = example_named(HOTEL if example is True else example) if example is not False else None
    year = EXAMPLE_YEAR if made_up else year or year_to_plan(date.today())
    with speaking(language):
        values, rows = (law.values(year), preset_rows(law, year)) if law else ({}, [])
        values["Language"] = language
        if made_up:
            problem = made_up.problem(**{field_of(name): value for name, value in values.items()})
            if law and law.is_agreement:  # a pool or a corridor may leave no room for the hotel's weak weeks
                problem = problem.with_settings(weak_week_hours=None, min_weak_weeks=None)
            contents = contents_of(problem)
        else:
            contents = _blank(year, values, several_tasks=TOPICS["tasks"] in asked)
        contents = replace(contents, preset=rows, asked=asked)
        write_contents(path, under(law, contents), title=made_up.heading if made_up else TITLE)


def _blank(year: int, values: Mapping[str, object], *, several_tasks: bool) -> Contents:
    dates = Settings(year_start=date(year, 1, 1), year_end=date(year, 12, 31))
    settings = {"YearStart": dates.year_start, "YearEnd": dates.year_end, **STARTING, **values}
    tasks = [tr("Task {number}", number=k + 1) for k in range(_BLANK_TASKS * several_tasks)]
    return Contents(
        settings, {name: blank_content(t, dates, tasks) for name, t in names.TABLES.items()}, dates
    )


def under(law: Preset | None, contents: Contents) -> Contents:
    """With what the preset leaves to the user in sight. Its rows are not: its own sheet lists them."""
    if law is None:
        return contents
    left = [name.partition(".") for name in law.left_to_you]
    columns = tuple((table, column) for table, _, column in left if column)
    to_fill = Topic("", "", columns=columns, settings=tuple(name for name, _, column in left if not column))
    unshown = [row.table for row in law.rows]
    return replace(with_rows(contents, law.rows), asked=(*contents.asked, to_fill), unshown=unshown)


def with_rows(contents: Contents, rows: Sequence[Row]) -> Contents:
    """A preset's rows take the place of what their tables held."""
    tables = dict(contents.tables)
    for name in {row.table for row in rows}:
        headers = [column.name for column in names.TABLES[name].columns]
        cells = [row.cells for row in rows if row.table == name]
        tables[name] = Content(headers, [[row.get(header) for header in headers] for row in cells])
    return replace(contents, tables=tables)


def write_inputs(path: Path, problem: Problem, preset: Sequence[Sequence[object]] = ()) -> None:
    write_contents(path, contents_of(problem, preset), lambda book, _: draw_kept(book, deal_plans(problem)))


def write_contents(
    path: Path,
    contents: Contents,
    finish: Callable[[Book, Styles], None] | None = None,
    *,
    title: str = TITLE,
    forecast: Forecast | None = None,
) -> None:
    with speaking(str(contents.settings.get("Language") or ENGLISH)), open_book(path) as (book, styles):
        draw_start(book, styles, tr(title), contents)
        draw_inputs(book, styles, contents)
        draw_forecast(book, styles, forecast)
        draw_empty_results(book, styles)
        if finish:
            finish(book, styles)
