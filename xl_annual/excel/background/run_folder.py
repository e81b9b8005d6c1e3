"""A run's folder, through which a button, its watcher and its worker talk. One run goes on at a time.

The locks are the system's, so they end with the process that holds them, however it ends.
"""

import contextlib
import json
import pickle
import re
import shutil
import subprocess
import sys
import time
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from filelock import FileLock, Timeout

from xl_annual.excel import folders
from xl_annual.languages import tr

KEPT_RUNS = 20  # for Export results
KEPT_WHAT_IFS = 5  # counted apart, so that an afternoon of them loses no plan

Role = Literal["click", "watcher", "worker"]
Part = Literal["job", "ticket", "ending", "quote", "book", "filling", "replaced"]
Flag = Literal["started", "cancel", "abandon", "reported", "what-if"]


def lock(role: Role, timeout: float = 10) -> FileLock:
    return FileLock(folders.state() / f"{role}.lock", timeout=timeout)


def is_held(lock: FileLock) -> bool:
    try:
        with lock.acquire(timeout=0):
            return False
    except Timeout:
        return True


def under_way() -> bool:
    try:
        # A short wait, since another click may be asking the same.
        with lock("watcher", 0.2), lock("worker", 0.2):
            return False
    except Timeout:
        return True


@dataclass(frozen=True)
class Run:
    id: str

    @classmethod
    def new(cls) -> "Run":
        started = [run for run in _all() if run.flagged("started")]
        what_ifs = [run for run in started if run.flagged("what-if")]
        others = [run for run in started if run not in what_ifs]
        for old in set(_all()) - {*others[1 - KEPT_RUNS :], *what_ifs[1 - KEPT_WHAT_IFS :]}:
            old.discard()
        run = cls(f"{time.time_ns():020}-{uuid.uuid4().hex[:8]}")
        run.folder.mkdir(parents=True)
        return run

    @classmethod
    def latest(cls) -> "Run | None":
        return next(reversed(_all()), None)

    @classmethod
    def named(cls, id: object) -> "Run | None":
        """`id` may come from a workbook, so it can only pick one of this user's own runs."""
        return next((run for run in _all() if run.id == id), None)

    @classmethod
    def having(cls, name: Part) -> "list[Run]":
        """The latest first."""
        return [run for run in reversed(_all()) if run.has(name)]

    @property
    def folder(self) -> Path:
        return folders.runs() / self.id

    def raise_flag(self, flag: Flag) -> None:
        if not self.flagged(flag):
            (self.folder / flag).touch()

    def flagged(self, flag: Flag) -> bool:
        return (self.folder / flag).exists()

    def seconds_since(self, flag: Flag) -> float:
        return time.time() - (self.folder / flag).stat().st_mtime if self.flagged(flag) else 0.0

    def store(self, name: Part, value: object) -> None:
        scratch = self.folder / f"{name}.part"
        scratch.write_bytes(pickle.dumps(value))
        scratch.replace(self.folder / name)

    def has(self, name: Part) -> bool:
        return (self.folder / name).exists()

    def drop(self, name: Part) -> None:
        (self.folder / name).unlink(missing_ok=True)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def load(self, name: Part) -> Any:
        """None if it was never stored, or by a version whose classes differ."""
        with contextlib.suppress(OSError, pickle.UnpicklingError, AttributeError, ImportError, EOFError):
            return pickle.loads((self.folder / name).read_bytes())
        return None

    def note_progress(self, step: str, done: float) -> None:
        with contextlib.suppress(OSError):
            (self.folder / "progress").write_text(json.dumps([step, done]), encoding="utf-8")

    def progress(self) -> tuple[str, float] | None:
        """None also while it is being written."""
        with contextlib.suppress(OSError, ValueError):
            step, done = json.loads((self.folder / "progress").read_text(encoding="utf-8"))
            return step, done
        return None

    def start(self, role: Role) -> "subprocess.Popen[bytes]":
        return detach(f"xl_annual.excel.background.{role}", self.id)


def detach(module: str, *arguments: str) -> "subprocess.Popen[bytes]":
    """Starts a process that outlives its parent, in a folder of our own, with its output in the log."""
    flags = ["-E", "-P"] if sys.flags.ignore_environment else ["-P"]
    detached: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        # A hidden console, not none: otherwise each of the solver's processes would open a window.
        detached = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    with folders.log_file().open("ab") as log:
        return subprocess.Popen(
            [sys.executable, *flags, "-m", module, *arguments],
            cwd=folders.state(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            **detached,
        )


def unreported() -> Run | None:
    run = Run.latest()
    return run if run and run.flagged("started") and not run.flagged("reported") else None


def interrupted() -> str:
    """What to say of a run whose watcher died, or was lost in a shutdown. It is said once."""
    if (run := unreported()) is None or under_way():
        return ""
    run.raise_flag("reported")
    ending = run.load("ending")
    if ending is not None and ending.file:
        return tr(
            "The last run finished, but its result never reached Excel. It is saved as:\n{file}",
            file=ending.file,
        )
    return tr("The last run was interrupted, and left no result. Run it again if you still need it.")


def _all() -> list[Run]:
    with contextlib.suppress(FileNotFoundError):
        names = [path.name for path in folders.runs().iterdir()]
        return [Run(name) for name in sorted(names) if re.fullmatch(r"\d{20}-[0-9a-f]{8}", name)]
    return []
