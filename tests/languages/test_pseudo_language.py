"""In a made-up language, no English is left in any sheet, notice or error. tests/excel has the ribbon's."""

import re
from pathlib import Path

import pytest

from tests import outcomes
from tests.formats.organised import organised
from tests.formats.rules import under_rules
from tests.languages import pseudo
from tests.languages.pseudo import CODE, disguised, english_in, texts_in
from tests.rules.test_no_plan import CASES
from tests.typed import ANA, BEN, MONDAY, Typed
from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError
from xl_annual.languages import speaking
from xl_annual.stages.launch import solve
from xl_annual.workbook.drawing.results import write_council_export, write_result

BRACES = "{subject} {0} {"


@pytest.fixture(autouse=True)
def _pseudo_language(monkeypatch):
    pseudo.install(monkeypatch)


def names_in(problem):
    rows = (row[column] for row in problem.settings.rule_rows for column in ("Name", "Agreement"))
    people = ((c.name, c.category, c.team) for employee in problem.staff for c in employee.contracts)
    return [*rows, *people, *(task.name for task in problem.tasks)]


def typed_in(typed):
    """Only what is the user's own: a header or a choice of ours must come out translated."""
    own = (ANA, BEN, "Crew Desk Stock Shop Blue Span Summer", BRACES)
    named = (
        row[j]
        for sheet in typed.book
        for header, *rows in [list(sheet.values) or [()]]
        for j, text in enumerate(header)
        if text == "Name"
        for row in rows
    )
    return [*own, *named]


def test_english_is_found_wherever_it_is_left(tmp_path):
    assert english_in([f"{disguised('Ask')} {ANA} (B7, MinWeeklyHours)", "Ask them"], [ANA]) == ["Ask them"]
    write_result(path := tmp_path / "english.xlsx", outcomes.replanned())
    found = english_in(texts_in(path))
    assert {"Summary", "Employee", "Type a date.", "Monday"} <= set(found)
    assert any("Page" in text for text in found)


@pytest.mark.parametrize("options", [["--preset", "fr-hotels"], ["--example"]])
def test_a_new_workbook(cli, options):
    assert cli("new", "new.xlsx", "--language", CODE, *options).status == 0
    assert english_in(texts_in("new.xlsx"), ["FR", "plan adopt replan negotiate next-year"]) == []


@pytest.mark.parametrize("run", [outcomes.replanned, outcomes.negotiated])
def test_results_whose_names_look_like_places(run, tmp_path):
    problem = outcomes.renamed(outcomes.revised(language=CODE), [BRACES, "{name}"], [BRACES, BRACES])
    with speaking(CODE):
        outcome = run(problem)
        write_result(tmp_path / "result.xlsx", outcome)
        write_council_export(tmp_path / "council.xlsx", outcome)
    texts = texts_in(tmp_path / "result.xlsx") | texts_in(tmp_path / "council.xlsx")
    made_up = "is 2 hours over. Allow 1."  # a reason that the outcome brings with it
    assert english_in(texts, [*names_in(problem), made_up]) == [] and BRACES in texts


@pytest.mark.parametrize(
    ("typed", "command"), [(under_rules, "replan"), (under_rules, "negotiate"), (organised, "plan")]
)
def test_all_that_a_run_writes(cli, typed, command):
    typed = typed().set(Language=CODE, Employer="Crew")
    typed.table(
        "NegotiationRows",
        ["Four weeks: Highest" if "Averages" in typed.book else "MaxWeeklyHours"],
        [42],
        [44],
    )
    typed.table("NegotiationColumns", ["MinWeeklyHours"], [20]).book.save("year.xlsx")
    notices = ["--notices", "notices"] * (command != "negotiate")
    ran = cli(command, "year.xlsx", "-o", "result.xlsx", "--council", "council.xlsx", *notices)
    assert ran.status == 0, ran.err
    files = ["result.xlsx", "council.xlsx", *Path().glob("notices/*.xlsx")]
    texts = set().union(*map(texts_in, files), ran.out.splitlines())
    assert english_in(texts, [*typed_in(typed), "result council notices pdf", "a b c d e f"]) == []


def test_errors_and_remarks(cli):
    faulty = Typed().set(Language=CODE, MinWeeklyHours=BRACES, MaxWeeklyHours=500, YearStart="03/04/2027")
    faulty.set(AverageWeeks=3, LeaveInAverage=7).leave([BRACES, 1, 2, "sickness"], [ANA, 3, 2, "7 8"])
    faulty.put("Staff", "C2", "5%").put("Skills", "C2", "#N/A").put("Demand", "B3", None)
    faulty.table("WeekCounts", ["Above", "Then weeks", "Fewest", "Most"], [40.5, 2, 3, 1]).table(
        "Closures", ["To"], [1]
    )
    loose = Typed().set(Language=CODE, YearStart=MONDAY, MinWeeklyHours="20h30", MaxOvertimeHours="-").ready()
    loose.leave([ANA, 1, 1, "vacation"], [BEN, 2, 2, BRACES]).staff("Working days", ana=["Tue-Sat"])
    for typed, status, least in ((faulty, 2, 9), (loose, 0, 5)):
        typed.book.save("year.xlsx")
        ran = cli("check", "year.xlsx")
        lines = (ran.out + ran.err).splitlines()
        assert ran.status == status and len(lines) >= least
        bare = [re.sub(r'\w+![A-Z]+\d+|"[^"]*"', "", line) for line in lines]
        assert english_in(bare, [ANA, BEN, "N A"]) == []


@pytest.mark.parametrize("case", [case for _, case in CASES[::2]])
def test_the_reasons_why_no_plan_exists(case):
    with speaking(CODE), pytest.raises(ImpossibleError) as error:
        solve("plan", case.with_settings(language=CODE), Control())
    texts = [text for reason in error.value.reasons for text in (reason.message, reason.remedy)]
    assert texts and english_in(texts, names_in(case)) == []
