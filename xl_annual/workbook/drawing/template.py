"""Workbooks to work in: inputs, and empty result sheets for the add-in to fill."""

from pathlib import Path

from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import field_of
from xl_annual.example import example_problem
from xl_annual.presets import Preset, preset_named
from xl_annual.workbook.drawing.guidance import draw_preset, draw_start
from xl_annual.workbook.drawing.inputs import draw_inputs
from xl_annual.workbook.drawing.kept import deal_plans, draw_kept
from xl_annual.workbook.drawing.results import draw_empty_results
from xl_annual.workbook.drawing.styles import open_book

_TITLE = "Annualised hours"
_STARTING = {"HoursStep": 0.25, "FairnessMargin": 0.05}


def write_template(path: Path, *, example: bool = False, preset: str | None = None) -> None:
    """A blank workbook or the example. A preset's values replace the example's."""
    law = None if preset is None else preset_named(preset)
    if not example:
        _write(path, _TITLE, None, law)
        return
    values = {field_of(name): value for name, value in law.values.items()} if law else {}
    _write(path, f"{_TITLE}: a made-up hotel", example_problem().with_settings(**values), law)


def write_inputs(path: Path, problem: Problem) -> None:
    _write(path, _TITLE, problem, None)


def _write(path: Path, title: str, problem: Problem | None, preset: Preset | None) -> None:
    with open_book(path) as (book, styles):
        draw_start(book, styles, title)
        if preset:
            draw_preset(book, styles, preset)
        draw_inputs(book, styles, problem, starting=_STARTING | (preset.values if preset else {}))
        draw_empty_results(book, styles)
        draw_kept(book, deal_plans(problem) if problem else {})
