"""Checks each link from a ribbon button to a saved result, and says how to mend a broken one."""

import contextlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import folders
from xl_annual.excel.addin import package, sources
from xl_annual.user.settings import cluster_address

_REINSTALL = "Close Excel and run 'xl-annual install'."
_REPAIR = f"Install xl-annual again in that Python. {_REINSTALL}"
# The recorded Python may hold another version of xl-annual, so the probe names a module that never moves.
_PROBE = """
import sys, highspy, pyomo.version, xlwings, xl_annual.excel.macro
if sys.platform in ("win32", "darwin") and xlwings.engines.active is None:
    sys.exit("xlwings lacks pywin32 (Windows) or appscript (Mac)")
print(xlwings.__version__)
"""
_BLOCKS_CHILDREN = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"  # Defender's rule against Office's child processes
_OFFICE = r"Microsoft\Office\16.0\Excel\Security"
_DEFENDER = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"


@dataclass(frozen=True)
class Check:
    name: str
    ok: bool
    detail: str
    remedy: str = ""  # empty when the check passed

    def __str__(self) -> str:
        return f"{'ok' if self.ok else 'FAILED'}: {self.name}. {self.detail} {self.remedy}".strip()


def doctor() -> list[Check]:
    """Links that depend on a broken one are left out."""
    return [*_chain(), *_security(), _writable("Results folder", folders.results()), _log(), _settings()]


def _check(name: str, ok: bool, good: str, bad: str, remedy: str) -> Check:
    return Check(name, True, good) if ok else Check(name, False, bad, remedy)


def _chain() -> Iterator[Check]:
    folder = folders.startup_folder()
    if folder is None:
        yield Check(
            "Excel", False, "The add-in needs Windows or Mac.", "Use the commands, which work anywhere."
        )
        return
    addin = folder / folders.ADDIN_FILE
    try:
        record = sources.Record.of(package.modules_in(addin)["Recorded"])
        current = package.is_current(addin, record)
    except ImportError as error:
        yield Check("Libraries", False, f"They do not load: {error}.", _REPAIR)
        return
    except Exception:  # a damaged file fails in many ways, all with one remedy
        yield Check("Add-in", False, f"{addin} is {'damaged' if addin.exists() else 'missing'}.", _REINSTALL)
        return
    yield _check("Add-in", current, f"{addin}", f"{addin} is from another version of xl-annual.", _REINSTALL)
    if folders.system() == "mac":
        yield _script(record)
    found = Path(record.python).is_file()
    yield _check("Python", found, record.python, f"{record.python} is no longer there.", _REINSTALL)
    if found:
        yield from _libraries(record)
    if folders.system() == "windows":
        yield _dll(record)


def _script(record: sources.Record) -> Check:
    script = folders.script_file()
    try:
        same = script.read_bytes() == sources.applescript(record.python).encode()
    except OSError:
        return Check("Launch script", False, f"{script} is missing.", _REINSTALL)
    return _check("Launch script", same, f"{script}", f"{script} does not match the add-in.", _REINSTALL)


def _libraries(record: sources.Record) -> Iterator[Check]:
    try:
        command = [record.python, "-E", "-P", "-c", _PROBE]
        probe = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
    except (OSError, subprocess.TimeoutExpired) as error:
        remedy = f"Ask IT to allow {record.python} to run."
        yield Check("Libraries", False, f"Python would not run: {error}.", remedy)
        return
    fault = "".join(probe.stderr.strip().splitlines()[-1:])
    yield _check("Libraries", probe.returncode == 0, "They load.", f"They do not load: {fault}.", _REPAIR)
    if probe.returncode == 0:
        version = probe.stdout.strip()
        mismatch = f"The add-in was made for xlwings {record.xlwings}, but Python has {version}."
        yield _check("xlwings", version == record.xlwings, version, mismatch, _REPAIR)


def _dll(record: sources.Record) -> Check:
    files = [Path(record.dll_folder) / f"xlwings{bits}-{record.xlwings}.dll" for bits in (64, 32)]
    missing = " and ".join(str(file) for file in files if not file.is_file())
    remedy = (
        f'Run: "{record.python}" -m pip install --force-reinstall xlwings=={record.xlwings}. {_REINSTALL}'
    )
    fault = f"Worksheet functions need {missing}. The buttons do not."
    return _check(
        "Worksheet functions", not missing, f"xlwings' DLLs are in {record.dll_folder}", fault, remedy
    )


def _security() -> Iterator[Check]:
    if folders.system() != "windows":
        return
    blocked = str(_registry("HKEY_LOCAL_MACHINE", _DEFENDER, _BLOCKS_CHILDREN)) == "1"
    yield _check(
        "Child processes",
        not blocked,
        "No Defender policy against them was found. Other security software cannot be seen from here.",
        "Microsoft Defender stops Office from starting other programs.",
        f"Ask IT to exclude {sys.executable} from rule {_BLOCKS_CHILDREN}. The commands work without Excel.",
    )
    refusals = [
        setting
        for setting in ("DisableAllAddins", "RequireAddinSig", r"Trusted Locations\AllLocationsDisabled")
        for root in (rf"Software\Policies\{_OFFICE}", rf"Software\{_OFFICE}")
        if _registry("HKEY_CURRENT_USER", *rf"{root}\{setting}".rsplit("\\", 1)) == 1
    ]
    yield _check(
        "Trust Center",
        not refusals,
        "No setting against add-ins was found.",
        f"Excel's settings may refuse the add-in: {', '.join(dict.fromkeys(refusals))}.",
        "Ask IT to trust the XLSTART folder, or to sign the add-in.",
    )


def _registry(hive: str, key: str, name: str) -> object:
    with contextlib.suppress(ImportError, OSError):
        registry = __import__("winreg")
        with registry.OpenKey(getattr(registry, hive), key) as opened:
            return registry.QueryValueEx(opened, name)[0]
    return None


def _writable(name: str, folder: Path) -> Check:
    try:
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        remedy = "Ask IT to let Python write there."
        return Check(name, False, f"{folder} cannot be written to ({error.strerror}).", remedy)
    return Check(name, True, f"{folder}")


def _log() -> Check:
    try:
        return _writable("Log folder", folders.state())
    except OSError as error:
        return Check(
            "Log folder", False, f"{error.filename} cannot be made.", "Ask IT to let Python write there."
        )


def _settings() -> Check:
    try:
        address = cluster_address()
    except XlAnnualError as error:
        return Check("Settings", False, "The settings cannot be used.", str(error))
    return Check(
        "Settings", True, f"Runs use the cluster at {address}" if address else "Runs use this computer."
    )
