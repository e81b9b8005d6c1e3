from dataclasses import replace
from datetime import date

import pytest

from tests import builders
from tests.peeking import inputs_of
from xl_annual.domain.errors import InputError
from xl_annual.domain.settings import Settings, field_of
from xl_annual.presets import PRESETS, preset_named
from xl_annual.workbook.drawing.template import write_inputs, write_template
from xl_annual.workbook.reading import read_file

AVERAGE = ("AverageWeeks", "MaxAverageHours")
NATIONAL = ("france", "spain", "uk", "germany", "eu")


@pytest.mark.parametrize(
    ("key", "week", "average", "overtime"),
    [
        ("france", 48, (12, 44), 220),
        ("spain", None, (None, None), 80),
        ("uk", None, (17, 48), None),
        ("germany", 50, (24, 48), None),
        ("eu", None, (17, 48), None),
    ],
)
def test_the_template_holds_the_legal_values_with_their_sources(tmp_path, key, week, average, overtime):
    write_template(tmp_path / "year.xlsx", preset=key)
    book = inputs_of(tmp_path / "year.xlsx")

    def value(name):
        ((sheet, cell),) = book.defined_names[name].destinations
        return book[sheet][cell].value

    assert (value("MaxWeeklyHours"), value("MaxOvertimeHours")) == (week, overtime)
    assert tuple(map(value, AVERAGE)) == average
    text = " ".join(str(cell) for row in book["Preset"].values for cell in row)
    assert "no legal advice" in text
    assert all(provision.source in text for provision in PRESETS[key].provisions)
    assert all(matter in text for matter in PRESETS[key].not_checked)


@pytest.mark.parametrize("key", NATIONAL)
def test_what_is_left_to_fill_in_is_exactly_what_the_reader_needs(tmp_path, key):
    preset = PRESETS[key]
    usual = {"MinWeeklyHours": 20, "MaxWeeklyHours": 50, "OvertimeCost": 1}

    def read(filled):
        values = dict.fromkeys(usual) | preset.values(2027) | {name: usual[name] for name in filled}
        settings = Settings(**{field_of(name): value for name, value in values.items()})
        year = builders.problem(
            [40] * 53,
            staff=[builders.employee(1, 1800)],
            leave=[builders.leave(1, date(2027, 7, 12), date(2027, 8, 15))],
        )
        write_inputs(tmp_path / "year.xlsx", replace(year, settings=settings))
        return read_file(tmp_path / "year.xlsx", "plan")

    assert all("whole country" in reading.message for reading in read(preset.left_to_you).readings)
    with pytest.raises(InputError) as refused:
        read(())
    assert len(refused.value.findings) >= len(preset.left_to_you)


@pytest.mark.parametrize("key", NATIONAL)
def test_each_sets_the_calendar_and_says_how_it_treats_part_timers(tmp_path, key):
    write_template(tmp_path / "year.xlsx", preset=key, example=True)
    inputs = read_file(tmp_path / "year.xlsx", "replan")
    settings = inputs.problem.settings
    assert (str(settings.year_end), settings.working_days) == ("2027-12-31", 5)
    regions = {"france": "FR", "spain": "ES", "uk": "GB-ENG", "germany": "DE", "eu": None}
    assert settings.public_holidays == regions[key]
    assert any("The law on part time" in str(row[0]) for row in inputs.preset)


def test_a_preset_is_found_by_its_key_or_its_title():
    assert preset_named(" UK ") is preset_named("united-kingdom") is PRESETS["uk"]
    assert "../uk" not in PRESETS
