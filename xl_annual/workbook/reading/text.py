"""Tidies names, and matches them across tables."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

from xl_annual.domain.errors import Place
from xl_annual.languages import tr
from xl_annual.workbook.reading.log import Log, shown

_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ud800-\udfff]"
)
_ALIKE = str.maketrans("’‘ʼ`‐‑‒–—−", "''''------", "\u200c\u200d")
_STAFF_NUMBER = re.compile(r"0*([0-9]{1,30})(?:\.0+)?")
_COMPARISONS = 60_000  # near misses are searched for pair by pair, so a large staff needs a cap


def tidy(text: str) -> str:
    """The text as it is kept and shown: composed accents, single spaces, nothing invisible."""
    return " ".join(unicodedata.normalize("NFC", _UNSEEN.sub("", text)).split())


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Equal for two spellings of one name. Accents count: Rene and René may be two people."""
    folded = unicodedata.normalize("NFKC", tidy(text).translate(_ALIKE)).casefold()
    return unicodedata.normalize("NFC", folded.replace("i\u0307", "i"))


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words without accents or punctuation, for matching our own vocabulary."""
    bare = "".join(c for c in unicodedata.normalize("NFD", key(text)) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


@lru_cache(maxsize=4096)
def letters(text: str) -> str:
    return words(text).replace(" ", "")


def vocabulary(text: str) -> frozenset[str]:
    """The comma-separated terms of `text`, as `words` gives them."""
    return frozenset(words(term) for term in text.split(","))


def nearest(text: str, choices: Iterable[str], cutoff: float = 0.75) -> str | None:
    spelled = {letters(choice): choice for choice in choices}
    match = get_close_matches(letters(text)[:100], spelled, 1, cutoff)
    return spelled[match[0]] if match else None


def capitalised(phrase: str) -> str:
    """For the start of a sentence. `str.capitalize` would lower the rest."""
    return phrase[:1].upper() + phrase[1:]


def did_you_mean(match: str | None) -> str:
    return tr("Did you mean {meant}?", meant=shown(match)) + " " if match else ""


def is_dash(content: object) -> bool:
    return isinstance(content, str) and set(key(content)) == {"-"}


class Roll:
    """The names of one table, in order, to which other tables refer."""

    def __init__(self, table: str) -> None:
        self.table = table
        self.names: list[str] = []
        self.complete = True  # if not, a name that is missing here may only have been unreadable
        self._index: dict[str, int] = {}
        self._by_number: dict[str, list[int]] = {}
        self._numeric: set[int] = set()
        self._by_words: dict[str, str] = {}
        self._comparisons = 0

    def add(self, name: str, content: object) -> int:
        """The name's position, which is an earlier one if it is already there."""
        position = self._index.setdefault(key(name), len(self.names))
        if position == len(self.names):
            self.names.append(name)
            if number := _STAFF_NUMBER.fullmatch(name):
                self._by_number.setdefault(number[1], []).append(position)
                if not isinstance(content, str):
                    self._numeric.add(position)
        return position

    def find(self, name: str, content: object) -> int | None:
        position = self._index.get(key(name))
        if position is None and (number := _STAFF_NUMBER.fullmatch(name)):
            # A number cell has lost its leading zeros. Two texts that differ in them are two names.
            alike = self._by_number.get(number[1], [])
            if len(alike) == 1 and (not isinstance(content, str) or alike[0] in self._numeric or "." in name):
                return alike[0]
        return position

    def refer(self, name: str, content: object, place: Place, log: Log) -> int | None:
        """Finds a name, and reports one that is spelled otherwise or is not there."""
        position = self.find(name, content)
        if position is not None:
            if self.names[position] != name:
                log.read_as(place, content, shown(self.names[position]), sort="spelling")
        elif self.complete:
            remedy = did_you_mean(self.near(name)) + tr(
                "Correct the name, or add it to {table}.", table=self.table
            )
            log.error(place, tr("{name} is not in {table}.", name=shown(name), table=self.table), remedy)
        return position

    def near(self, name: str) -> str | None:
        if not self._by_words:
            self._by_words = {any_order(known): known for known in self.names}
        match = self._by_words.get(any_order(name))
        if match is None and self._comparisons < _COMPARISONS:
            self._comparisons += len(self.names)
            close = get_close_matches(any_order(name)[:100], self._by_words, 1, 0.7)
            return self._by_words[close[0]] if close else None
        return match


def any_order(name: str) -> str:
    return " ".join(sorted(words(name).split())) or name
