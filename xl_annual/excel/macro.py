"""Replanning from a macro of your own, through xlwings' add-in:

RunPython "from xl_annual.excel.macro import replan; replan()"
"""

import xlwings as xw

from xl_annual.domain.control import Control
from xl_annual.excel.background.delivery import deliver, undelivered
from xl_annual.excel.background.launch import prepare
from xl_annual.excel.buttons.click_guard import reported
from xl_annual.excel.jobs import carry_out
from xl_annual.excel.live.connection import say
from xl_annual.languages import speaking
from xl_annual.user.display_language import display_language


def replan() -> None:
    """Reads the calling workbook, replans, and writes the results back. Excel waits until it is done."""
    book = xw.Book.caller()
    with speaking(display_language()), reported(book):
        job, ticket = prepare(book, "replan")
        ending = carry_out(job, Control(cluster=job.cluster))
        try:
            message = deliver(book, ticket, job.inputs, ending)
        except Exception as error:
            message = undelivered(ending, job.inputs, error)
        if message:
            say(book.app, message)
