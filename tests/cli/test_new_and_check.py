import subprocess
import sys
from pathlib import Path

import pytest

from tests import builders
from tests.peeking import sheets_of
from tests.sight import tabs
from xl_annual.workbook.reading import read_file


def test_new_example_passes_check(cli):
    assert cli("new", "hotel.xlsx", "--example").status == 0
    ran = cli("check", "hotel.xlsx", "--json")
    assert ran.json == {"employees": 20, "tasks": 3, "weeks": 53, "readings": [], "breaches": []}


def test_new_leaves_an_existing_file_alone(cli):
    Path("mine.xlsx").write_text("mine")
    ran = cli("new", "mine.xlsx")
    assert (ran.status, Path("mine.xlsx").read_text()) == (2, "mine")
    assert "already exists" in ran.err


def test_new_takes_a_preset_in_any_case(cli):
    assert cli("new", "year.xlsx", "--example", "--preset", "UK").status == 0
    settings = read_file(Path("year.xlsx"), "plan").problem.settings
    assert (settings["AverageWeeks"], settings["MaxAverageHours"]) == (17, 48)


def test_an_unknown_preset_lists_the_known_ones_and_writes_nothing(cli):
    ran = cli("new", "year.xlsx", "--preset", "atlantis")
    assert ran.status == 2
    assert "france, spain, uk, germany, eu" in ran.err
    assert not list(Path().iterdir())


def test_check_of_a_blank_template_lists_all_that_is_missing_with_its_cell(cli):
    cli("new", "year.xlsx")
    ran = cli("check", "year.xlsx", "--json")
    assert (ran.status, ran.json["error"]) == (2, "bad input")
    assert {"Settings", "Staff", "Demand"} == {finding["sheet"] for finding in ran.json["findings"]}
    assert all(finding["cell"] and finding["remedy"] for finding in ran.json["findings"])


@pytest.mark.parametrize("last_worked_week", [None, 0, 2])
def test_check_lists_the_rules_that_the_previous_plan_breaks(cli, saved, last_worked_week):
    problem = builders.revised(builders.problem(), [35, 35, 55, 35], last_worked_week=last_worked_week)
    ran = cli("check", saved(problem), "--json")
    assert ran.status == 0
    assert [(b["rule"], b["weeks"]) for b in ran.json["breaches"]] == [("MaxWeeklyHours", [3])]


def test_names_are_printed_as_they_are(cli, saved):
    name = "[/red] [bold]Example {0}"
    staff = [builders.Employee(name, builders.CATEGORY, 160.0)]
    assert name in cli("check", saved(builders.revised(builders.problem(staff=staff), [35, 35, 55, 35]))).out


def test_a_terminal_is_sent_no_control_characters(cli):
    ran = cli("check", "\x1b[2Jyear.xlsx")
    assert ran.status == 2
    assert "year.xlsx" in ran.err
    assert "\x1b" not in ran.err


@pytest.mark.parametrize("command", ["--help", "check", "new"])
def test_quick_commands_import_no_solver(saved, command):
    arguments = {"check": [saved(builders.small_replan())], "new": ["new.xlsx", "--example"]}.get(command, [])
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "xl_annual", command, *arguments],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rsplit("|", 1)[-1].strip().split(".")[0] for line in ran.stderr.splitlines()}
    assert "xl_annual" in imported
    assert not imported & {"pyomo", "highspy", "scipy", "pandas", "xlwings"}


@pytest.mark.parametrize(
    ("options", "staff"),
    [
        (["--preset", "eu"], "Staff"),
        (["--preset", "es-formel-d", "--language", "DE"], "Personal"),
        (["--example-of", "factory", "--language", "fr"], "Personnel"),
    ],
)
def test_new_speaks_the_language_that_is_asked_for(cli, options, staff):
    assert cli("new", "year.xlsx", *options).status == 0
    assert staff in tabs(sheets_of("year.xlsx", lambda _: False))


@pytest.mark.parametrize(
    ("option", "choice"), [("--with", "part-timers"), ("--example-of", "factory"), ("--language", "fr")]
)
def test_an_unknown_choice_lists_the_known_ones(cli, option, choice):
    ran = cli("new", "year.xlsx", option, "atlantis")
    assert ran.status == 2 and choice in ran.err and not list(Path().iterdir())
