"""The folder of notices: a workbook and a PDF for each employee, and one PDF to print them all."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path

from xl_annual.domain.outcome import Outcome
from xl_annual.domain.words import listed
from xl_annual.languages import sheet_name, tr, trn
from xl_annual.report import weeks
from xl_annual.workbook.drawing.notices.content import notices_of
from xl_annual.workbook.drawing.notices.sheet import write_sheet
from xl_annual.workbook.output import fresh_path, safe_names, write_whole

_NAMED = 10  # people, in a message


@dataclass(frozen=True)
class Handout:
    """Both lists are in the order of the staff."""

    sheets: Sequence[Path] = ()
    pdfs: Sequence[Path | None] = ()  # None where no font has a text of it
    to_print: Path | None = None
    warnings: list[str] = field(default_factory=list)


def write_notices(folder: Path, outcome: Outcome, issued: date | None = None) -> list[Path]:
    """One workbook for each employee, in the order of the staff. No file is written over."""
    weeks.plan_of(outcome)
    folder.mkdir(parents=True, exist_ok=True)
    stems = safe_names(employee.name for employee in outcome.year.problem.staff)
    return [
        write_whole(fresh_path(folder / f"{stem}.xlsx"), partial(write_sheet, notice))
        for stem, notice in zip(stems, notices_of(outcome, issued or date.today()), strict=True)
    ]


def hand_out(folder: Path, outcome: Outcome, issued: date | None = None) -> Handout:
    """The workbooks and the PDFs, issued today unless a day is given."""
    from xl_annual.workbook.drawing.notices.fonts import NoFontError
    from xl_annual.workbook.drawing.notices.pdf import pdf_of

    issued = issued or date.today()
    sheets = write_notices(folder, outcome, issued)
    pdfs: list[Path | None] = []
    made, unmade, lacking = [], [], []
    for sheet, notice in zip(sheets, notices_of(outcome, issued), strict=True):
        try:
            pdfs.append(_save(sheet.with_suffix(".pdf"), pdf_of([notice], notice.title)))
            made.append(notice)
        except NoFontError as error:
            pdfs.append(None)
            unmade.append(notice.name)
            lacking += error.characters
    title = tr("All notices, to print")
    stem = safe_names([*(sheet.stem for sheet in sheets), title])[-1]
    to_print = _save(folder / f"{stem}.pdf", pdf_of(made, title)) if made else None
    warnings = [_no_font(unmade, lacking)] if unmade else []
    if not outcome.year.problem.settings.employer:
        warnings.append(
            tr(
                "The notices name no employer. To add one, fill in Employer on {sheet} and make them again. "
                "An older workbook gets that setting from Upgrade.",
                sheet=sheet_name("Settings"),
            )
        )
    return Handout(sheets, pdfs, to_print, warnings)


def _save(path: Path, content: bytes) -> Path:
    def write(scratch: Path) -> None:
        scratch.write_bytes(content)

    return write_whole(fresh_path(path), write)


def _no_font(names: Sequence[str], characters: Sequence[str]) -> str:
    whom = list(names[:_NAMED])
    if others := len(names) - len(whom):
        whom.append(trn("{count} other", "{count} others", others))
    shown = [f"{c} (U+{ord(c):04X})" for c in dict.fromkeys(characters)]
    return tr(
        "No PDF was made for {names}, and the file to print leaves them out. This computer has no font "
        "that may go into a PDF for characters such as {characters}. Hand out the .xlsx notice instead, "
        "or install a font for that script and make the notices again.",
        names=listed(whom),
        characters=", ".join(shown[:3]),
    )
