"""Which language is spoken now. A thread starts in English, so whoever starts one hands the language on."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

ENGLISH = "en"
# Each by its code, with the name that it gives itself.
LANGUAGES = {ENGLISH: "English", "fr": "Français", "es": "Español", "de": "Deutsch"}

_spoken = ContextVar("language", default=ENGLISH)


def language() -> str:
    return _spoken.get()


def speak(code: str) -> None:
    """From here to the end of the `speaking` block that is open, or else of the thread."""
    _spoken.set(code)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    before = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(before)
