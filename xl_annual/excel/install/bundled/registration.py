"""Makes the running version known to Windows: the list of apps, the Start menu and the command."""

import contextlib
import ctypes
import os
import shutil
import sys
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from xl_annual.excel.install.bundled import layout
from xl_annual.languages import msgid, tr
from xl_annual.user.registry import registry_value
from xl_annual.workbook.output import write_whole

APP_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xl-annual"

_SHORTCUT = msgid("Test xl-annual in Excel")
_HOME = Path(sys.executable).parent
# They name no folder above their own, since cmd would misread an accent in it.
_COMMAND = """@"%~dp0..\\{home}\\python.exe" -I -m xl_annual %*\n"""
# A script that is held open would keep its folder, so it moves out first.
_UNINSTALL = """\
@echo off
setlocal
set "root=%~dp0"
cd /d "%SystemRoot%"
"%root%{home}\\python.exe" -I -m {module} uninstall %*
if %errorlevel% neq 0 exit /b 2
set "spent=%root%..\\xl-annual-removed.cmd"
rmdir /s /q "%root%{home}" & move /y "%~f0" "%spent%" >nul & del "%spent%" & rmdir "%root%" 2>nul & exit 0
"""


def register() -> None:
    registry, root = import_module("winreg"), layout.root()
    _write(root / "bin" / "xl-annual.cmd", _COMMAND)
    _write(root / "Uninstall.cmd", _UNINSTALL)
    remove = f'"{os.environ["COMSPEC"]}" /d /s /c ""{root / "Uninstall.cmd"}"'
    _shortcut().unlink(missing_ok=True)  # the last version's, which may be in another language
    entry = {
        "DisplayName": "xl-annual",
        "DisplayVersion": metadata.version("xl-annual"),
        "InstallLocation": str(root),
        "UninstallString": f'{remove}"',
        "QuietUninstallString": f'{remove} /S"',
        "EstimatedSize": sum(entry.stat().st_size for entry in _HOME.rglob("*.*")) // 1024,
        "NoModify": 1,
        "NoRepair": 1,
        "Shortcut": tr(_SHORTCUT),
    }
    with registry.CreateKey(registry.HKEY_CURRENT_USER, APP_KEY) as key:
        for name, value in entry.items():
            registry.SetValueEx(
                key, name, 0, registry.REG_SZ if isinstance(value, str) else registry.REG_DWORD, value
            )
    _set_on_path(True)
    _add_shortcut()


def unregister() -> None:
    """The last folder and Uninstall.cmd are in use, so that script removes them."""
    registry = import_module("winreg")
    _shortcut().unlink(missing_ok=True)
    _set_on_path(False)
    shutil.rmtree(layout.root() / "bin", ignore_errors=True)
    layout.remove_all_but(_HOME)
    with contextlib.suppress(FileNotFoundError):
        registry.DeleteKey(registry.HKEY_CURRENT_USER, APP_KEY)


def _write(script: Path, text: str) -> None:
    script.parent.mkdir(exist_ok=True)

    def fill(path: Path) -> None:
        path.write_text(text.format(home=_HOME.name, module=layout.MODULE), encoding="ascii", newline="\r\n")

    write_whole(script, fill)


def _set_on_path(wanted: bool) -> None:
    """The user's other entries stay as they are spelled."""
    registry, ours = import_module("winreg"), str(layout.root() / "bin")
    with registry.CreateKey(registry.HKEY_CURRENT_USER, "Environment") as key:
        try:
            old, kind = registry.QueryValueEx(key, "Path")
        except FileNotFoundError:
            old, kind = "", registry.REG_EXPAND_SZ
        entries = old.split(";") if old else []
        others = [entry for entry in entries if entry.casefold() != ours.casefold()]
        if (others != entries) == wanted:
            return
        if new := ";".join([*others, ours] if wanted else others):
            registry.SetValueEx(key, "Path", 0, kind, new)
        else:
            registry.DeleteValue(key, "Path")
    every_window, setting_change, unless_hung = 0xFFFF, 0x1A, 0x2
    user32: Any = vars(ctypes)["windll"].user32
    user32.SendMessageTimeoutW(every_window, setting_change, 0, "Environment", unless_hung, 1000, None)


def _shortcut() -> Path:
    """By the name that was registered. Older versions registered none, and used the English."""
    menu = Path(os.environ["APPDATA"], "Microsoft", "Windows", "Start Menu", "Programs")
    return menu / f"{registry_value('HKEY_CURRENT_USER', APP_KEY, 'Shortcut') or _SHORTCUT}.lnk"


def _add_shortcut() -> None:
    """For when the tab does not appear, and Help with it."""
    com, shell = import_module("pythoncom"), import_module("win32com.shell.shell")
    link = com.CoCreateInstance(shell.CLSID_ShellLink, None, com.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.SetPath(sys.executable)
    link.SetArguments("-I -m xl_annual.excel.rehearsal")
    _shortcut().parent.mkdir(parents=True, exist_ok=True)
    link.QueryInterface(com.IID_IPersistFile).Save(str(_shortcut()), 0)
