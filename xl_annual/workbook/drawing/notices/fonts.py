"""The computer's own fonts: which of them can set a text, and the part of one that a PDF needs."""

import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from io import BytesIO
from pathlib import Path

import uharfbuzz as hb
from fontTools.cffLib import CFFFontSet
from fontTools.unicodedata import ot_tags_from_script, script

# Plain faces that Windows, macOS and Linux come with. Any other comes after them.
_PREFERRED = (
    *("Arial", "Liberation Sans", "Segoe UI", "Tahoma", "Noto Sans", "DejaVu Sans"),
    *("Nirmala UI", "Leelawadee UI", "Ebrima", "Devanagari Sangam MN", "Thonburi"),
)
# Each country draws the characters that they share in its own way.
_EAST_ASIAN = {
    "simplified": ("Microsoft YaHei", "Hiragino Sans GB", "Noto Sans CJK SC", "SimSun"),
    "traditional": ("Microsoft JhengHei", "Heiti TC", "Noto Sans CJK TC"),
    "japanese": ("Yu Gothic", "Meiryo", "MS Gothic", "Hiragino Sans", "Noto Sans CJK JP"),
    "korean": ("Malgun Gothic", "Apple SD Gothic Neo", "Noto Sans CJK KR"),
}
# Having the letters of these scripts is not enough: a font must say how they join and reorder.
_SHAPED = {"Arab", "Syrc", "Nkoo", "Mong", "Tibt", "Mymr", "Khmr", "Sinh"}
_SHAPED |= {"Deva", "Beng", "Guru", "Gujr", "Orya", "Taml", "Telu", "Knda", "Mlym"}
_NEEDED = {"cmap", "head", "hhea", "hmtx", "name", "post", "OS/2"}
_OUTLINES, _COLOURS = {"glyf", "CFF "}, {"COLR", "CBDT", "sbix", "SVG "}
_USAGE, _RESTRICTED, _NOT_IN_PART, _BITMAPS_ONLY = 0x000F, 0x0002, 0x0100, 0x0200  # of OS/2's fsType


@dataclass(frozen=True)
class Font:
    path: Path
    index: int  # in a collection
    face: hb.Face = field(compare=False)

    @cached_property
    def family(self) -> str:
        names = hb.OTNameIdPredefined
        return self.face.get_name(names.TYPOGRAPHIC_FAMILY) or self.face.get_name(names.FONT_FAMILY) or ""

    @cached_property
    def oddness(self) -> float:
        """How far it is from upright and regular."""
        style = self._font.get_style_value
        weight, width = style(hb.StyleTag.WEIGHT), style(hb.StyleTag.WIDTH)
        return abs(weight - 400) + 10 * abs(width - 100) + 1000 * style(hb.StyleTag.ITALIC)

    @cached_property
    def _font(self) -> hb.Font:
        return hb.Font(self.face)

    @cached_property
    def _has_apple_shaping(self) -> bool:
        return "morx" in self.face.table_tags

    @cached_property
    def _embeds_well(self) -> bool:
        """fpdf2 mislabels PostScript outlines as TrueType, unless they are CID-keyed."""
        if "CFF " not in self.face.table_tags:
            return True
        outlines = CFFFontSet()
        try:
            outlines.decompile(BytesIO(self.face.reference_table("CFF ").data), None)
            return hasattr(outlines.topDictIndex[0], "ROS")
        except Exception:  # a damaged font can fail in any way
            return False

    def _shapes(self, code: str) -> bool:
        known = self.face.get_table_script_tags("GSUB")
        return self._has_apple_shaping or any(tag in known for tag in ot_tags_from_script(code))

    def is_usable(self) -> bool:
        """It has plain outlines, and its licence lets a part of it go into a document."""
        tables = set(self.face.table_tags)
        if not (tables >= _NEEDED and tables & _OUTLINES) or tables & _COLOURS:
            return False
        rights = int.from_bytes(self.face.reference_table("OS/2").data[8:10])
        is_barred = rights & _USAGE == _RESTRICTED or rights & (_NOT_IN_PART | _BITMAPS_ONLY)
        # Last Resort has every character, as a box.
        return not is_barred and "lastresort" not in self.family.replace(" ", "").lower()

    def draws(self, character: str) -> bool:
        glyph = self._font.get_nominal_glyph(ord(character))
        # What a private character looks like differs from font to font.
        if not glyph or unicodedata.category(character) == "Co" or not self._embeds_well:
            return False
        if (code := script(character)) in _SHAPED and not self._shapes(code):
            return False
        return character.isspace() or bool((ink := self._font.get_glyph_extents(glyph)) and ink.width)

    def cut_to(self, characters: Iterable[str], path: Path) -> tuple[Path, int]:
        """A file with just these, and the font's index in it. fpdf2 takes seconds over a whole large font."""
        if self._has_apple_shaping:  # which HarfBuzz would drop
            return self.path, self.index
        wanted = hb.SubsetInput()
        wanted.unicode_set.update({ord(" "), *map(ord, characters)})
        wanted.flags = hb.SubsetFlags.NO_HINTING
        if self.face.has_var_data:
            wanted.pin_all_axes_to_default(self.face)
            wanted.pin_axis_location(self.face, "wght", 400)
        path.write_bytes(hb.subset(self.face, wanted).blob.data)
        return path, 0


