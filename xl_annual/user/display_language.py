"""The language in which this user reads menus: Excel's, or else the system's.

The download's installer runs this before anything is unpacked, so it loads nothing but plain Python.
"""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from xl_annual.languages import ENGLISH, LANGUAGES
from xl_annual.user.registry import registry_value

OVERRIDE = "XL_ANNUAL_LANGUAGE"

_OFFICE = r"Microsoft\Office\16.0\Common\LanguageResources"
# By the low ten bits of a Windows language identifier. The others give the country.
_BY_NUMBER = {0x09: "en", 0x0C: "fr", 0x0A: "es", 0x07: "de"}
_OF_EXCEL = "Containers/com.microsoft.Excel/Data/Library/Preferences/com.microsoft.Excel.plist"
_OF_THE_MAC = "Preferences/.GlobalPreferences.plist"


def display_language(*, may_prompt: bool = False) -> str:
    """The first of the user's languages that the product speaks, or else English.

    A Mac may ask the user before it lets Excel's own settings be read, so that takes `may_prompt`.
    """
    return next((code for code in map(_code, _preferences(may_prompt)) if code in LANGUAGES), ENGLISH)


def _code(preference: object) -> str | None:
    """From a tag such as fr-CA or de_DE.UTF-8, or from a Windows identifier."""
    if isinstance(preference, int):
        return _BY_NUMBER.get(preference & 0x3FF)
    return re.split("[-_.@]", preference.strip().lower())[0] if isinstance(preference, str) else None


def _preferences(may_prompt: bool) -> Iterator[object]:
    yield os.environ.get(OVERRIDE)
    if sys.platform == "win32":
        yield from _of_office()
        yield _of_windows()
        return
    if sys.platform == "darwin":
        yield from _apple_languages(_OF_EXCEL) if may_prompt else ()
        yield from _apple_languages(_OF_THE_MAC)
    yield from _of_the_environment()


def _of_office() -> Iterator[object]:
    """A policy comes before the user's choice. Later builds keep a tag, and earlier ones a number."""
    for key in (rf"Software\Policies\{_OFFICE}", rf"Software\{_OFFICE}"):
        follows, tag, number = (
            registry_value("HKEY_CURRENT_USER", key, name)
            for name in ("FollowSystemUI", "UILanguageTag", "UILanguage")
        )
        if str(follows).lower() in ("on", "1"):
            return
        if tag or number:
            yield tag or number
            return


def _of_windows() -> object:
    with contextlib.suppress(ImportError, OSError):
        import ctypes

        return vars(ctypes)["windll"].kernel32.GetUserDefaultUILanguage()
    return None


def _apple_languages(file: str) -> list[object]:
    with contextlib.suppress(Exception):  # a damaged file fails in many ways
        import plistlib

        listed = plistlib.loads((Path.home() / "Library" / file).read_bytes())["AppleLanguages"]
        return listed if isinstance(listed, list) else [listed]
    return []


def _of_the_environment() -> list[str]:
    """As gettext has it: the first that is set decides."""
    values = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    return next(filter(None, values), "").split(":")
