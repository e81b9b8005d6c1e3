"""Any text as VBA source in ASCII, which reads alike under every code page."""

import re
import unicodedata

from xl_annual.languages import language

_CODE = "\0"
_PLAIN_MARKS = str.maketrans({"œ": "oe", "ß": "ss", "–": "-", **dict.fromkeys("’‘«»„“”", "'")})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"})


def code(source: str) -> str:
    """For a place in a message, which VBA is to fill as it runs."""
    return f"{_CODE}{source}{_CODE}"


def expression(text: str) -> str:
    pieces = enumerate(text.split(_CODE))
    return " & ".join(term for n, piece in pieces for term in ([piece] if n % 2 else _terms(piece))) or '""'


def literal(text: str) -> str:
    """For an attribute, which takes no expression, and so no accent."""
    spelt = text.translate(_UMLAUTS) if language() == "de" else text
    bare = unicodedata.normalize("NFKD", spelt.translate(_PLAIN_MARKS))
    return _quoted(re.sub("[^ -~]", "", bare))


def constant(name: str, text: str) -> str:
    """A function that gives a text of any length, with a line for each piece."""
    body = "".join(f"    s = s & {term}\n" for term in _terms(text, "[ !#-~]{1,100}"))
    return f"\nPublic Function {name}() As String\n    Dim s As String\n{body}    {name} = s\nEnd Function\n"


def constants_in(module: str) -> list[str]:
    texts = []
    for body in re.findall(r"Public Function \w+\(\) As String(.*?)End Function", module, re.S):
        terms = re.findall(r's = s & (?:"(.*)"|ChrW\((\d+)\))', body)
        units = "".join(plain or chr(int(number)) for plain, number in terms)
        texts.append(units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass"))
    return texts


def _terms(text: str, plain: str = "[ -~]+") -> list[str]:
    raw = text.encode("utf-16-le", "surrogatepass")
    units = "".join(chr(int.from_bytes(raw[at : at + 2], "little")) for at in range(0, len(raw), 2))
    pieces = re.findall(f"({plain})|(.)", units, re.S)
    return [_quoted(run) if run else f"ChrW({ord(other)})" for run, other in pieces]


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
