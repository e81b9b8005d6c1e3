"""The user's own settings. They live in the user's profile, so that no workbook can choose them."""

import tomllib
from pathlib import Path

import platformdirs

from xl_annual.domain.errors import Finding, InputError
from xl_annual.languages import tr

_EXAMPLE = 'cluster = "tcp://127.0.0.1:8786"'


def settings_path() -> Path:
    return platformdirs.user_config_path("xl-annual", appauthor=False) / "settings.toml"


def cluster_address() -> str | None:
    """The Dask scheduler that the settings file names, if any. A faulty file raises InputError."""
    path = settings_path()
    try:
        # Notepad may put a byte-order mark first.
        settings = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError) as error:
        raise _faulty(
            tr("The settings file {path} cannot be read ({cause}).", path=path, cause=error)
        ) from error
    if unknown := sorted(settings.keys() - {"cluster"}):
        raise _faulty(
            tr(
                "The settings file {path} has a setting that does not exist: {settings}.",
                path=path,
                settings=", ".join(unknown),
            )
        )
    address = settings.get("cluster", "")
    if not isinstance(address, str):
        raise _faulty(tr("The settings file {path} has a cluster address that is not text.", path=path))
    return address.strip() or None


def _faulty(message: str) -> InputError:
    remedy = tr("Delete the file, or make it one line of UTF-8 text such as: {example}", example=_EXAMPLE)
    return InputError([Finding(None, message, remedy)])
