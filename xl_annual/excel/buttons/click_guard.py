"""What surrounds every click: Excel is left as it was found, and a failure becomes a message."""

import contextlib
from collections.abc import Iterator

from xl_annual.domain.errors import InputError
from xl_annual.excel.background import run_folder
from xl_annual.excel.error_messages import explained, log, start_log
from xl_annual.excel.live import problems_sheet
from xl_annual.excel.live.connection import Book, restore, say

_SHOWN = 3  # problems in the message box itself


@contextlib.contextmanager
def reported(book: Book) -> Iterator[None]:
    start_log()
    app, message = None, ""
    try:
        app = book.app
        if not run_folder.under_way():
            restore(app)
        if app.calculation == "manual":
            app.calculate()
        yield
    except InputError as error:
        message = _listed(book, error)
    except Exception as error:
        message = explained(error)
    with contextlib.suppress(Exception):
        if app is not None and not run_folder.under_way():
            app.status_bar = False
    if message:
        say(app, message, failure=True)


def _listed(book: Book, error: InputError) -> str:
    count = len(error.findings)
    heading = f"{count} problem{'s' if count > 1 else ''} to mend."
    first = "\n\n".join(map(str, error.findings[:_SHOWN]))
    # With no cell at fault this may be any workbook, which should not gain a sheet.
    if count <= _SHOWN and not any(finding.place for finding in error.findings):
        return first
    try:
        problems_sheet.show(book, heading, problems_sheet.of_findings("Problem", error.findings))
    except Exception:
        log.exception("The problems could not be listed: %s", error)
        return f"{heading} They could not be listed on a sheet; is the workbook protected?\n\n{first}"
    return f"{heading} The {problems_sheet.SHEET} sheet has a link to each cell.\n\n{first}"
