"""Workbooks to work in: inputs, and empty result sheets for the add-in to fill."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import Settings, field_of
from xl_annual.examples import HOTEL, example_named
from xl_annual.examples.hotel import EXAMPLE_YEAR
from xl_annual.forecasting.forecast import Forecast
from xl_annual.languages import ENGLISH, msgid, speaking, tr
from xl_annual.presets import Preset, Row, preset_named
from xl_annual.workbook import names
from xl_annual.workbook.contents import Content, Contents, blank_content, contents_of
from xl_annual.workbook.drawing.guidance import draw_start, preset_rows
from xl_annual.workbook.drawing.inputs import draw_inputs
from xl_annual.workbook.drawing.kept import deal_plans, draw_kept
from xl_annual.workbook.drawing.results import draw_empty_results
from xl_annual.workbook.drawing.results.forecast_sheet import draw_forecast
from xl_annual.workbook.drawing.styles import Book, Styles, open_book

TITLE = msgid("Annualised hours")
_STARTING = {"HoursStep": 0.25, "FairnessMargin": 0.05}


def year_to_plan(today: date) -> int:
    return today.year + (today.month > 6)


def write_template(
    path: Path,
    *,
    example: bool | str = False,
    preset: str | None = None,
    year: int | None = None,
    language: str = ENGLISH,
) -> None:
    """A blank workbook for a calendar year, or the example. A preset's rules replace the example's."""
    with speaking(language):
        _write_template(path, example, preset, year, language)


def _write_template(
    path: Path, example: bool | str, preset: str | None, year: int | None, language: str
) -> None:
    law = None if preset is None else preset_named(preset)
    year = EXAMPLE_YEAR if example else year or year_to_plan(date.today())
    values, rows = (law.values(year), preset_rows(law, year)) if law else ({}, [])
    values["Language"] = language
    if example:
        made_up = example_named(HOTEL if example is True else str(example))
        problem = made_up.problem(**{field_of(name): value for name, value in values.items()})
        if law and law.is_agreement:  # a pool or a corridor may leave no room for the hotel's weak weeks
            problem = problem.with_settings(weak_week_hours=None, min_weak_weeks=None)
        write_contents(
            path,
            under(law, contents_of(problem, rows)),
            title=made_up.heading,
        )
        return
    dates = Settings(
        min_weekly_hours=0, max_weekly_hours=0, year_start=date(year, 1, 1), year_end=date(year, 12, 31)
    )
    settings = {"YearStart": dates.year_start, "YearEnd": dates.year_end, **_STARTING, **values}
    tables = {name: blank_content(table, dates) for name, table in names.TABLES.items()}
    write_contents(path, under(law, Contents(settings, tables, dates, rows)))


def under(law: Preset | None, contents: Contents) -> Contents:
    """With the preset's rows, and the columns that it leaves to the user in sight."""
    if law is None:
        return contents
    tables = dict(with_rows(contents, law.rows).tables)
    for name, _, column in (left.partition(".") for left in law.left_to_you):
        if column:
            tables[name] = replace(tables[name], to_fill=(*tables[name].to_fill, column))
    return replace(contents, tables=tables)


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
        draw_start(book, styles, tr(title))
        draw_inputs(book, styles, contents)
        draw_forecast(book, styles, forecast)
        draw_empty_results(book, styles)
        if finish:
            finish(book, styles)
