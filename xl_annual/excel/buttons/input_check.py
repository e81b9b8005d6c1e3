"""Check inputs."""

from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.domain.words import n_employees
from xl_annual.excel.live import problems_sheet
from xl_annual.excel.live.connection import Book, say
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import sheet_name, tr, trn
from xl_annual.workbook.reading import read_source


def check(book: Book) -> None:
    """Problems that stop the reading are raised, and listed like those of any other button."""
    source = LiveSource(book)
    inputs = read_source(source, "check")
    problem, breaches = inputs.problem, previous_plan_breaches(inputs.problem)
    heading = tr(
        "The inputs can be read: {employees}, {tasks} and {weeks} weeks.",
        employees=n_employees(len(problem.staff)),
        tasks=trn("{count} task", "{count} tasks", len(problem.tasks)),
        weeks=problem.weeks,
    )
    lines = problems_sheet.of_breaches(breaches, inputs) + problems_sheet.of_findings(
        tr("Reading"), inputs.readings
    )
    if lines:
        problems_sheet.show(book, heading, lines)
        found = trn(
            "The {sheet} sheet lists {count} rule that the previous plan would break, and {remarks} on how "
            "cells were read.",
            "The {sheet} sheet lists {count} rules that the previous plan would break, and {remarks} on how "
            "cells were read.",
            len(breaches),
            sheet=sheet_name(problems_sheet.SHEET),
            remarks=trn("{count} remark", "{count} remarks", len(inputs.readings)),
        )
        say(book.app, f"{heading}\n\n{found}")
    else:
        problems_sheet.withdraw(source)
        say(book.app, f"{heading} " + tr("There is nothing to mend."))
