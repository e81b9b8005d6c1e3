"""What surrounds every click: Excel is left as it was found, and a failure becomes a message."""

import contextlib
from collections.abc import Iterator

from xl_annual.domain.errors import InputError
from xl_annual.excel.background import run_folder
from xl_annual.excel.error_messages import explained, logger, start_log
from xl_annual.excel.live import problems_sheet
from xl_annual.excel.live.connection import Book, bring_up_to_date, restore, say
from xl_annual.languages import sheet_name, tr, trn

_SHOWN = 3  # problems in the message box itself


@contextlib.contextmanager
def reported(book: Book) -> Iterator[None]:
    start_log()
    app, message = None, ""
    try:
        app = book.app
        if not run_folder.under_way():
            restore(app)
            _mend_table(book)
        bring_up_to_date(app)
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


def _mend_table(book: Book) -> None:
    """After a run that could not: its watcher died, or Excel stayed busy."""
    for run in run_folder.Run.having("replaced"):
        from xl_annual.excel.background.filling import put_back

        try:
            if said := put_back(book, run):
                say(book.app, said)
        except Exception:
            logger.exception("The table could not be put back")


def _listed(book: Book, error: InputError) -> str:
    count = len(error.findings)
    heading = trn("{n} problem to mend.", "{n} problems to mend.", count, n=count)
    first = "\n\n".join(map(str, error.findings[:_SHOWN]))
    # With no cell at fault this may be any workbook, which should not gain a sheet.
    if count <= _SHOWN and not any(finding.place for finding in error.findings):
        return first
    try:
        problems_sheet.show(book, heading, problems_sheet.of_findings(tr("Problem"), error.findings))
    except Exception:
        logger.exception("The problems could not be listed: %s", error)
        where = tr("They could not be listed on a sheet; is the workbook protected?")
    else:
        where = tr("The {sheet} sheet has a link to each cell.", sheet=sheet_name(problems_sheet.SHEET))
    return f"{heading} {where}\n\n{first}"
