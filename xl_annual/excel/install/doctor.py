"""Checks each link from a ribbon button to a saved result, and says how to mend a broken one."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xl_annual.domain.errors import XlAnnualError
from xl_annual.domain.words import listed
from xl_annual.excel import folders
from xl_annual.excel.addin import package, sources
from xl_annual.excel.install.bundled.layout import is_from_download
from xl_annual.excel.install.installer import STORE_FAULT, STORE_REMEDY
from xl_annual.languages import msgid, tr
from xl_annual.user.registry import registry_value
from xl_annual.user.settings import cluster_address

_REINSTALL = msgid("Close Excel and run 'xl-annual install'.")
_REPAIR = msgid("Install xl-annual again in that Python. Close Excel and run 'xl-annual install'.")
_UNPACK = msgid("Close Excel, and double-click Install in the download again.")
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
    name: str  # in English, for programs that read the JSON
    ok: bool
    detail: str
    remedy: str = ""  # empty when the check passed

    def __str__(self) -> str:
        name = tr(self.name)
        verdict = tr("ok: {check}.", check=name) if self.ok else tr("FAILED: {check}.", check=name)
        return f"{verdict} {self.detail} {self.remedy}".strip()


def doctor() -> list[Check]:
    """Links that depend on a broken one are left out."""
    return [
        *_chain(),
        *policies(),
        _writable(msgid("Results folder"), folders.results()),
        _log(),
        _settings(),
    ]


def _check(name: str, ok: bool, good: str, bad: str, remedy: str) -> Check:
    return Check(name, True, good) if ok else Check(name, False, bad, remedy)


def _repair(python: str | None = None, by_hand: str | None = None) -> str:
    """The download's Python has no pip."""
    return tr(_UNPACK) if is_from_download(Path(python or sys.executable)) else by_hand or tr(_REPAIR)


def _chain() -> Iterator[Check]:
    folder = folders.startup_folder()
    if folder is None:
        yield Check(
            "Excel",
            False,
            tr("The add-in needs Windows or Mac."),
            tr("Use the commands, which work anywhere."),
        )
        return
    addin = folder / folders.ADDIN_FILE
    if folders.is_out_of_sight(addin):
        yield Check(msgid("Add-in"), False, tr(STORE_FAULT), tr(STORE_REMEDY))
        return
    try:
        record = sources.Record.of(package.modules_in(addin)["Recorded"])
        current = package.is_current(addin, record)
    except ImportError as error:
        yield Check(msgid("Libraries"), False, tr("They do not load: {cause}.", cause=error), _repair())
        return
    except Exception:  # a damaged file fails in many ways, all with one remedy
        fault = (
            tr("{file} is damaged.", file=addin) if addin.exists() else tr("{file} is missing.", file=addin)
        )
        yield Check(msgid("Add-in"), False, fault, tr(_REINSTALL))
        return
    yield _check(
        msgid("Add-in"),
        current,
        f"{addin}",
        tr("{file} is from another version of xl-annual.", file=addin),
        tr(_REINSTALL),
    )
    if folders.system() == "mac":
        yield _script(record)
    found = Path(record.python).is_file()
    yield _check(
        "Python",
        found,
        record.python,
        tr("{python} is no longer there.", python=record.python),
        tr(_REINSTALL),
    )
    if found:
        yield from _libraries(record)
    if folders.system() == "windows":
        yield _dll(record)


def _script(record: sources.Record) -> Check:
    script = folders.script_file()
    try:
        same = script.read_bytes() == sources.applescript(record.python).encode()
    except OSError:
        return Check(msgid("Launch script"), False, tr("{file} is missing.", file=script), tr(_REINSTALL))
    return _check(
        msgid("Launch script"),
        same,
        f"{script}",
        tr("{file} does not match the add-in.", file=script),
        tr(_REINSTALL),
    )


