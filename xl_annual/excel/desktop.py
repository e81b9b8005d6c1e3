"""Reaches the user without Excel, for when it is closed, busy or will not be controlled."""

import ctypes
import json
import logging
import os
import subprocess
import sys
import unicodedata
from pathlib import Path

from xl_annual.excel import folders
from xl_annual.languages import tr_in

TITLE = "xl-annual"
_YES = 6
_YES_NO, _WARNING, _ON_TOP = 0x4, 0x30, 0x11000

logger = logging.getLogger(__name__)


def alert(text: str, *, question: bool = False) -> bool:
    """Shows a message box. True if it was a question and the answer was yes."""
    logger.info("Message box: %s", text)
    if not folders.rehearsal():
        return _message_box(text, question)
    with (folders.state() / "messages").open("a", encoding="ascii") as kept:
        kept.write(json.dumps(text) + "\n")
    return question


def kept_messages() -> list[str]:
    """What a rehearsal's user would have been told so far."""
    file = folders.state() / "messages"
    lines = file.read_text(encoding="ascii").split("\n")[:-1] if file.exists() else []
    return [json.loads(line) for line in lines]


def show(path: Path) -> None:
    """Opens a folder or a file as a double click would."""
    logger.info("Opening %s", path)
    if not folders.rehearsal():
        _double_click(path)


def _message_box(text: str, question: bool) -> bool:
    if sys.platform == "win32":
        style = _WARNING | _ON_TOP | (_YES_NO if question else 0)
        return ctypes.windll.user32.MessageBoxW(None, text, TITLE, style) == _YES
    if sys.platform == "darwin":
        yes = tr_in("answer", "Yes")
        labels = [tr_in("answer", "No"), yes] if question else [tr_in("answer", "OK")]
        box = f'display alert "{TITLE}" message (item 1 of argv) buttons (rest of argv)'
        script = ["-e", "on run argv", "-e", "activate", "-e", f"button returned of ({box})", "-e", "end run"]
        command = ["/usr/bin/osascript", *script, "--", text, *labels]
        answer = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        return unicodedata.normalize("NFC", answer.stdout.strip()) == yes
    return False


def _double_click(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    elif sys.platform == "darwin":
        excel = ["-b", "com.microsoft.Excel"] if path.suffix == ".xlsx" else []
        subprocess.run(["/usr/bin/open", *excel, str(path)], check=True)
