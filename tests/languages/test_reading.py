"""A workbook means the same in every language, whichever it was drawn in."""

from dataclasses import replace
from pathlib import Path

import pytest

import xl_annual
from tests.formats.rules import under_rules
from tests.formats.test_formats import FORMAT_1, FORMAT_2
from tests.peeking import sheets_of
from tests.sameness import assert_same_problem
from tests.typed import ANA, BEN, MONDAY, Typed, only, said
from xl_annual.domain.errors import InputError
from xl_annual.domain.problem import Axis, Leave, LeaveKind
from xl_annual.domain.words import week_label
from xl_annual.languages import language, messages, sheet_name, speaking, tr
from xl_annual.workbook.drawing.template import write_inputs
from xl_annual.workbook.reading import read_file

KEPT = Path(__file__).parents[1] / "formats"


@pytest.fixture
def read(tmp_path):
    def from_file(typed, command="plan"):
        typed.book.save(tmp_path / "typed.xlsx")
        return read_file(tmp_path / "typed.xlsx", command)

    return from_file


@pytest.fixture
def redrawn(tmp_path):
    def there_and_back(problem, code):
        write_inputs(path := tmp_path / "drawn.xlsx", problem := problem.with_settings(language=code))
        inputs = read_file(path, "check")
        assert_same_problem(inputs.problem, problem)
        return inputs

    return there_and_back


@pytest.mark.parametrize("code", ["fr", "es", "de"])
def test_every_input_reads_back_with_no_remark_on_its_wording(redrawn, read, code):
    ruled = read(under_rules(), "replan").problem
    axes = {"negotiation_rows": Axis(f"Long weeks of {BEN}: Most", (None, 3))}
    unnamed = ruled.with_settings(
        rule_rows=tuple(
            row.with_cells({"Name": None}) if row.table == "Averages" else row
            for row in ruled.settings.rule_rows
        )
    )
    ruled = replace(unnamed, **axes, negotiation_columns=Axis("Averages no. 1: Highest", (42, 44)))
    organised = read_file(KEPT / "format-4.xlsx", "plan").problem
    assert redrawn(ruled, code).readings == redrawn(organised, code).readings == ()
    redrawn(FORMAT_1, code)
    redrawn(FORMAT_2, code)


def test_users_names_that_are_also_our_words_stay_theirs(redrawn, read):
    typed = Typed().set(YearStart=MONDAY)
    typed.table(
        "Staff",
        ["Employee", "Category", "Annual hours", "Working days"],
        ["Alle", "Crew", 40, "Tue"],
        ["off", "Crew", 280],
    )
    typed.table("Tasks", ["Task", "Temp cost"], ["Hours", 20]).table(
        "Skills", ["Category", "Task", "Efficiency"], ["Crew", "Hours", 1]
    )
    typed.table("Demand", ["Week", "Hours"], *([week, 40] for week in range(1, 9)))
    problem = read(typed.set(MinWeeklyHours=0).leave(["All", 1, 1], ["Alle", 2, 2])).problem
    assert redrawn(problem, "de").problem.leave == (Leave(None, 1, 1), Leave("Alle", 2, 2))


def test_a_change_of_language_changes_no_meaning_and_upgrade_redraws_the_sheets(cli, read):
    """The firm credits holiday, and one person works on Tuesdays: "Di" would be Sunday in French."""
    problem = replace(
        read(Typed().set(YearStart=MONDAY).staff("Working days", ana=["Tue"]).leave([BEN, 2, 2])).problem,
        leave_kinds=(LeaveKind("holiday", "mean week"),),
    )
    write_inputs(Path("de.xlsx"), problem.with_settings(language="de"))
    book = sheets_of("de.xlsx", lambda title: title not in ("Diagramme", "Prognose"))
    ((title, cell),) = book.defined_names["Language"].destinations
    book[title][cell] = "Français"
    book.save("asked.xlsx")
    inputs = read_file("asked.xlsx", "plan")
    assert_same_problem(inputs.problem, problem.with_settings(language="fr"))
    said(
        inputs.readings,
        f"{title}!{cell.replace('$', '')}",
        tr("Upgrade makes a copy that is wholly in this one."),
    )
    assert cli("upgrade", "asked.xlsx", "-o", "fr.xlsx").status == 0
    assert cli("upgrade", "fr.xlsx", "--json").json["output"] is None
    assert cli("upgrade", "fr.xlsx", "--language", "en", "-o", "en.xlsx").status == 0
    for code in ("fr", "en"):
        inputs = read_file(f"{code}.xlsx", "plan")
        assert_same_problem(inputs.problem, problem.with_settings(language=code))
        titles = sheets_of(f"{code}.xlsx", lambda _: False).sheetnames
        assert inputs.readings == () and sheet_name("Staff") in titles and "Übersicht" not in titles


