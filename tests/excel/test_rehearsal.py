"""`doctor --excel` and Test in Excel. The stand-in works out no formula, so their answers are supplied."""

import json
import os
import re
from dataclasses import replace
from datetime import date

import pytest

from tests import builders
from tests.excel.clicks import press, values
from xl_annual.cli.app import run
from xl_annual.excel import folders
from xl_annual.excel.background import run_folder
from xl_annual.excel.install.doctor import Check
from xl_annual.excel.rehearsal import running, stage, steps
from xl_annual.languages import LANGUAGES, language, speak, tr
from xl_annual.workbook.drawing.template import write_inputs

# Steps that pass in one other language have no English of their own. Each language takes 20 seconds.
REHEARSED = list(LANGUAGES) if os.environ.get("REHEARSE_EVERY_LANGUAGE") else ["fr"]


@pytest.fixture
def rehearse(excel, home, monkeypatch, capsys):
    """On a small year, with a user's own workbook open."""
    # A long curve makes a negotiation last for seconds, as the example's does, so Cancel comes in time.
    margins = tuple(k / 1000 for k in range(150))
    small = replace(builders.small_replan(year_start=date(2027, 1, 4)), trade_off_margins=margins)

    def write_example(path, example, language):
        write_inputs(path, small.with_settings(language=language))

    monkeypatch.setattr(stage, "write_template", write_example)
    monkeypatch.setattr(running, "doctor", lambda: [Check("Add-in", True, str(home / "xl-annual.xlam"))])
    monkeypatch.setattr(folders, "system", lambda: "windows")
    folders.startup_folder().mkdir(parents=True)
    (folders.startup_folder() / folders.ADDIN_FILE).touch()

    def work_out(formula):
        if formula.startswith("=HYPERLINK"):
            return formula.split('"')[-2]
        if "IFERROR('xl-annual" in formula:
            return "Changed" if excel.cell(excel.active, "Demand", 5, 1).value != small.demand[4, 0] else None
        return 1.0 if "WEAK_WEEKS" in formula else None

    excel.work_out = work_out
    excel.macros["RunButton"] = lambda button, choice: press(button, excel.active, choice)

    def rehearse(*actions):
        if actions:
            monkeypatch.setattr(running, "STEPS", [step for step in steps.STEPS if step.action in actions])
        status = run.__wrapped__(["doctor", "--excel", "--json"])  # in the test's language
        told = json.loads(capsys.readouterr().out)
        assert folders.REHEARSAL not in os.environ and (status == 0) == told["ok"]
        (report,) = folders.documents().iterdir()
        assert str(report) == told["report"]
        return {c["name"]: c["detail"] for c in told["checks"] if not c["ok"]}, report.read_text(
            encoding="utf-8"
        )

    return rehearse


@pytest.mark.parametrize("code", REHEARSED)
def test_every_step_passes_and_nothing_of_the_users_is_touched(excel, book, home, rehearse, code):
    speak(code)
    excel.cell(book, "Staff", 1).value = "Private Person"
    before = values(excel.books[book])
    failed, report = rehearse()
    assert failed == {}, report
    for step in steps.STEPS:
        assert re.search(re.escape(tr("ok: {check}.", check=tr(step.name))) + r" \d+[.,]\d s", report)
    assert language() == code
    assert "Excel: 16.0" in report and "xlwings: 0." in report
    assert "Private Person" not in report and home.name not in report
    assert list(excel.books) == [book] and values(excel.books[book]) == before and excel.running
    assert excel.alerts == [] and run_folder.Run.latest() is None


def test_a_step_that_fails_is_reported_and_the_rest_go_on(excel, rehearse):
    excel.work_out = lambda formula: formula.split('"')[-2] if "HYPERLINK" in formula else "#NAME?"
    failed, report = rehearse(steps.example, steps.macros, steps.function, steps.check, steps.adopt)
    assert list(failed.values()) == ["Instead: #NAME?", "It needs an earlier step."]
    assert "Checks that failed: 2 of 8." in report and "Traceback" in report
    assert excel.books == {} and not excel.running


def test_an_excel_that_will_not_start_is_reported(excel, rehearse):
    excel.busy = True
    assert list(rehearse()[0]) == ["A second Excel starts"]


def test_the_button_asks_first(excel, book, monkeypatch):
    started = []
    monkeypatch.setattr(run_folder, "detach", lambda *command: started.append(command))
    excel.answers = ["no", "yes"]
    press("test_in_excel")
    press("test_in_excel")
    assert started == [("xl_annual.excel.rehearsal", "en")] and "not touched" in excel.alerts[0]
