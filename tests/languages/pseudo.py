"""A made-up language with no Latin letter, so that any English that is left stands out."""

import gettext
import re
import string
import zipfile
from html import unescape

from xl_annual.languages import messages, vocabulary
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results.layout import DEAL_GRIDS
from xl_annual.workbook.reading.directory import OURS

CODE = "es"  # the language whose place it takes. Its dates hold no English word.
_LETTERS = "абцдефгхижклмнопщрстувшчыз"
_CYRILLIC = str.maketrans(string.ascii_letters, _LETTERS + _LETTERS.upper())
_MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
_IN_ANY_LANGUAGE = {
    *OURS.values(),
    *(word for month in _MONTHS.split() for word in (month, month[:3])),
    *("sept", "de", "xl-annual", "h", "EUR", "xlsx", *names.LANGUAGE.choices),
}


def disguised(text):
    return "".join(
        part if part[:1] == "{" else part.translate(_CYRILLIC) for part in re.split(r"({.*?})", text)
    )


class Catalogue(gettext.NullTranslations):
    """It has the messages that the real one has, and no others."""

    def __init__(self, real):
        super().__init__()
        self.known = {key if isinstance(key, str) else key[0] for key in real._catalog}

    def gettext(self, message):
        return disguised(message) if message in self.known else message

    def pgettext(self, context, message):
        return disguised(message) if f"{context}\x04{message}" in self.known else message

    def ngettext(self, one, many, count):
        text = one if count == 1 else many
        return disguised(text) if one in self.known else text


def install(monkeypatch):
    catalogue_of, words_of = messages.catalogue_of, vocabulary.vocabulary
    catalogue = Catalogue(catalogue_of(CODE))
    words = {
        part: {english: said | {CODE: disguised(said[CODE])} for english, said in words_of(part).items()}
        for part in ("sheets", "terms")
    }
    monkeypatch.setattr(
        messages, "catalogue_of", lambda code: catalogue if code == CODE else catalogue_of(code)
    )
    monkeypatch.setattr(vocabulary, "vocabulary", words.__getitem__)


def english_in(texts, typed=()):
    """The texts that have a Latin word which the user did not type, and which is no name or address."""
    own = {word for text in typed for word in _words(str(text))} | _IN_ANY_LANGUAGE
    return sorted({text for text in texts if set(_words(text)) - own})


def _words(text):
    return re.findall(r"xl-annual|[A-Za-z]+", re.sub(r"\b[A-Z]{1,3}\d+\b", "", text))


def texts_in(path):
    """All that a reader can see: tabs, cells, messages of checks, charts, footers and words in formulas."""
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name).decode() for name in package.namelist() if name.endswith(".xml")}
    strings = [
        "".join(re.findall("<t[^>]*>([^<]*)", item))
        for item in re.findall("<si>(.*?)</si>", parts["xl/sharedStrings.xml"], re.S)
    ]
    titles = re.findall('<sheet name="([^"]*)"', parts["xl/workbook.xml"])
    found = {*re.findall("<dc:title>([^<]*)", parts["docProps/core.xml"])}
    found |= {text for name, xml in parts.items() if "/charts/" in name for text in _of_a_chart(xml)}
    found |= {
        text for code in re.findall('formatCode="([^"]*)"', parts["xl/styles.xml"]) for text in _quoted(code)
    }
    for number, title in enumerate(titles, 1):
        # The sheets that runs leave for later runs are hidden, and for no reader.
        if not title.startswith("xl-annual "):
            xml = parts[f"xl/worksheets/sheet{number}.xml"]
            if re.search(f"""name="{DEAL_GRIDS[0]}">'?{title}'?!""", parts["xl/workbook.xml"]):
                # The released grids are in its hidden rows, and keep the English that programs read in them.
                xml = re.sub('<row [^>]*hidden="1"[^>]*(?<!/)>.*?</row>', "", xml)
            found |= {title, *_of_a_sheet(xml, strings)}
    return set(map(unescape, found))


def _quoted(formula):
    return re.findall('"([^"]*)"', unescape(formula))


def _of_a_chart(xml):
    return re.findall("<a:t>([^<]*)", xml) + re.findall("<c:tx><c:v>([^<]*)", xml)


def _of_a_sheet(xml, strings):
    has_marks = bool(re.search('<col min="1" max="1"[^>]* hidden="1"', xml))  # letters that set the looks
    for column, index in re.findall(r'<c r="([A-Z]+)\d+"[^>]* t="s"><v>(\d+)', xml):
        if column != "A" or not has_marks:
            yield strings[int(index)]
    yield from re.findall(' (?:error|prompt)(?:Title)?="([^"]*)"', xml)
    for footer in re.findall("<odd(?:Footer|Header)>([^<]*)", xml):
        yield re.sub(r"&[A-Z]|&\d+", " ", unescape(footer))
    for formula in set(re.findall("<(?:f|formula1)>([^<]*)", xml)):
        yield from _quoted(formula)