class NoFontError(Exception):
    def __init__(self, characters: Iterable[str]) -> None:
        self.characters = sorted(characters)


def fonts_for(text: str) -> list[Font]:
    """One font if any has the whole text, and otherwise few. The first has most of it."""
    left, chosen = {character for character in text if not is_invisible(character)}, []
    while left:
        best: tuple[Font, set[str]] | None = None
        for font in _ranked(folders(), _country(text)):
            if len(drawn := set(filter(font.draws, left))) > (len(best[1]) if best else 0):
                best = font, drawn
                if drawn == left:
                    break
        if best is None:
            raise NoFontError(left)
        chosen.append(best[0])
        left -= best[1]
    return chosen


def is_invisible(character: str) -> bool:
    """Joiners, marks of direction and selectors of a variant steer the shaping, and need no glyph."""
    return unicodedata.category(character) == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, "")


def folders() -> tuple[Path, ...]:
    found, home = os.environ.get, os.path.expanduser("~")  # noqa: PTH111 (it never raises)
    if sys.platform == "win32":
        own = Path(found("LOCALAPPDATA") or Path(home, "AppData", "Local"), "Microsoft", "Windows", "Fonts")
        return Path(found("WINDIR") or "C:/Windows", "Fonts"), own
    if sys.platform == "darwin":
        return tuple(Path(root, "Library", "Fonts") for root in ("/System", "/", home))
    shared = ("/usr/share", "/usr/local/share", *filter(None, found("XDG_DATA_DIRS", "").split(":")))
    roots = dict.fromkeys((*shared, found("XDG_DATA_HOME") or f"{home}/.local/share"))
    return *(Path(root, "fonts") for root in roots), Path(home, ".fonts")


def _country(text: str) -> str:
    """Kana and hangul tell. Of Han characters alone, the national character sets give a guess."""
    scripts = set(map(script, text))
    if scripts & {"Hira", "Kana", "Hang"}:
        return "korean" if "Hang" in scripts else "japanese"
    han = "".join(character for character in text if script(character) == "Hani")
    sets = {"simplified": "gb2312", "traditional": "big5", "japanese": "cp932"}
    fitting = (name for name, code in sets.items() if han.encode(code, "ignore").decode(code) == han)
    return next(fitting, "simplified")


@cache
def _ranked(places: tuple[Path, ...], country: str) -> list[Font]:
    order = [*_PREFERRED, *_EAST_ASIAN[country], *(name for names in _EAST_ASIAN.values() for name in names)]

    def rank(font: Font) -> tuple[bool, int, bool, float]:
        place = order.index(font.family) if font.family in order else len(order)
        return font.oddness > 150, place, "Sans" not in font.family, font.oddness

    return sorted(_installed(places), key=rank)


@cache
def _installed(places: tuple[Path, ...]) -> list[Font]:
    files = (Path(root, name) for place in places for root, _, names in os.walk(place) for name in names)
    fonts = (font for path in sorted(files) for font in _fonts_in(path))
    return [font for font in fonts if font.is_usable()]


def _fonts_in(path: Path) -> Iterator[Font]:
    if path.suffix.lower() not in (".ttf", ".otf", ".ttc", ".otc"):
        return
    try:
        blob = hb.Blob.from_file_path(path)  # mapped, not read
    except hb.HarfBuzzError:
        return
    for index in range(hb.Face(blob).count):
        yield Font(path, index, hb.Face(blob, index))
