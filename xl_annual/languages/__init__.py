"""Every message to a user passes through here, whole, so that a catalogue can translate it.

A message is a literal with named places, such as {employee}. Its values are never searched for places.
"""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

CATALOGUES = Path(__file__).parent

# One for the process, not for a thread: a run's jobs must speak as the run does.
_catalogue = gettext.NullTranslations()


def tr(message: str, /, **values: object) -> str:
    text = _catalogue.gettext(message) if message else message  # "" would give the catalogue's header
    return text.format(**values) if values else text


def trn(one: str, many: str, count: float, /, **values: object) -> str:
    """`count` picks the form, and fills the place {count} unless `values` has it."""
    whole = int(count) if count == int(count) else 2
    shown = f"{count + 0:,.10g}"  # rounding up can give -0.0
    return _catalogue.ngettext(one, many, whole).format(**{"count": shown} | values)


def msgid(message: str) -> str:
    """Marks a constant for the catalogue. Whoever shows it passes it through `tr`."""
    return message


def catalogue_of(language: str) -> gettext.NullTranslations:
    """English stands in for a language that has none."""
    return gettext.translation("xl_annual", CATALOGUES, [language], fallback=True)


@contextmanager
def speaking(catalogue: gettext.NullTranslations) -> Iterator[None]:
    global _catalogue
    before, _catalogue = _catalogue, catalogue
    try:
        yield
    finally:
        _catalogue = before
