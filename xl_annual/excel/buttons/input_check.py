"""Check inputs."""

from xl_annual.audit.previous_plan import previous_plan_breaches
from xl_annual.domain.words import counted
from xl_annual.excel.live import problems_sheet
from xl_annual.excel.live.connection import Book, say
from xl_annual.excel.live.source import LiveSource
from xl_annual.workbook.reading import read_source


def check(book: Book) -> None:
    """Problems that stop the reading are raised, and listed like those of any other button."""
    source = LiveSource(book)
    inputs = read_source(source, "check")
    problem, breaches = inputs.problem, previous_plan_breaches(inputs.problem)
    sizes = counted(len(problem.staff), "employee"), counted(len(problem.tasks), "task"), problem.weeks
    heading = "The inputs can be read: {}, {} and {} weeks.".format(*sizes)
    lines = problems_sheet.of_breaches(breaches, inputs) + problems_sheet.of_findings(
        "Reading", inputs.readings
    )
    if lines:
        problems_sheet.show(book, heading, lines)
        found = f"{counted(len(breaches), 'rule')} that the previous plan would break"
        remarks = f"{counted(len(inputs.readings), 'remark')} on how cells were read"
        say(book.app, f"{heading}\n\nThe {problems_sheet.SHEET} sheet lists {found}, and {remarks}.")
    else:
        problems_sheet.withdraw(source)
        say(book.app, f"{heading} There is nothing to mend.")
