"""What Install.cmd and Uninstall.cmd start. The exit status is 0, or 2 after a failure that was explained."""

import contextlib
import io
import sys
from functools import partial
from pathlib import Path

from xl_annual.excel.install.bundled import layout
from xl_annual.excel.install.bundled.layout import SetupError
from xl_annual.languages import speak, tr
from xl_annual.user.display_language import display_language


def main(step: str, *switches: str) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    silent, status = [switch.upper() for switch in switches] == ["/S"], 0
    try:
        if switches and not silent:
            raise SetupError(tr("The only switch is /S, which never waits for a key."))
        {"install": _install, "try": _try, "register": _register, "uninstall": _uninstall}[step]()
    except (SetupError, OSError) as error:
        print(error)
        status = 2
    if step in ("install", "uninstall") and not switches:
        with contextlib.suppress(EOFError):
            input(tr("Press Enter to close this window."))
    return status


def _install() -> None:
    from xl_annual.excel.install.bundled.unpacking import install

    install(Path(sys.executable).parents[1], partial(print, flush=True))


def _try() -> None:
    from xl_annual.excel.install.bundled.trial import try_out

    try_out()


def _register() -> None:
    from xl_annual.excel.background import standby
    from xl_annual.excel.install.bundled.registration import register
    from xl_annual.excel.install.doctor import policies

    standby.dismiss()  # or the old version's folder could not be removed
    register()
    for check in policies():
        if not check.ok:
            print(check)


def _uninstall() -> None:
    from xl_annual.excel.background.run_folder import under_way
    from xl_annual.excel.install import installer
    from xl_annual.excel.install.bundled.registration import unregister

    if under_way():
        raise SetupError(tr("A run is still under way. Wait for it to end, or click Cancel in Excel."))
    with layout.alone():
        try:
            installer.uninstall()
        except installer.InstallError as error:
            raise SetupError(str(error)) from error
        unregister()
    print(tr("xl-annual is removed. Your workbooks and results are where they were."))


if __name__ == "__main__":
    speak(display_language())
    sys.exit(main(*sys.argv[1:]))
