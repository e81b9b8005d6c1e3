"""Cuts a line into runs, each of one font, one script and one direction, which are shaped whole."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from fontTools.unicodedata import script
from fpdf.bidi import BidiParagraph

from xl_annual.workbook.drawing.notices.fonts import Font, is_invisible

_OF_ANY_SCRIPT = ("Zyyy", "Zinh")  # spaces, figures and punctuation; accents and joiners


class Run(NamedTuple):
    text: str
    font: Font
    right_to_left: bool


def runs_of(line: str, fonts: Sequence[Font]) -> Iterator[Run]:
    """From left to right. Between them, `fonts` have every character."""
    font, writing, kinds = fonts[0], "", []
    for character in line:
        is_shared = (own := script(character)) in _OF_ANY_SCRIPT
        writing = writing if is_shared else own
        if not (is_invisible(character) or (is_shared and font.draws(character))):
            font = next(each for each in fonts if each.draws(character))
        kinds.append((font, writing))
    seen = BidiParagraph(line).get_reordered_characters()
    # Joiners are given no place of their own, and go with the character before them.
    ends = dict(pairwise([*sorted(character.character_index for character in seen), len(line)]))
    for ((font, _), level), run in groupby(seen, lambda c: (kinds[c.character_index], c.embedding_level)):
        places = [character.character_index for character in run]
        yield Run(line[min(places) : ends[max(places)]], font, level % 2 == 1)