def test_headers_and_choices_of_several_languages_are_read_in_one_workbook(read):
    typed = Typed().set(AverageWeeks=3, MaxAverageHours=45, LeaveInAverage="interrumpir")
    typed.staff("Max. Wochenstunden", "Langue de l'avis", ana=[41, "Deutsch"], ben=[None, "es-ES"])
    typed.table("Averages", ["Semanas", "Art", "Maximum"], [4, "fixe", 44])
    inputs = read(typed)
    assert [(e.max_weekly_hours, e.notice_language) for e in inputs.problem.staff] == [
        (41, "de"),
        (None, "es"),
    ]
    assert inputs.problem.settings["LeaveInAverage"] == "break"
    assert dict(inputs.problem.settings.rule_rows[0].cells) == {"Weeks": 4, "Kind": "fixed", "Highest": 44}
    said(inputs.readings, "Staff!D1", "was read as Max weekly hours")


def test_an_older_workbook_keeps_its_own_columns_and_names(read):
    typed = Typed().set(FormatVersion=4, Language="Polish").staff("Convenio", "Équipe", ana=["Comercio", "A"])
    problem = read(typed).problem
    assert (problem.settings.language, problem.staff[0].agreement, problem.staff[0].team) == (
        "en",
        None,
        None,
    )


@pytest.mark.parametrize("code", ["en", "fr", "es", "de"])
def test_a_week_is_read_as_the_sheets_label_it(read, code):
    """Week 1 of this year is the calendar's week 53."""
    typed = Typed().set(Language=code, YearStart="2027-01-01", YearEnd="2027-02-21")
    settings = read(typed).problem.settings
    label = week_label(settings, 4)
    assert label[-2:] == "03" and read(typed.leave([ANA, label, label])).problem.leave == (Leave(ANA, 4, 4),)


def test_an_english_workbook_loads_no_catalogue(monkeypatch):
    """Each takes a tenth of a second, and a click waits for the reading."""
    asked, catalogue_of = set(), messages.catalogue_of
    monkeypatch.setattr(messages, "catalogue_of", lambda code: asked.add(code) or catalogue_of(code))
    read_file(KEPT / "format-1.xlsx", "negotiate")
    assert asked == {"en"}


def test_an_unknown_language_is_refused_with_the_choices(read):
    with pytest.raises(InputError) as error:
        read(Typed().set(Language="Italiano"))
    only(error.value.findings, "Settings!B3", "en, fr, es, de")


def test_a_misspelt_header_is_caught_in_the_workbooks_language(read):
    with pytest.raises(InputError) as error:
        read(Typed().set(Language="de").staff("Max. Wochenstnden", ana=[41]))
    only(error.value.findings, "Staff!D1", "Max. Wochenstunden")


def test_like_remarks_are_listed_as_one_in_any_language(read):
    def remarks(code):
        rows = ([name, week, week, "sickness"] for name in (ANA, BEN) for week in (4, 4, 6, 6))
        return [reading.place for reading in read(Typed().set(Language=code).leave(*rows)).readings]

    assert remarks("fr") == remarks("de") == remarks("en") != []


def test_the_api_speaks_the_inputs_language_for_one_call_only():
    tables, settings = xl_annual.example_inputs()
    found = xl_annual.check(tables, settings | {"Language": "es", "MaxWeeklyHours": None})
    assert language() == "en" and list(found.columns) == ["Kind", "Cell", "Message", "Remedy"]
    with speaking("es"):
        assert list(found["Message"]) == [tr("{subject} is blank.", subject="MaxWeeklyHours")]
