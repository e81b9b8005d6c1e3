"""The words that a workbook holds and is read by: its sheets, headers, kinds and choices.

The code knows each by its English. They are apart from the catalogues because all are read in any language.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal

from xl_annual.languages.spoken import LANGUAGES, language

Part = Literal["sheets", "terms"]


def term(english: str, code: str | None = None) -> str:
    """A header, a kind or a choice. Any other text, such as a task's name, stays as it is."""
    return vocabulary("terms").get(english, {}).get(code or language(), english)


def sheet_name(english: str, code: str | None = None) -> str:
    """Of one of our sheets, or of the sheet of a table. Any other stays as it is."""
    return vocabulary("sheets").get(english, {}).get(code or language(), english)


def spellings(english: str, part: Part = "terms") -> tuple[str, ...]:
    """In every language, English first."""
    return tuple(dict.fromkeys((english, *vocabulary(part).get(english, {}).values())))


@cache
def vocabulary(part: Part) -> dict[str, dict[str, str]]:
    """Each word by its English, and then by language. English itself is left out."""
    words = {
        english: dict(zip(list(LANGUAGES)[1:], others, strict=True))
        for english, others in _file()[part].items()
    }
    if part == "sheets":
        words |= {table: words[str(sheet)] for table, sheet in _file()["tables"].items()}
    return words


@cache
def _file() -> dict[str, dict[str, list[str] | str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
