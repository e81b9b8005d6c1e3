"""A workbook's languages: the one that it asks for, and the one that its sheets were drawn in."""

from xl_annual.languages import LANGUAGES
from xl_annual.workbook.reading.text import vocabulary, words

_NAMES = {
    "en": vocabulary("english, anglais, inglés, englisch"),
    "fr": vocabulary("french, français, francés, französisch"),
    "es": vocabulary("spanish, espagnol, español, castellano, spanisch"),
    "de": vocabulary("german, allemand, alemán, deutsch"),
}


def language_in(content: object) -> str | None:
    """From its code, with or without a country, or from its name."""
    if not isinstance(content, str):
        return None
    code, _, country = words(content).partition(" ")
    if code in LANGUAGES and len(country) in (0, 2):
        return code
    return next((code for code, names in _NAMES.items() if words(content) in names), None)
