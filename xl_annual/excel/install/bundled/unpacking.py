"""Unpacks a new version beside the old one and tries it. Only then is the add-in replaced, in one step."""

import csv
import hashlib
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from xl_annual.excel import folders
from xl_annual.excel.install.bundled import layout
from xl_annual.excel.install.bundled.layout import SetupError
from xl_annual.languages import tr


def install(download: Path, tell: Callable[[str], object]) -> None:
    startup = folders.startup_folder()
    assert startup is not None, "The download is for Windows."
    addin = startup / folders.ADDIN_FILE
    version = _checked_version(download)
    _make_sure_excel_is_closed(addin)
    with layout.alone():
        home = layout.new_home(version)
        try:
            tell(tr("Unpacking xl-annual {version} into {folder}.", version=version, folder=home))
            # Written afresh, no file has the mark of the web, for which Excel would block the add-in.
            with zipfile.ZipFile(download / "setup" / "program.zip") as program:
                program.extractall(home)
            tell(tr("Trying it out. This can take a minute or two."))
            _run(home, "try")
            _switch(home / folders.ADDIN_FILE, addin)
        except (OSError, SetupError) as error:
            shutil.rmtree(home, ignore_errors=True)
            failure = tr("xl-annual could not be installed. Any version that you had is still there.")
            raise SetupError(f"{error}\n{failure}") from error
        try:
            warnings = _run(home, "register")
        except (OSError, SetupError) as error:
            failure = tr("Excel has the new version, but Windows' list of apps does not. Run Install again.")
            raise SetupError(f"{error}\n{failure}") from error
        layout.remove_all_but(home)
    tell(warnings + tr("xl-annual is installed. Start Excel, and look for the tab Annual hours."))


def _checked_version(download: Path) -> str:
    try:
        with (download / "setup" / "program.zip").open("rb") as program:
            line = f"{hashlib.file_digest(program, 'sha256').hexdigest()}  setup/program.zip"
        if line in (download / "SHA256SUMS.txt").read_text(encoding="utf-8").splitlines():
            with (download / "Contents.csv").open(encoding="utf-8", newline="") as contents:
                return next(csv.DictReader(contents))["Version"]
    except FileNotFoundError:
        pass
    raise SetupError(tr("The download is damaged or incomplete. Download it again, and unzip all of it."))


def _make_sure_excel_is_closed(addin: Path) -> None:
    try:
        addin.open("rb+").close()
    except FileNotFoundError:
        pass
    except OSError:
        raise SetupError(tr("Close Excel, and run Install again. Nothing was changed.")) from None


def _run(home: Path, step: str) -> str:
    # Without -I it would heed what was set for another Python, such as not to keep what it compiles.
    command = [str(home / "python.exe"), "-I", "-X", "utf8", "-m", layout.MODULE, step]
    # Not a pipe, which any process that this one starts could hold open.
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        output.seek(0)
        said = output.read()
    if status:
        cause = "".join(said.strip().splitlines()[-1:]) or status
        raise SetupError(tr("The new version would not run: {cause}", cause=cause))
    return said


def _switch(new: Path, addin: Path) -> None:
    # Excel opens whatever is in its start-up folder, so the copy is made outside it.
    waiting = addin.parent.with_name(f"{addin.name}.part")
    addin.parent.mkdir(parents=True, exist_ok=True)
    try:
        waiting.write_bytes(new.read_bytes())
        _make_sure_excel_is_closed(addin)
        waiting.replace(addin)
    finally:
        waiting.unlink(missing_ok=True)
