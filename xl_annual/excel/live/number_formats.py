"""Number formats, between the user's language and the English that the reader knows.

Which of the two Excel's plain NumberFormat speaks depends on who calls it, so only the local one is used.
"""

import re
from dataclasses import dataclass
from importlib import import_module

from xl_annual.excel import folders
from xl_annual.excel.live.connection import App, Range, native

GENERAL = "General"

# By their names on Mac and their numbers on Windows.
_WORDS = {"year_code": 19, "month_code": 20, "day_code": 21, "hour_code": 22, "minute_code": 23,
          "second_code": 24, "general_format_name": 26}  # fmt: skip
_ENGLISH = ("y", "m", "d", "h", "m", "s", GENERAL)
_LITERAL = r'"[^"]*"|[\\_*].|\[(?!(?P<unit>[^\W\d])(?P=unit)*\])[^\]]*\]'  # but not [h], which counts hours


@dataclass(frozen=True)
class Dialect:
    words: tuple[str, ...]  # as `_WORDS`

    @classmethod
    def of(cls, app: App) -> "Dialect":
        if folders.system() == "mac":
            keywords = import_module("appscript").k
            return cls(tuple(str(app.api.get_international(data_type=getattr(keywords, w))) for w in _WORDS))
        settings = app.api.International
        return cls(tuple(str(settings[number - 1]) for number in _WORDS.values()))

    def format_of(self, cells: Range) -> str | None:
        """In English. None if the cells have several."""
        if (code := local_format(cells)) is None:
            return None
        english = dict(zip((word.lower() for word in self.words), _ENGLISH, strict=True))
        words = "|".join(map(re.escape, sorted(english, key=len, reverse=True)))
        return re.sub(f"{_LITERAL}|{words}", lambda at: english.get(at[0].lower(), at[0]), code, flags=re.I)

    def local(self, code: str) -> str:
        """`code` is General, or a date with or without hh:mm."""
        year, month, day, hour, minute, _, general = self.words
        own = {GENERAL: general, ":mm": f":{minute * 2}", "y": year, "m": month, "d": day, "h": hour}
        return re.sub("|".join(own), lambda at: own[at[0]], code)


def local_format(cells: Range) -> str | None:
    code = native(cells, "NumberFormatLocal", "number_format_local")
    return code if code and isinstance(code, str) else None


def set_format(cells: Range, local: str) -> None:
    if folders.system() == "mac":
        cells.api.number_format_local.set(local)
    else:
        cells.api.NumberFormatLocal = local
