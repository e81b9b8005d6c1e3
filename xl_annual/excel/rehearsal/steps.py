"""The checklist's steps. Each raises if Excel does otherwise, and may return a figure for the report."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from xl_annual.excel import folders
from xl_annual.excel.background import run_folder, standby
from xl_annual.excel.buttons.adoption import same_hours
from xl_annual.excel.live import cells, problems_sheet
from xl_annual.excel.live.source import LiveSource
from xl_annual.excel.rehearsal.stage import Stage, expect, wait
from xl_annual.languages import msgid, number, sheet_name, spellings, term, tr
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.reading import read_file, read_source

Action = Callable[[Stage], str | None]

_NAME = "007"  # which Excel would like to turn into 7
_WEAK_WEEKS = "=ANNUAL_WEAK_WEEKS(A1:C1,28)"


@dataclass(frozen=True)
class Step:
    name: str
    action: Action
    needs: Action | None  # an earlier step, without which this one is not tried
    on_mac: bool


STEPS: list[Step] = []


def _step(name: str, needs: Action | None = None, *, on_mac: bool = True) -> Callable[[Action], Action]:
    def add(action: Action) -> Action:
        STEPS.append(Step(name, action, needs, on_mac))
        return action

    return add


@_step(msgid("The example opens, and reads as its file does"))
def example(stage: Stage) -> None:
    stage.open_example()
    live, saved = read_source(LiveSource(stage.book), "replan"), read_file(stage.file, "replan")
    expect(live.problem.settings == saved.problem.settings, live.problem.settings)
    expect(live.problem.staff == saved.problem.staff, live.problem.staff[0])


@_step(msgid("The add-in's macros start Python, which finds the workbook"), example)
def macros(stage: Stage) -> None:
    addin = (folders.startup_folder() or stage.folder) / folders.ADDIN_FILE
    if folders.system() == "windows":
        stage.app.books.open(addin, read_only=True)  # an Excel that a program starts loads no add-in
    answer = stage.folder / "answer"
    stage.app.macro(f"'{addin.name}'!RunButton")("test_in_excel", str(stage.folder))
    expect(wait(answer.exists, 60) and wait(answer.read_bytes, 5), "")
    expect(answer.read_text(encoding="utf-8").startswith("O'Neil & Zo"), answer.read_text(encoding="utf-8"))


@_step(msgid("A worksheet function answers beside its arguments"), macros, on_mac=False)
def function(stage: Stage) -> None:
    sheet = cells.sheet_named(stage.book, "Try")
    cells.write(sheet, 1, 1, [[20, 30, 50], [cells.Formula(_WEAK_WEEKS)]])
    stage.app.calculate()
    answer = sheet.range("A2").options(err_to_str=True).value
    sheet.clear_contents()
    expect(answer == 1, answer)


@_step(msgid("Check inputs lists a word and an error, each with its link"), example)
def check(stage: Stage) -> None:
    annual_hours, listing = (
        stage.grid("Staff")[0].index(term("Annual hours")),
        sheet_name(problems_sheet.SHEET),
    )
    faults = stage.cell("Staff", 2, annual_hours), stage.cell("Demand", 2, 1)
    before = [cell.value for cell in faults]
    try:
        faults[0].value, faults[1].value = "lots", "#N/A"
        told = stage.press("check_inputs")
    finally:
        faults[0].value, faults[1].value = before
    expect(listing in told, told)
    stage.app.calculate()
    links = stage.book.sheets[listing].range("B4:B6").options(err_to_str=True).value
    expect(
        {str(link).partition("!")[0] for link in links if link} == {cell.sheet.name for cell in faults}, links
    )


@_step(msgid("Show brings a hidden sheet into sight"), example)
def show(stage: Stage) -> None:
    sheet = stage.cell("Closures").sheet
    sheet.visible = False
    told = stage.press("show", "closures")
    expect(sheet.visible and not told, told)


@_step(msgid("Replan takes a time as hours, writes its result, and leaves calculation manual"), example)
def replan(stage: Stage) -> str:
    old = stage.grid("Staff")[1][0]
    for name in ("Staff", "Leave", "PreviousPlan", "FirstPlan", "Actuals", "PlannedDays"):
        for row, (first, *_) in enumerate(stage.grid(name) if LiveSource(stage.book).area(name) else []):
            if first == old:
                stage.cell(name, row).value = f"'{_NAME}"
    longest = stage.cell("MaxWeeklyHours")
    hours = int(longest.value)
    longest.value = f"{hours}:00"
    before, stage.app.calculation = stage.app.calculation, "manual"
    try:
        clicked = time.monotonic()
        run = stage.start("replan")
        waited = time.monotonic() - clicked
        stage.wait_for_the_end()
        expect(stage.app.calculation == "manual", stage.app.calculation)
    finally:
        stage.app.calculation = before
    ending = run.load("ending")
    expect(ending and ending.outcome, ending and ending.failure)
    read, cost = ending.outcome.year.problem.settings.max_weekly_hours, stage.cell("PlanCost").value
    expect(read == hours, read)
    expect(math.isclose(cost, ending.outcome.verdict.cost.total, abs_tol=0.01), cost)
    return tr("Reading the cells and starting the run took {seconds} s.", seconds=number(waited, ".1f"))


@_step(msgid("A warning comes when an input changes, and goes"), replan)
def warning(stage: Stage) -> None:
    demand, shown = stage.cell("Demand", 5, 1), []
    status = stage.book.sheets[sheet_name(layout.HOURS)].range(layout.STATUS_CELL)
    for value in (demand.value + 1, demand.value):
        demand.value = value
        stage.app.calculate()
        shown.append(status.options(err_to_str=True).value)
    expect(shown[0] and not shown[1], shown)


@_step(msgid("Export results makes two workbooks and the notices"), replan)
def exports(stage: Stage) -> None:
    expect(sheet_name(layout.HOURS) in (titles := stage.opened_by("export_results")), titles)
    stage.opened_by("export_council")
    told = stage.press("export_notices")
    expect(any(folders.documents().glob(f"*/{_NAME}.xlsx")), told)


@_step(msgid("A second click is refused, and Cancel stops the run"), example)
def cancel(stage: Stage) -> str:
    run = stage.start("negotiation_table")
    told = stage.press("negotiation_table")
    clicked = time.monotonic()
    stage.press("cancel")
    stage.wait_for_the_end()
    waited = time.monotonic() - clicked
    expect(told and run.flagged("cancel"), told)
    expect(not stage.app.status_bar, stage.app.status_bar)
    wait(stage.told, 5)  # which the watcher says last of all
    return tr("Stopping took {seconds} s.", seconds=number(waited, ".1f"))


@_step(msgid("Use selected cell takes a deal from the negotiation table"), example)
def deal(stage: Stage) -> None:
    run = stage.start("negotiation_table")
    stage.wait_for_the_end()
    table, problem = stage.grid("NegotiationCosts"), run.load("job").inputs.problem
    chosen = stage.cell(layout.HEAT_MAP, 1, 1)
    chosen.sheet.impl.activate()
    chosen.select()
    told = stage.press("use_selected_cell")
    limits = [
        stage.cell(axis.limit).value for axis in (problem.negotiation_rows, problem.negotiation_columns)
    ]
    expect(limits == [table[2][0], table[0][2]], told)


@_step(msgid("What if gives the table's figure for that deal"), deal)
def what_if(stage: Stage) -> str:
    wait(lambda: standby.is_waiting("watcher"), 5)
    clicked = time.monotonic()
    told = stage.press("what_if")
    stage.wait_for_the_end()
    waited, run = time.monotonic() - clicked, run_folder.Run.latest()
    quote = run and run.load("quote")
    expect(quote and math.isclose(quote.cost.value, stage.grid("NegotiationCosts")[2][2], abs_tol=0.01), told)
    wait(lambda: told or stage.told(), 5)
    return tr("The answer took {seconds} s.", seconds=number(waited, ".1f"))


@_step(msgid("Adopt plan works on a filtered sheet, and 007 stays text"), replan)
def adopt(stage: Stage) -> None:
    source = LiveSource(stage.book)
    table = source.definition("PreviousPlan")[1]
    table.show_autofilter = True
    table.autofilter.apply_values(1, [_NAME, stage.grid("PreviousPlan")[3][0]])
    told = stage.press("adopt_plan")
    inputs = read_source(LiveSource(stage.book), "adopt")
    expect(same_hours(inputs.problem.previous_plan, inputs.plan_hours), told)
    expect(stage.cell("PreviousPlan", 1).value == _NAME, stage.cell("PreviousPlan", 1).value)


@_step(msgid("Import adds leave with real dates, and only once"), example)
def importing(stage: Stage) -> None:
    name, start = stage.grid("Staff")[2][0], stage.cell("YearStart").value
    day, export = datetime(start.year, start.month + 1, 16), stage.folder / "leave é.csv"
    header = ";".join(map(term, ("Employee", "From", "To", "Kind")))
    export.write_text(
        f"{header}\n{name};{day:%d.%m.%Y};{day:%d.%m.%Y};{term('sickness')}\n", encoding="utf-8"
    )
    for _ in range(2):
        told = stage.press("import_export", f"|{export}")
        expect([row[:3] for row in stage.grid("Leave")].count([name, day, day]) == 1, told)


@_step(msgid("New workbook and Next year open a workbook, and Upgrade needs none"), example)
def workbooks(stage: Stage) -> None:
    titles = stage.opened_by("new_workbook", "france")
    expect(set(spellings("Preset", "sheets")) & set(titles), titles)  # a preset may bring its own language
    stage.opened_by("next_year")
    expect((told := stage.press("upgrade")) == tr("This workbook is up to date."), told)


@_step(msgid("A result is saved when its workbook was closed meanwhile"), example)
def closed(stage: Stage) -> None:
    run = stage.start("plan")
    stage.book.close()
    stage.wait_for_the_end()
    ending = run.load("ending")
    expect(
        ending and ending.file and wait(lambda: str(ending.file) in stage.told(), 10),
        ending and ending.failure,
    )
