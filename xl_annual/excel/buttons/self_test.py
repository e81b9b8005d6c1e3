"""Test in Excel: starts the rehearsal, and answers it when it calls back through the add-in's macros."""

from pathlib import Path

from xl_annual.excel.background import run_folder
from xl_annual.excel.live.connection import Book, ask
from xl_annual.languages import language, tr


def start_or_answer(book: Book, rehearsals_folder: str) -> None:
    question = tr(
        "This starts a second Excel, and tries the buttons there on the made-up example. Your workbooks are "
        "not touched. It takes a few minutes: leave that Excel alone until a report opens. Start now?"
    )
    if rehearsals_folder:
        (Path(rehearsals_folder) / "answer").write_text(book.name, encoding="utf-8")
    elif ask(book.app, question):
        run_folder.detach("xl_annual.excel.rehearsal", language())
