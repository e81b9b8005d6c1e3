"""A PDF that sets any text: in Helvetica, which every reader has, or else in fonts of this computer.

Lengths are in millimetres from the top left corner, and sizes in points.
"""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from fpdf import FPDF
from fpdf.line_break import Fragment

from xl_annual.workbook.drawing.notices.fonts import Font, NoFontError, fonts_for, is_invisible
from xl_annual.workbook.drawing.notices.runs import runs_of

POINT = 25.4 / 72

_BUILT_IN, _ITS_CHARACTERS = "helvetica", "cp1252"
_STAND_INS = str.maketrans({"−": "–", "\u202f": "\u00a0", "\u2011": "-", "\u2010": "-"})


class Style(NamedTuple):
    size: float
    bold: bool = False  # only in Helvetica
    colour: str = "#000000"


class _Pdf(FPDF):
    def _parse_chars(self, text: str, markdown: bool, **_: object) -> Iterator[Fragment]:
        """fpdf2 would cut a word at each accent or joiner, and so part letters that must join."""
        yield Fragment(text, self._get_current_graphics_state(), self.k)


class Document:
    def __init__(self, texts: Iterable[str], scratch: Path) -> None:
        """`texts` are all that may need a font. Raises NoFontError."""
        self.pdf = pdf = _Pdf(format="A4")
        pdf.core_fonts_encoding, pdf.c_margin = _ITS_CHARACTERS, 0
        pdf.set_auto_page_break(False)
        pdf.alias_nb_pages("")  # a name may hold anything
        self._fonts = {text: fonts_for(_plain(text)[0]) for text in texts if not _plain(text)[1]}
        needs: dict[Font, set[str]] = {}
        for text, fonts in self._fonts.items():
            for font in fonts:
                needs.setdefault(font, set()).update(
                    c for c in _plain(text)[0] if is_invisible(c) or font.draws(c)
                )
        self._families = {font: f"font{number}" for number, font in enumerate(needs)}
        for font, family in self._families.items():
            try:
                path, index = font.cut_to(needs[font], scratch / f"{family}.otf")
                pdf.add_font(family, fname=path, collection_font_number=index)
            except OSError:
                raise
            except Exception as error:  # a damaged font can fail in any way
                raise NoFontError(needs[font]) from error
        self._ink = ""
        self._pen: tuple[Any, ...] = ()

    def width(self, text: str, style: Style, whole: str = "") -> float:
        """`whole` is the text that this is a line of."""
        plain, is_built_in = _plain(text)
        if is_built_in:
            return _built_in_width(plain, style.bold) * style.size
        return sum(map(self.pdf.get_string_width, self._runs(plain, whole or text, style)))

    def lines(self, text: str, style: Style, width: float) -> list[str]:
        """Broken between words. A word that is too long is left whole, for `write` to shrink."""
        lines: list[str] = []
        for word in filter(None, _plain(text)[0].split(" ")):
            if lines and self.width(f"{lines[-1]} {word}", style, text) <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def write(self, x: float, baseline: float, text: str, style: Style, most: float, whole: str = "") -> None:
        plain, is_built_in = _plain(text)
        if (width := self.width(text, style, whole)) > most + 0.01:
            style = style._replace(size=style.size * most / width)
        self._dip(style.colour)
        if is_built_in:
            self._take(_BUILT_IN, "B" * style.bold, style.size)
            self.pdf.text(x, baseline, plain)
            return
        # Only a cell is shaped. Its baseline is at 0.8 of its height.
        self.pdf.set_xy(x, baseline - 0.8 * style.size * POINT)
        for run in self._runs(plain, whole or text, style):
            self.pdf.cell(text=run)

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self._dip(colour)
        self.pdf.rect(x, y, width, height, "F")

    def _take(self, *font: Any) -> None:
        if font != self._pen:
            self.pdf.set_font(*font)
            self._pen = font

    def _dip(self, colour: str) -> None:
        # With both alike, fpdf2 does not state the colour again for each text.
        if colour != self._ink:
            self.pdf.set_text_color(colour)
            self.pdf.set_fill_color(colour)
            self._ink = colour

    def _runs(self, line: str, whole: str, style: Style) -> Iterator[str]:
        """Each run's text, while its font and direction are in force."""
        for run in runs_of(line, self._fonts[whole]):
            self._take(self._families[run.font], "", style.size)
            self.pdf.set_text_shaping(True, direction="rtl" if run.right_to_left else "ltr")
            yield run.text
        self.pdf.set_text_shaping(False)


@contextmanager
def new_document(texts: Iterable[str]) -> Iterator[Document]:
    with TemporaryDirectory(prefix="xl-annual-", ignore_cleanup_errors=True) as scratch:
        yield Document(texts, Path(scratch))


@lru_cache(maxsize=8192)
def _plain(text: str) -> tuple[str, bool]:
    """On one line and with its accents composed, and whether Helvetica has it all."""
    spaced = (" " if c.isspace() and c not in "\u00a0\u202f" else c for c in text)
    kept = "".join(c for c in spaced if unicodedata.category(c) != "Cc" and c != "\u00ad")
    plain = unicodedata.normalize("NFC", kept).translate(_STAND_INS)
    visible = "".join(c for c in plain if not is_invisible(c))
    try:
        visible.encode(_ITS_CHARACTERS)
    except UnicodeEncodeError:
        return plain, False
    return visible, True


@lru_cache(maxsize=8192)
def _built_in_width(text: str, bold: bool) -> float:
    """At a size of one point."""
    return _ruler(bold).get_string_width(text)


@lru_cache
def _ruler(bold: bool) -> FPDF:
    pdf = FPDF()
    pdf.core_fonts_encoding = _ITS_CHARACTERS
    pdf.alias_nb_pages("")
    pdf.set_font(_BUILT_IN, "B" * bold, 1)
    return pdf
