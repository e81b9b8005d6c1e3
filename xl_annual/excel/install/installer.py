"""Puts the add-in where Excel loads it, and takes it away again. Needs no administrator and no Excel."""

import shutil
import site
import sys
from pathlib import Path

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import folders
from xl_annual.excel.addin import package, sources
from xl_annual.excel.background import standby
from xl_annual.languages import ENGLISH, LANGUAGES, msgid, tr
from xl_annual.user.display_language import display_language
from xl_annual.workbook.output import write_whole

STORE_FAULT = msgid("This Python is from the Microsoft Store, and Excel cannot see the files that it writes.")
STORE_REMEDY = msgid("Use the download for Windows, which has its own Python, or a Python from python.org.")


class InstallError(XlAnnualError):
    exit_status = 2


def install(to: Path | str | None = None, language: str | None = None) -> list[Path]:
    """Returns the files written, the .xlam first. With `to`, it only writes the .xlam into that folder.

    The add-in is in `language`, or else in Excel's or the system's.
    """
    if language is not None and language not in LANGUAGES:
        raise InstallError(
            tr(
                'There is no language "{language}". Choose from: {choices}.',
                language=language,
                choices=", ".join(LANGUAGES),
            )
        )
    folder = folders.startup_folder() if to is None else Path(to)
    if folder is None:
        raise InstallError(
            tr(
                "Excel add-ins run on Windows and Mac only. To write the add-in's file anyway, use --to "
                "FOLDER."
            )
        )
    record = this_installation(language or display_language(may_prompt=True))
    _make(folder)
    if to is None:
        standby.dismiss()
    written = [write_whole(folder / folders.ADDIN_FILE, lambda path: package.assemble(path, record))]
    if folders.is_out_of_sight(written[0]):
        written[0].resolve().unlink()
        raise InstallError(f"{tr(STORE_FAULT)} {tr(STORE_REMEDY)}")
    if to is None and folders.system() == "mac":

        def write_script(path: Path) -> None:
            path.write_text(sources.applescript(record.python), encoding="ascii")

        _make(folders.script_file().parent)
        written.append(write_whole(folders.script_file(), write_script))
    return written


def uninstall() -> list[Path]:
    """Returns the files removed. Workbooks, results and the log stay."""
    folder = folders.startup_folder()
    files = [folder / folders.ADDIN_FILE, folders.script_file()] if folder else []
    present = [file for file in files if file.exists()]
    for file in present:
        try:
            file.unlink()
        except OSError as error:
            raise InstallError(
                tr("{file} could not be removed. Close Excel and try again.", file=file)
            ) from error
    standby.dismiss()
    # The add-in's own copies of recent runs hold staff data, and are of no use without it.
    shutil.rmtree(folders.runs(), ignore_errors=True)
    return present


def this_installation(language: str = ENGLISH) -> sources.Record:
    # Not resolved: a virtual environment's Python is a link to one that lacks our packages.
    python, version = Path(sys.executable), sources.xlwings_version()
    dll = f"xlwings64-{version}.dll"
    homes = (python.parent, python.parent.parent, Path(sys.prefix), Path(site.getuserbase()))
    return sources.Record(
        str(python), str(next((h for h in homes if (h / dll).exists()), sys.prefix)), version, language
    )


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InstallError(
            tr(
                "The folder {folder} could not be made ({cause}). Check that you may write there.",
                folder=folder,
                cause=error.strerror,
            )
        ) from error
