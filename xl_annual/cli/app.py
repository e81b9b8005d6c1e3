"""The commands and their options. Each imports what it needs only when it runs, so that help is quick."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from xl_annual.cli import error_report, targets
from xl_annual.cli.terminal import listed, print_json, say
from xl_annual.examples import EXAMPLES
from xl_annual.languages import ENGLISH, LANGUAGES, language, msgid, speaking, tr
from xl_annual.presets import PRESETS, language_of

if TYPE_CHECKING:
    from xl_annual.domain.outcome import Command

# typer takes its help as this module loads, so the language must be chosen before that.
app = typer.Typer(
    help=tr("Plan, replan and negotiate annualised working hours, from workbook to workbook."),
    epilog=tr(
        "Exit status: 0 done, 1 fault, 2 bad input, 3 no plan can meet the rules, 4 stopped with no plan."
    ),
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)

_SOME_TOPICS = "part-timers, leave, tasks, rules, everything"  # their full list would load every rule

File = Annotated[
    Path, typer.Argument(metavar="FILE", help=tr("The workbook of inputs. It is never written to."))
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="OUT", help=tr("Where to save. Default: a new name beside the input.")
    ),
]
Json = Annotated[bool, typer.Option("--json", help=tr("Print the outcome, or the error, as JSON."))]
Cluster = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help=tr("A Dask scheduler to work on, or 'local' for this computer.")),
]
Notices = Annotated[
    Path | None, typer.Option(metavar="FOLDER", help=tr("Also write a notice for each employee."))
]
Council = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help=tr("Also write a workbook for the works council, with no personal data.")
    ),
]


def _language(code: str | None) -> str | None:
    if code is not None and code.lower() not in LANGUAGES:
        raise targets.refusal(
            tr("There is no language called '{name}'.", name=code),
            tr("Choose one of: {choices}.", choices=", ".join(LANGUAGES)),
        )
    return code and code.lower()


def _language_option(help: str) -> Any:
    return typer.Option("--language", metavar="|".join(LANGUAGES), callback=_language, help=help)


@speaking(language())  # that of the help, which a workbook's must not outlast
def run(arguments: Sequence[str]) -> int:
    """Carries out one command line, and returns its exit status."""
    command = typer.main.get_command(app)
    try:
        with command.make_context("xl-annual", list(arguments) or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as leaving:
        return leaving.exit_code
    except BrokenPipeError:
        return 1
    except (Exception, KeyboardInterrupt) as error:
        return error_report.report(error, as_json="--json" in arguments)
    return 0


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"xl-annual {version('xl-annual')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=tr("Show the version."))
    ] = False,
) -> None:
    pass


@app.command(help=tr("Plan, replan and negotiate a made-up hotel."))
def demo(
    to: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help=tr("Default: a new xl-annual-demo here."))
    ] = None,
    as_json: Json = False,
) -> None:
    from xl_annual.cli.solve_commands import run_demo

    example, results = run_demo(to)
    if as_json:
        print_json({"example": example, **{done.outcome.command: done.as_json() for done in results}})
        return
    for done in results:
        say(f"== xl-annual {done.outcome.command} {example}", *done.headlines(), "")
    holds = {
        "plan": msgid("{file} (the year at least cost)"),
        "replan": msgid("{file} (the new plan)"),
        "negotiate": msgid("{file} (what each limit costs)"),
    }
    files = [tr(holds[done.outcome.command], file=done.output) for done in results]
    say(*listed(tr("Open these in Excel:"), [tr("{file} (the inputs)", file=example), *files]))


@app.command(help=tr("Write a workbook to fill in."))
def new(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help=tr("The workbook to create. It must not exist."))
    ],
    example: Annotated[bool, typer.Option("--example", help=tr("Fill it with a made-up hotel."))] = False,
    example_of: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=tr("Fill it with one of the examples: {examples}.", examples=", ".join(EXAMPLES)),
        ),
    ] = None,
    preset: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help=tr("Start from legal limits: {presets}.", presets=", ".join(PRESETS))
        ),
    ] = None,
    year: Annotated[
        int | None,
        typer.Option(
            "--year", min=1950, max=2198, metavar="YEAR", help=tr("Default: from July on, the coming one.")
        ),
    ] = None,
    language: Annotated[str | None, _language_option(tr("Default: the preset's, or else English."))] = None,
    topics: Annotated[
        list[str] | None,
        typer.Option(
            "--with",
            metavar="TOPIC",
            help=tr(
                "Show more sheets, columns and settings, such as: {topics}. It may be repeated.",
                topics=_SOME_TOPICS,
            ),
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    from xl_annual.workbook.drawing.template import write_template
    from xl_annual.workbook.output import write_whole

    targets.check_new(file)
    code, made_up = language or language_of(preset) or ENGLISH, example if example_of is None else example_of
    write = partial(
        write_template, example=made_up, preset=preset, year=year, language=code, topics=topics or ()
    )
    write_whole(file, write)
    with speaking(code):
        _tell(as_json, {"output": file}, [tr("Wrote {file}. Its first sheet says what to do.", file=file)])


@app.command(help=tr("List faults in the inputs and in the previous plan."))
def check(file: File, as_json: Json = False) -> None:
    from xl_annual.audit.previous_plan import previous_plan_breaches
    from xl_annual.workbook.reading import read_file

    inputs = read_file(file, "check")
    problem, breaches = inputs.problem, previous_plan_breaches(inputs.problem)
    size = {"employees": len(problem.staff), "tasks": len(problem.tasks), "weeks": problem.weeks}
    lines = [
        tr(
            "The inputs can be read (employees: {employees}, tasks: {tasks}, weeks: {weeks}).",
            employees=size["employees"],
            tasks=size["tasks"],
            weeks=size["weeks"],
        ),
        *listed(tr("Check how these were read:"), inputs.readings),
        *listed(tr("Keeping the previous plan would break these rules:"), (b.message for b in breaches)),
    ]
    if problem.previous_plan is not None and not breaches:
        lines.append(tr("The previous plan keeps every rule on hours."))
    readings = [error_report.finding_json(reading) for reading in inputs.readings]
    _tell(as_json, {**size, "readings": readings, "breaches": [vars(b) for b in breaches]}, lines)


@app.command(help=tr("Plan the year's weekly hours at least cost."))
def plan(
    file: File,
    output: Output = None,
    notices: Notices = None,
    council: Council = None,
    cluster: Cluster = None,
    as_json: Json = False,
) -> None:
    _solve(as_json, "plan", file, output, cluster, notices=notices, council=council)


@app.command(help=tr("Replan the open weeks, changing little."))
def replan(
    file: File,
    output: Output = None,
    notices: Notices = None,
    council: Council = None,
    cluster: Cluster = None,
    as_json: Json = False,
) -> None:
    _solve(as_json, "replan", file, output, cluster, notices=notices, council=council)


@app.command(help=tr("Price rules and limits on changes, to bargain over."))
def negotiate(
    file: File, output: Output = None, council: Council = None, cluster: Cluster = None, as_json: Json = False
) -> None:
    _solve(as_json, "negotiate", file, output, cluster, council=council)


@app.command(help=tr("Make a new plan the one to replan from."))
def adopt(
    result: Annotated[Path, typer.Argument(metavar="RESULT", help=tr("A result of plan or replan."))],
    output: Output = None,
    as_json: Json = False,
) -> None:
    from xl_annual.audit.previous_plan import previous_plan_breaches
    from xl_annual.domain.adoption import adopted
    from xl_annual.workbook.drawing.template import write_inputs
    from xl_annual.workbook.output import write_whole
    from xl_annual.workbook.reading import read_file

    if output is not None:
        targets.check_workbook(output, result)
    inputs = read_file(result, "adopt")
    assert inputs.plan_hours is not None, "The reader refuses to adopt a workbook without PlanHours."
    problem = adopted(inputs.problem, inputs.plan_hours, inputs.plan_days)
    # PlanHours may have been edited by hand since the audit saw it.
    breaches = [breach for breach in previous_plan_breaches(problem) if not breach.settled]
    saved = write_whole(
        output or targets.beside(result, "adopted"), lambda path: write_inputs(path, problem, inputs.preset)
    )
    lines = [
        tr("Wrote {file}. To replan, update its demand, leave, actuals and last week worked.", file=saved),
        *listed(tr("Mind that keeping this plan would break these rules:"), (b.message for b in breaches)),
    ]
    _tell(as_json, {"output": saved, "breaches": [vars(breach) for breach in breaches]}, lines)


@app.command("import", help=tr("Bring in an export of staff, leave, actuals or demand."))
def import_(
    file: File,
    export: Annotated[
        Path, typer.Argument(metavar="EXPORT", help=tr("A CSV, .xlsx, .xls, .xlsb or .ods file."))
    ],
    output: Output = None,
    kind: Annotated[
        str | None,
        typer.Option(
            "--as", metavar="KIND", help=tr("staff, leave, actuals or demand. Default: by its headers.")
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="THEIRS=OURS", help=tr("Match a column. With nothing after =, leave it out.")),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help=tr("The export's sheet to read."))] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help=tr("Of a CSV file, such as cp1250."))
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help=tr("Do not ask first."))] = False,
    as_json: Json = False,
) -> None:
    from xl_annual.cli.copying import import_export

    options = {"kind": kind, "sheet": sheet, "encoding": encoding}
    _tell(as_json, *import_export(file, export, output, yes=yes, pairs=column or [], **options))


@app.command(help=tr("Propose Demand from the past activity in History."))
def forecast(
    file: File,
    output: Output = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help=tr("Do not ask first."))] = False,
    as_json: Json = False,
) -> None:
    from xl_annual.cli import forecast_command

    _tell(as_json, *forecast_command.forecast(file, output, yes=yes))


@app.command(help=tr("Start next year's workbook, with closing balances."))
def next_year(
    file: File,
    output: Output = None,
    overtime_paid: Annotated[
        bool, typer.Option("--overtime-paid", help=tr("Hours ahead were paid out: carry only hours behind."))
    ] = False,
    as_json: Json = False,
) -> None:
    from xl_annual.cli.copying import start_next_year

    _tell(as_json, *start_next_year(file, output, overtime_paid=overtime_paid))


@app.command(help=tr("Copy a workbook into today's format, or into another language."))
def upgrade(
    file: File,
    output: Output = None,
    language: Annotated[str | None, _language_option(tr("Default: the workbook's own."))] = None,
    as_json: Json = False,
) -> None:
    from xl_annual.cli import copying

    _tell(as_json, *copying.upgrade(file, output, language))


@app.command(help=tr("Add the ribbon tab to Excel."))
def install(
    to: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help=tr("Only write the .xlam file there."))
    ] = None,
    language: Annotated[str | None, _language_option(tr("Of the ribbon. Default: Excel's."))] = None,
    as_json: Json = False,
) -> None:
    from xl_annual.excel.install import installer

    files = installer.install(to, language)
    advice = (
        [] if to else [tr("Restart Excel to see the new tab. If it does not appear, run: xl-annual doctor")]
    )
    _tell(as_json, {"written": files}, [*listed(tr("Wrote:"), files), *advice])


@app.command(help=tr("Take the ribbon tab out of Excel. Workbooks stay."))
def uninstall(as_json: Json = False) -> None:
    from xl_annual.excel.install import installer

    files = installer.uninstall()
    _tell(as_json, {"removed": files}, listed(tr("Removed:"), files) or [tr("The add-in was not installed.")])


@app.command(help=tr("Check the add-in's installation, and say how to mend it."))
def doctor(
    as_json: Json = False,
    excel: Annotated[
        bool,
        typer.Option(
            "--excel", help=tr("Also try the buttons on the example in a second Excel, and write a report.")
        ),
    ] = False,
) -> None:
    from xl_annual.excel.install import doctor as examiner

    if excel:
        from xl_annual.excel.rehearsal.running import rehearse

        report = rehearse(lambda check: None if as_json else say(check))
        checks, more = report.checks, {"report": report.file}
        lines: Sequence[object] = [tr("The report is in {file}.", file=report.file)]
    else:
        checks = lines = examiner.doctor()
        more = {}
    healthy = all(found.ok for found in checks)
    _tell(as_json, {"ok": healthy, "checks": [vars(found) for found in checks], **more}, lines)
    raise typer.Exit(0 if healthy else 1)


def _solve(
    as_json: bool,
    command: "Command",
    file: Path,
    output: Path | None,
    cluster: str | None,
    *,
    notices: Path | None = None,
    council: Path | None = None,
) -> None:
    from xl_annual.cli.solve_commands import Job, carry_out

    done = carry_out(Job(command, file, output, cluster, notices, council))
    if as_json:
        print_json(done.as_json())
    else:
        say(*done.as_lines())


def _tell(as_json: bool, document: dict[str, Any], lines: Sequence[object]) -> None:
    if as_json:
        print_json(document)
    else:
        say(*lines)
