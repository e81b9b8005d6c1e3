"""Where the add-in keeps things. None of these depends on where a workbook is, which may be a web address."""

import errno
import os
import sys
from pathlib import Path

import platformdirs

from xl_annual.languages import tr

ADDIN_FILE = "xl-annual.xlam"
REHEARSAL = "XL_ANNUAL_REHEARSAL"  # the variable that names a rehearsal's scratch folder


def system() -> str:
    return {"win32": "windows", "darwin": "mac"}.get(sys.platform, "other")


def startup_folder() -> Path | None:
    """The user's own folder from which Excel loads add-ins. None where there is no Excel."""
    if system() == "windows":
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        return roaming / "Microsoft" / "Excel" / "XLSTART"
    if system() == "mac":
        office = Path.home() / "Library" / "Group Containers" / "UBF8T346G9.Office"
        return _localized(_localized(office, "User Content"), "Startup") / "Excel"
    return None


def script_file() -> Path:
    """Excel for Mac runs scripts from this folder only."""
    return Path.home() / "Library" / "Application Scripts" / "com.microsoft.Excel" / "xl-annual.applescript"


def rehearsal() -> Path | None:
    """While `doctor --excel` runs, everything is kept here, away from the user's own runs and results."""
    return Path(folder) if (folder := os.environ.get(REHEARSAL)) else None


def documents() -> Path:
    return (rehearsal() or platformdirs.user_documents_path()) / "xl-annual"


def results() -> Path:
    return documents() / "Results"


def state() -> Path:
    """Runs and the log. They hold staff data, so this is in the user's own profile."""
    folder = (rehearsal() or platformdirs.user_data_path("xl-annual", appauthor=False)) / "excel"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    _make_private(folder)
    # Excel and the browser need the place where the files really are.
    return Path(os.path.realpath(folder))


def _make_private(folder: Path) -> None:
    """Jobs are pickles, so whoever could write here could run code as this user. Windows guards a profile."""
    if sys.platform != "win32":
        if (found := folder.stat()).st_uid == os.geteuid() and found.st_mode & 0o077:
            folder.chmod(0o700)
            found = folder.stat()
        if found.st_uid != os.geteuid() or found.st_mode & 0o022:
            raise PermissionError(errno.EACCES, tr("another user can write to it"), str(folder))


def is_out_of_sight(path: Path) -> bool:
    """What a Python from the Microsoft Store writes under AppData lands where no other program looks."""
    parts = [part.casefold() for part in Path(os.path.realpath(path)).parts]
    return "packages" in parts and parts[parts.index("packages") + 2 :][:1] == ["localcache"]


def runs() -> Path:
    return state() / "runs"


def log_file() -> Path:
    return state() / "xl-annual.log"


def _localized(parent: Path, name: str) -> Path:
    # Finder hides this ending, and some installations lack it.
    plain, usual = parent / name, parent / f"{name}.localized"
    return plain if plain.is_dir() and not usual.is_dir() else usual
