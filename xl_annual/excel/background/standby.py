"""Lets a watcher or a worker stay for the next run, with what it has loaded and learnt.

It is called through files in the user's private folder: there is no port or pipe for anyone else to find.
A click loads this module before any other, so it must stay light.
"""

import contextlib
import json
import os
import sys
import time
import uuid
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal

import filelock
from filelock import FileLock, Timeout

from xl_annual.excel import folders
from xl_annual.excel.background import run_folder

IDLE_SECONDS = 30 * 60.0
POLL_SECONDS = 0.01
_ANSWER_SECONDS = 5.0  # its memory may have been paged out
_LOOK_SECONDS = 2.0

Role = Literal["watcher", "worker"]


class Post:
    """Made as the process starts, so that it knows which code that loaded."""

    def __init__(self, role: Role) -> None:
        self.role, self.version, self._notice = role, _version(), _read(_file(role, "leave"))
        self._lock = FileLock(_file(role, "post"), timeout=0.5)

    @contextlib.contextmanager
    def next_call(self, is_wanted: Callable[[], bool] = lambda: True) -> Iterator[Any]:
        """What was asked, with the role's lock held. With None the process must end, which frees the post."""
        try:
            self._lock.acquire()
        except Timeout:  # another has it
            yield None
            return
        with contextlib.ExitStack() as held:
            if (asked := self._wait(held, is_wanted)) is not None:
                self._lock.release()
            yield asked

    def _wait(self, held: contextlib.ExitStack, is_wanted: Callable[[], bool]) -> Any:
        call, taken = _file(self.role, f"{self.version}.call"), _file(self.role, "taken")
        ready, leave = _file(self.role, "ready"), _file(self.role, "leave")
        ready.write_text(self.version, encoding="ascii")
        began = looked = time.monotonic()
        while _read(leave) == self._notice and time.monotonic() < began + IDLE_SECONDS:
            if call.exists():
                try:
                    held.enter_context(run_folder.lock(self.role))
                    return json.loads(call.replace(taken).read_text(encoding="ascii"))
                except OSError:  # withdrawn
                    held.close()
            if time.monotonic() > looked + _LOOK_SECONDS:
                if not (ready.exists() and is_wanted()):
                    break
                looked = time.monotonic()
            time.sleep(POLL_SECONDS)
        return None


def is_waiting(role: Role) -> bool:
    return run_folder.is_held(FileLock(_file(role, "post")))


def call(role: Role, asked: object) -> bool:
    """True once one that was waiting has taken the call. It then holds its role's lock."""
    if not is_waiting(role):
        return False
    if _read(_file(role, "ready")) != (version := _version()):
        dismiss(role)
        return False
    scratch, file = _file(role, "part"), _file(role, f"{version}.call")
    scratch.write_text(json.dumps(asked), encoding="ascii")
    scratch.replace(file)
    _until(lambda: not file.exists() or not is_waiting(role))
    try:
        # A rename, as the other side's is, so that only one of the two can succeed.
        file.replace(scratch)
    except FileNotFoundError:
        return True
    return False


def dismiss(*roles: Role) -> None:
    """Waits for those that are idle to end. One that is at work ends after its run."""
    roles = roles or ("watcher", "worker")
    with contextlib.suppress(OSError):  # none can be waiting in a folder that cannot be used
        if not folders.runs().exists():
            return
        for role in roles:
            _file(role, "leave").write_text(uuid.uuid4().hex, encoding="ascii")
        _until(lambda: not any(map(is_waiting, roles)))


def hand_over(kind: str, book: str, hwnd: int | None, language: str) -> bool:
    """Has a waiting watcher read the cells and start the run. If it cannot, the click does, or says why."""
    with contextlib.suppress(OSError), run_folder.lock("click", 0):
        if not is_waiting("watcher") or run_folder.under_way() or run_folder.unreported():
            return False
        run = run_folder.Run.new()
        if call("watcher", [run.id, kind, book, hwnd, language]):
            # Excel waits meanwhile, as for any click, so the cells hold still.
            while not run.flagged("started") and run_folder.is_held(run_folder.lock("watcher")):
                time.sleep(POLL_SECONDS)
        if run.flagged("started"):
            return True
        run.discard()
    return False


def _until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _ANSWER_SECONDS
    while not condition() and time.monotonic() < deadline:
        time.sleep(POLL_SECONDS / 2)


def _version() -> str:
    """Changes with the Python, with any file of xl-annual, and when a library is installed or removed."""
    package, libraries = Path(folders.__file__).parents[1], Path(filelock.__file__).parents[1]
    marks = [sys.executable, sys.version, libraries.stat().st_mtime_ns, *sorted(_marks(str(package)))]
    return f"{zlib.crc32(ascii(marks).encode()):08x}"


def _marks(folder: str) -> Iterator[tuple[str, int, int]]:
    for entry in list(os.scandir(folder)):
        if not entry.is_dir():
            yield entry.path, entry.stat().st_size, entry.stat().st_mtime_ns
        elif entry.name != "__pycache__":
            yield from _marks(entry.path)


def _file(role: Role, ending: str) -> Path:
    return folders.runs() / f"{role}.{ending}"


def _read(file: Path) -> str:
    try:
        return file.read_text(encoding="ascii", errors="replace")
    except OSError:
        return ""
