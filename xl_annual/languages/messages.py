"""Every message to a user passes through here, whole, so that a catalogue can translate it.

A message is a literal with named places, such as {employee}. Its values are never searched for places.
"""

import gettext
import io
from functools import cache
from pathlib import Path

from xl_annual.languages.figures import number
from xl_annual.languages.spoken import ENGLISH, LANGUAGES, language
from xl_annual.languages.vocabulary import sheet_name, term

CATALOGUES = Path(__file__).parent

# What fills a place of one of these names is a word of the workbook, and is given as the workbook has it.
_WORDED = {"table": sheet_name} | dict.fromkeys(
    ("column", "setting", "lower", "upper", "threshold", "mark"), term
)


def tr(message: str, /, **values: object) -> str:
    # "" would give the catalogue's header.
    text = catalogue_of(language()).gettext(message) if message else message
    return _filled(text, values) if values else text


def tr_in(context: str, message: str, /) -> str:
    """For words that English uses twice, as "Plan" is both a thing and a button."""
    return catalogue_of(language()).pgettext(context, message)


def trn(one: str, many: str, count: float, /, **values: object) -> str:
    """`count` picks the form, and fills the place {count} unless `values` has it."""
    text = catalogue_of(language()).ngettext(one, many, 1 if _is_singular(count) else 2)
    return _filled(text, {"count": number(count + 0, ",.10g")} | values)  # rounding up can give -0.0


def wordings(message: str) -> tuple[str, ...]:
    """In every language, for a label that is read back. It loads every catalogue, so try English first."""
    return tuple(dict.fromkeys(catalogue_of(code).gettext(message) for code in LANGUAGES))


def msgid(message: str) -> str:
    """Marks a constant for the catalogue. Whoever shows it passes it through `tr`."""
    return message


@cache
def catalogue_of(code: str) -> gettext.NullTranslations:
    """Compiled as it is first needed, so that no compiled copy can go stale."""
    if code == ENGLISH:
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    with (CATALOGUES / f"{code}.po").open("rb") as source:
        write_mo(compiled := io.BytesIO(), read_po(source))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))


def _is_singular(count: float) -> bool:
    """gettext knows only whole numbers, and in French 1.5 is singular."""
    if language() == ENGLISH:
        return count == 1
    from babel import Locale

    return Locale.parse(language()).plural_form(int(count) if count % 1 == 0 else float(count)) == "one"


def _filled(text: str, values: dict[str, object]) -> str:
    for place in values.keys() & _WORDED.keys():
        values[place] = _WORDED[place](str(values[place]))
    if language() != ENGLISH:
        values |= {place: _Figure(value) for place, value in values.items() if isinstance(value, float)}
    return text.format(**values)


class _Figure(float):
    def __format__(self, spec: str) -> str:
        return number(float(self), spec)
