"""Where the download is installed. Each version has a folder of its own, so none is ever half replaced."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from xl_annual.languages import tr

MODULE = "xl_annual.excel.install.bundled"


class SetupError(Exception):
    """Its text is for the user."""


def root() -> Path:
    return Path(os.environ["LOCALAPPDATA"]) / "Programs" / "xl-annual"


def is_from_download(python: Path) -> bool:
    return python.with_name("Contents.csv").is_file()


def new_home(version: str) -> Path:
    homes = (root() / (f"app-{version}" + f"-{number}" * (number > 1)) for number in count(1))
    return next(home for home in homes if not home.exists())


def remove_all_but(home: Path) -> None:
    """One that is in use cannot be renamed, so it stays whole until the next time."""
    for other in set(root().glob("app-*")) - {home}:
        with contextlib.suppress(OSError):
            shutil.rmtree(other.rename(other.with_name(f"{other.name}.old")), ignore_errors=True)


@contextlib.contextmanager
def alone() -> Iterator[None]:
    """Windows deletes the lock's file when its process ends, however that happens."""
    root().mkdir(parents=True, exist_ok=True)
    try:
        lock = os.open(root() / "setup.lock", os.O_CREAT | os.O_EXCL | getattr(os, "O_TEMPORARY", 0))
    except FileExistsError:
        raise SetupError(
            tr("xl-annual is being installed or removed in another window. Wait for that.")
        ) from None
    try:
        yield
    finally:
        os.close(lock)
        (root() / "setup.lock").unlink(missing_ok=True)
