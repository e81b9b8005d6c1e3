"""The height of wrapped text, which breaks between words. Nothing here can measure a font."""

import textwrap
from functools import lru_cache

_LETTERS = 1.0  # of running text at 11 points, to a unit of a column's width, with some to spare


@lru_cache(maxsize=4096)
def lines_in(text: str, width: float, points: float = 11) -> int:
    letters = max(1, int(_LETTERS * width * 11 / points))
    return sum(max(1, len(textwrap.wrap(line, letters))) for line in text.split("\n"))


def height_of(text: str, width: float, points: float = 11) -> float:
    return lines_in(text, width, points) * points * 4 / 3 + 4