def _libraries(record: sources.Record) -> Iterator[Check]:
    try:
        command = [record.python, "-E", "-P", "-c", _PROBE]
        probe = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
    except (OSError, subprocess.TimeoutExpired) as error:
        remedy = tr("Ask IT to allow {python} to run.", python=record.python)
        yield Check(msgid("Libraries"), False, tr("Python would not run: {cause}.", cause=error), remedy)
        return
    fault = "".join(probe.stderr.strip().splitlines()[-1:])
    yield _check(
        msgid("Libraries"),
        probe.returncode == 0,
        tr("They load."),
        tr("They do not load: {cause}.", cause=fault),
        _repair(record.python),
    )
    if probe.returncode == 0:
        version = probe.stdout.strip()
        mismatch = tr(
            "The add-in was made for xlwings {expected}, but Python has {version}.",
            expected=record.xlwings,
            version=version,
        )
        yield _check("xlwings", version == record.xlwings, version, mismatch, _repair(record.python))


def _dll(record: sources.Record) -> Check:
    files = [Path(record.dll_folder) / f"xlwings{bits}-{record.xlwings}.dll" for bits in (64, 32)]
    missing = listed([str(file) for file in files if not file.is_file()])
    command = f'"{record.python}" -m pip install --force-reinstall xlwings=={record.xlwings}'
    remedy = _repair(record.python, tr("Run: {command}.", command=command) + f" {tr(_REINSTALL)}")
    fault = tr("Worksheet functions need {files}. The buttons do not.", files=missing)
    return _check(
        msgid("Worksheet functions"),
        not missing,
        tr("xlwings' DLLs are in {folder}", folder=record.dll_folder),
        fault,
        remedy,
    )


def policies() -> Iterator[Check]:
    if folders.system() != "windows":
        return
    blocked = str(registry_value("HKEY_LOCAL_MACHINE", _DEFENDER, _BLOCKS_CHILDREN)) == "1"
    yield _check(
        msgid("Child processes"),
        not blocked,
        tr("No Defender policy against them was found. Other security software cannot be seen from here."),
        tr("Microsoft Defender stops Office from starting other programs."),
        tr(
            "Ask IT to exclude {python} from rule {rule}. The commands work without Excel.",
            python=sys.executable,
            rule=_BLOCKS_CHILDREN,
        ),
    )
    refusals = [
        setting
        for setting in ("DisableAllAddins", "RequireAddinSig", r"Trusted Locations\AllLocationsDisabled")
        for root in (rf"Software\Policies\{_OFFICE}", rf"Software\{_OFFICE}")
        if registry_value("HKEY_CURRENT_USER", *rf"{root}\{setting}".rsplit("\\", 1)) == 1
    ]
    yield _check(
        msgid("Trust Center"),
        not refusals,
        tr("No setting against add-ins was found."),
        tr(
            "Excel's settings may refuse the add-in: {settings}.", settings=", ".join(dict.fromkeys(refusals))
        ),
        tr("Ask IT to trust the XLSTART folder, or to sign the add-in."),
    )


def _writable(name: str, folder: Path) -> Check:
    try:
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        remedy = tr("Ask IT to let Python write there.")
        return Check(
            name,
            False,
            tr("{folder} cannot be written to ({cause}).", folder=folder, cause=error.strerror),
            remedy,
        )
    return Check(name, True, f"{folder}")


def _log() -> Check:
    try:
        return _writable(msgid("Log folder"), folders.state())
    except OSError as error:
        return Check(
            msgid("Log folder"),
            False,
            tr("{file} cannot be made.", file=error.filename),
            tr("Ask IT to let Python write there."),
        )


def _settings() -> Check:
    try:
        address = cluster_address()
    except XlAnnualError as error:
        return Check(msgid("Settings"), False, tr("The settings cannot be used."), str(error))
    return Check(
        msgid("Settings"),
        True,
        tr("Runs use the cluster at {address}", address=address)
        if address
        else tr("Runs use this computer."),
    )
