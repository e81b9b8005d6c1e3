"""Install, uninstall and doctor, on the folder layouts of Windows and Mac."""

import os
import re
import shlex
import sys
from pathlib import Path

import pytest

from tests.excel.vba import Host
from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import folders
from xl_annual.excel.addin import package, sources
from xl_annual.excel.background.run_folder import Run
from xl_annual.excel.install import doctor
from xl_annual.excel.install.installer import install, this_installation, uninstall
from xl_annual.user.settings import settings_path

REAL_PYTHON = sys.executable
VERSION = sources.xlwings_version()
OFFICE = "Library/Group Containers/UBF8T346G9.Office"
FILES = {
    "windows": ["AppData/Roaming/Microsoft/Excel/XLSTART/xl-annual.xlam"],
    "mac": [
        f"{OFFICE}/User Content.localized/Startup.localized/Excel/xl-annual.xlam",
        "Library/Application Scripts/com.microsoft.Excel/xl-annual.applescript",
    ],
}

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the made-up Python is a shell script")


def fake_python(path, body=f"echo {VERSION}"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n", encoding="utf-8")
    path.chmod(0o755)


@pytest.fixture(params=FILES)
def system(request, home, monkeypatch):
    python = home / "mes outils é" / "Scripts" / "python.exe"
    fake_python(python)
    for bits in (32, 64):
        (python.parents[1] / f"xlwings{bits}-{VERSION}.dll").touch()
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setattr(folders, "system", lambda: request.param)
    return request.param


windows_only = pytest.mark.parametrize("system", ["windows"], indirect=True)
mac_only = pytest.mark.parametrize("system", ["mac"], indirect=True)


def failed():
    checks = [check for check in doctor.doctor() if not check.ok]
    assert all(check.remedy for check in checks)
    return {check.name: str(check) for check in checks}


def test_install_doctor_and_uninstall(system, home):
    assert "missing" in failed()["Add-in"]
    before = {path for path in home.rglob("*") if path.is_file()}
    assert install() == install() == [home / name for name in FILES[system]]
    assert failed() == {}
    Run.new().raise_flag("started")
    assert uninstall() == [home / name for name in FILES[system]]
    assert {path for path in home.rglob("*") if path.is_file()} == before
    assert uninstall() == []


@windows_only
def test_the_ribbon_starts_the_python_that_installed_it(system):
    host = Host(install()[0])
    host.click("OnPlan")
    assert host.commands[0].startswith(f'"{sys.executable}" -E -P -m xl_annual.excel plan ')
    assert host.vba.run("DllFolder") == str(Path(sys.executable).parents[1])


@mac_only
def test_the_mac_script_holds_the_python_in_ascii_and_quotes_it(system):
    script = install()[1].read_text(encoding="ascii")
    pieces = re.findall(r'"([^"]*)"|\(character id (\d+)\)', re.search("set pythonPath to (.*)", script)[1])
    assert "".join(plain or chr(int(code)) for plain, code in pieces) == sys.executable
    for variable in ("pythonPath", "buttonName"):
        assert f"quoted form of {variable}" in script


@mac_only
def test_a_mac_whose_folders_lack_the_localized_ending(system, home):
    (home / OFFICE / "User Content" / "Startup").mkdir(parents=True)
    assert install()[0] == home / OFFICE / "User Content/Startup/Excel/xl-annual.xlam"


def test_to_writes_only_the_addin(system, home):
    before = set(home.rglob("*"))
    assert install(home / "for IT") == [home / "for IT" / "xl-annual.xlam"]
    assert set(home.rglob("*")) - before == {home / "for IT", home / "for IT" / "xl-annual.xlam"}


def test_without_excel_install_says_what_to_do(monkeypatch):
    monkeypatch.setattr(folders, "system", lambda: "other")
    with pytest.raises(XlAnnualError, match="--to"):
        install()
    assert "commands" in failed()["Excel"]


@windows_only
def test_a_python_from_the_store_is_refused_and_names_the_real_log(system, home, monkeypatch):
    install()
    private, real = home / "AppData/Local/Packages/Python.3.13_x/LocalCache", os.path.realpath

    def redirected(path, **options):
        """What it writes under AppData lands in a folder of its own, which only realpath gives away."""
        path = Path(real(path, **options))
        if path.is_relative_to(private) or "xl-annual" not in str(path.relative_to(home.parent)):
            return str(path)
        moved = private / path.relative_to(home)
        moved.parent.mkdir(parents=True, exist_ok=True)
        return str(moved)

    monkeypatch.setattr(
        os.path,
        "realpath",
        lambda path, **options: (redirected if home in Path(path).parents else real)(path, **options),
    )
    assert folders.log_file().is_relative_to(private)
    assert "Microsoft Store" in failed()["Add-in"]
    with pytest.raises(XlAnnualError, match="Microsoft Store"):
        install()
    assert not list(private.rglob("*.xlam"))


def test_a_folder_that_cannot_be_made_is_an_error(home):
    (home / "file").touch()
    with pytest.raises(XlAnnualError, match="could not be made"):
        install(home / "file" / "folder")


def test_doctor_sees_each_fault_of_python(system):
    install()
    python = Path(sys.executable)
    fake_python(python, "echo 0.30.0")
    assert "0.30.0" in failed()["xlwings"]
    fake_python(python, "echo \"No module named 'highspy'\" >&2; exit 1")
    assert "highspy" in failed()["Libraries"]
    python.chmod(0o644)
    assert "Ask IT" in failed()["Libraries"]
    python.unlink()
    assert list(failed()) == ["Python"]


@windows_only
def test_doctor_probes_a_real_python(system):
    fake_python(Path(sys.executable), f'exec {shlex.quote(REAL_PYTHON)} "$@"')
    install()
    assert failed() == {}


def test_doctor_sees_a_damaged_or_an_old_addin(system, monkeypatch):
    addin = install()[0]
    addin.write_bytes(addin.read_bytes()[:4000])
    assert "damaged" in failed()["Add-in"]
    with monkeypatch.context() as older:
        older.setattr(package, "ribbon", lambda: "<customUI/>")
        package.assemble(addin, this_installation())
    assert "another version" in failed()["Add-in"]


@mac_only
def test_doctor_sees_a_missing_script(system):
    install()[1].unlink()
    assert list(failed()) == ["Launch script"]


@windows_only
def test_doctor_sees_a_missing_dll_and_policies_against_the_addin(system, monkeypatch):
    install()
    next(Path(sys.executable).parents[1].glob("xlwings64*")).unlink()
    policies = {"RequireAddinSig": 1, "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "1"}
    monkeypatch.setattr(doctor, "registry_value", lambda hive, key, name: policies.get(name))
    assert list(failed()) == ["Worksheet functions", "Child processes", "Trust Center"]


@windows_only
def test_doctor_sends_nobody_to_pip_whose_python_came_with_the_download(system):
    install()
    next(Path(sys.executable).parents[1].glob("xlwings64*")).unlink()
    fake_python(Path(sys.executable), "exit 1")
    assert "pip" in failed()["Worksheet functions"]
    Path(sys.executable).with_name("Contents.csv").touch()
    assert ["double-click Install" in text and "pip" not in text for text in failed().values()] == [True] * 2


@windows_only
def test_doctor_sees_bad_settings_and_a_blocked_results_folder(system):
    install()
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text("cluster = 5")
    folders.documents().parent.mkdir()
    folders.documents().touch()
    assert list(failed()) == ["Results folder", "Settings"]
