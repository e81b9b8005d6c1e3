"""Writes files whole or not at all, and never over an input."""

import contextlib
import errno
import os
import re
import shutil
import tempfile
import unicodedata
import uuid
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from pathlib import Path

from xl_annual.domain.errors import Finding, InputError, XlAnnualError
from xl_annual.languages import tr

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\[\]]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]|history) *(\.|$)", re.I)
_NAME_LENGTH = 31  # Excel's limit for a sheet


class OutputError(XlAnnualError):
    """A file could not be saved. Whatever was there before is intact."""

    exit_status = 2


def write_whole(path: Path | str, write: Callable[[Path], None], *, rescue: bool = False) -> Path:
    """Has `write` fill a scratch file, which then takes the place of `path`. Returns where it was saved.

    With `rescue`, a file that cannot be saved there is saved under another name or in another folder,
    so `write` may be called more than once.
    """
    path = Path(path)
    try:
        return _write(path, write)
    except OSError as error:
        failure = error
    if rescue:
        for folder in _refuges(path):
            with contextlib.suppress(OSError):
                return _write(fresh_path(folder / path.name), write)
    unsaved = tr("{path} could not be saved.", path=path)
    raise OutputError(f"{unsaved} {_advice(path, failure)}") from failure


def fresh_path(path: Path | str, tag: str = "", suffix: str | None = None) -> Path:
    """A path beside `path` that is not in use: `year.xlsm`, "plan", ".xlsx" gives `year-plan.xlsx`.

    If that exists, the next is `year-plan-2.xlsx`.
    """
    path = Path(path)
    stem = f"{path.stem}-{tag}" if tag else path.stem
    ending = path.suffix if suffix is None else suffix
    paths = (path.with_name(f"{stem}{f'-{n}' if n > 1 else ''}{ending}") for n in count(1))
    return next(candidate for candidate in paths if not os.path.lexists(candidate))


def refuse_input(out: Path | str, input: Path | str) -> None:
    """Raises InputError if `out` is the input, under whatever spelling or link."""
    try:
        same = Path(out).samefile(input)
    except OSError:
        same = os.path.realpath(out) == os.path.realpath(input)
    if same:
        message = tr("{path} is the input workbook, which is never written over.", path=out)
        raise InputError([Finding(None, message, tr("Give the result another name."))])


def safe_names(names: Iterable[str]) -> list[str]:
    """For each name, a different one that is valid as a file's stem and as a sheet's name on any system."""
    taken: set[str] = set()
    copies: dict[str, int] = {}
    safe = []
    for name in names:
        base = _legal(name)
        candidate = _cut(base, _NAME_LENGTH)
        first = _folded(candidate)
        while _folded(candidate) in taken:
            copies[first] = copies.get(first, 1) + 1
            ending = f" ({copies[first]})"
            candidate = _cut(base, _NAME_LENGTH - len(ending)) + ending
        taken.add(_folded(candidate))
        safe.append(candidate)
    return safe


def _legal(name: str) -> str:
    visible = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", name))
    text = _cut(_FORBIDDEN.sub("_", " ".join(visible.split())).lstrip(" .'~-"), _NAME_LENGTH) or "unnamed"
    return f"_{text}" if _DEVICE.match(text) else text


def _cut(text: str, length: int) -> str:
    # Excel counts a character outside the basic plane as two.
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").rstrip(" .'")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name.upper()).casefold()


def _write(path: Path, write: Callable[[Path], None]) -> Path:
    target = Path(os.path.realpath(path))
    if target.exists():
        if not target.is_file():
            raise IsADirectoryError(errno.EISDIR, "Not a file")
        # Outside Windows a rename succeeds over a protected or an open file, so ask first.
        if not os.access(target, os.W_OK) or _is_open(target):
            raise PermissionError(errno.EACCES, "In use")
    scratch = target.with_name(f".xl-annual-{uuid.uuid4().hex[:12]}.part{target.suffix}")
    try:
        scratch.touch(exist_ok=False)
        _fill(scratch, write)
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()
    return path


def _fill(scratch: Path, write: Callable[[Path], None]) -> None:
    try:
        write(scratch)
    except Exception as error:
        # XlsxWriter wraps the system's error in one of its own.
        if error.args and isinstance(error.args[0], OSError):
            raise error.args[0] from None
        raise


def _is_open(path: Path) -> bool:
    """Windows refuses the rename itself, so there a lock file left by a crash need not stop us."""
    locks = (f"~${path.name}", f".~lock.{path.name}#")
    return os.name != "nt" and any(os.path.lexists(path.with_name(lock)) for lock in locks)


def _refuges(path: Path) -> Iterator[Path]:
    import platformdirs

    yield path.parent
    yield platformdirs.user_documents_path()
    with contextlib.suppress(RuntimeError):
        yield Path.home()
    with contextlib.suppress(OSError):
        # A folder of its own, because the shared one is open to other users and results hold pay.
        yield Path(tempfile.mkdtemp(prefix="xl-annual-"))


def _advice(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return tr("The disk is full. Free some space, or choose another drive.")
    if isinstance(error, IsADirectoryError):
        return tr("It is a folder or a device. Give the name of a file.")
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return tr("There is no folder {folder}. Create it, or choose another.", folder=path.parent)
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return tr(
            "It is open in another program, or it or its folder is read-only. Close it, or save elsewhere."
        )
    return tr("{cause}. Choose another name or folder.", cause=error.strerror or error)
