"""Judges where output is to go before any time is spent on it."""

import os
import tempfile
from pathlib import Path

from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import tr
from xl_annual.workbook.output import fresh_path, refuse_input


def beside(source: Path, tag: str) -> Path:
    return fresh_path(source, tag, ".xlsx")


def check_workbook(path: Path, source: Path | None = None) -> None:
    """`source` is the input, which is never written over."""
    if source is not None:
        refuse_input(path, source)
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        raise refusal(tr("{path} is a folder.", path=path), tr("Give the name of a file."))
    if path.suffix.lower() != ".xlsx":
        raise refusal(
            tr("{path} does not end in .xlsx, so Excel would not open it.", path=path),
            tr("End the name in .xlsx."),
        )
    _check_writable(path.parent)
    try:
        path.stat()
    except FileNotFoundError:
        return
    except OSError as error:
        raise refusal(
            tr("{path} cannot be a file's name ({cause}).", path=path, cause=error.strerror),
            tr("Choose another."),
        ) from error
    if not os.access(path, os.W_OK):
        raise refusal(tr("{path} is read-only.", path=path), tr("Choose another name."))


def check_new(path: Path) -> None:
    check_workbook(path)
    if os.path.lexists(path):
        raise refusal(
            tr("{path} already exists, and is left as it is.", path=path), tr("Choose another name.")
        )


def check_folder(folder: Path) -> None:
    """The folder need not exist yet."""
    _check_writable(next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path)))


def refusal(message: str, remedy: str) -> InputError:
    return InputError([Finding(None, message, remedy)])


def _check_writable(folder: Path) -> None:
    try:
        # On Windows, os.access says yes to every folder.
        tempfile.TemporaryFile(dir=folder).close()
    except (FileNotFoundError, NotADirectoryError) as error:
        raise refusal(
            tr("There is no folder {folder}.", folder=folder), tr("Create it, or choose another.")
        ) from error
    except OSError as error:
        message = tr(
            "Nothing can be saved in {folder} ({cause}).", folder=folder.absolute(), cause=error.strerror
        )
        raise refusal(message, tr("Choose another folder for the output.")) from error
