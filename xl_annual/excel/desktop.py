"""Reaches the user without Excel, for when it is closed, busy or will not be controlled."""

import ctypes
import logging
import os
import subprocess
import sys
from pathlib import Path

TITLE = "xl-annual"
_YES = 6
_YES_NO, _WARNING, _ON_TOP = 0x4, 0x30, 0x11000

logger = logging.getLogger(__name__)


def alert(text: str, *, question: bool = False) -> bool:
    """Shows a message box. True if it was a question and the answer was yes."""
    logger.info("Message box: %s", text)
    if sys.platform == "win32":
        style = _WARNING | _ON_TOP | (_YES_NO if question else 0)
        return ctypes.windll.user32.MessageBoxW(None, text, TITLE, style) == _YES
    if sys.platform == "darwin":
        buttons = '{"No", "Yes"}' if question else '{"OK"}'
        dialog = f'button returned of (display alert "{TITLE}" message (item 1 of argv) buttons {buttons})'
        script = ["-e", "on run argv", "-e", "activate", "-e", dialog, "-e", "end run"]
        answer = subprocess.run(["/usr/bin/osascript", *script, "--", text], capture_output=True, text=True)
        return answer.stdout.strip() == "Yes"
    return False


def show(path: Path) -> None:
    """Opens a folder or a file as a double click would."""
    logger.info("Opening %s", path)
    if sys.platform == "win32":
        os.startfile(path)
    elif sys.platform == "darwin":
        excel = ["-b", "com.microsoft.Excel"] if path.suffix == ".xlsx" else []
        subprocess.run(["/usr/bin/open", *excel, str(path)], check=True)
