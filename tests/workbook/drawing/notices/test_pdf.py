"""Notices as PDF. The fonts are made here, so that no test depends on the computer's."""

import subprocess
import sys
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from pypdf import PdfReader

from tests import builders, outcomes
from tests.notices import pages
from xl_annual.workbook.drawing.notices import fonts
from xl_annual.workbook.drawing.notices.document import Style, new_document
from xl_annual.workbook.drawing.notices.runs import runs_of
from xl_annual.workbook.drawing.results.notices import hand_out

BEH, FATHA, NON_JOINER = "ب", "\u064e", "\u200c"
JOINING = "languagesystem arab dflt; feature init { sub u0628 by joined; } init;"


def font(characters, family="Made Up", *, rights=0, features="", blank=False, postscript=False):
    """Each letter is a triangle half an em wide. The glyph `joined` is a fifth."""
    pen = T2CharStringPen(500, None) if postscript else TTGlyphPen(None)
    if not blank:
        pen.moveTo((0, 0))
        pen.lineTo((200, 0))
        pen.lineTo((0, 700))
        pen.closePath()
    named = {ord(c): f"u{ord(c):04X}" for c in f" {characters}"}
    glyphs = [".notdef", "joined", *named.values()]
    made = FontBuilder(1000, isTTF=not postscript)
    made.setupGlyphOrder(glyphs)
    made.setupCharacterMap(named)
    if postscript:
        made.setupCFF("MadeUp", {}, dict.fromkeys(glyphs, pen.getCharString()), {})
    else:
        made.setupGlyf(dict.fromkeys(glyphs, pen.glyph()))
    made.setupHorizontalMetrics({g: ({"joined": 200, "u064E": 0}.get(g, 500), 0) for g in glyphs})
    made.setupHorizontalHeader(ascent=800, descent=-200)
    made.setupNameTable({"familyName": family, "styleName": "Regular"})
    made.setupOS2(fsType=rights, usWeightClass=400)
    made.setupPost()
    if features:
        made.addOpenTypeFeatures(features)
    return made.font


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    """The only folder of fonts, which starts empty."""
    (folder := tmp_path / "fonts").mkdir()
    monkeypatch.setattr(fonts, "folders", lambda: (folder,))
    return folder


def planned(*names):
    return outcomes.planned(outcomes.renamed(builders.problem(staff=len(names), employer="Example"), names))


def test_western_names_need_no_font_and_nothing_is_written_over(tmp_path):
    outcome = planned("Zoe\u0308 Œuvre {nb}", "all notices, to print")
    made, again = (hand_out(tmp_path / "out", outcome, date(2027, 1, 8)) for _ in range(2))
    (page,) = pages(made.pdfs[0])
    assert all(text in page for text in ("Zoë Œuvre {nb}", "Issued on 8 January 2027", "40 h 00"))
    assert not made.warnings
    files = [path for each in (made, again) for path in (*each.sheets, *each.pdfs, each.to_print)]
    assert sorted(files) == sorted((tmp_path / "out").iterdir())


@pytest.mark.parametrize(("weeks", "code", "each"), [(52, "fr", 1), (52, "de", 1), (104, "es", 2)])
def test_no_two_people_share_a_leaf(tmp_path, weeks, code, each):
    """A year fits one page even when every week changes."""
    problem = outcomes.crowd(2, weeks).year.problem
    problem = problem.with_settings(year_start=date(2027, 1, 4), language=code, strong_week_hours=41)
    made = hand_out(tmp_path / "out", outcomes.replanned(problem, np.tile([42.25, 37.75], (2, weeks // 2))))
    own = [pages(path) for path in made.pdfs]
    assert len(own[0]) == each and all("Example 01" in page for page in own[0])
    assert pages(made.to_print) == [*own[0], *[""] * (each % 2), *own[1]]
    assert [mark.title for mark in PdfReader(made.to_print).outline] == ["Example 01", "Example 02"]


def test_a_name_is_set_in_the_fonts_that_have_it(tmp_path, installed):
    collection = TTCollection()
    collection.fonts = [font("Пример"), font("示例", "Second")]
    collection.save(installed / "both.ttc")
    (installed / "damaged.ttf").write_bytes(b"no font")
    made = hand_out(tmp_path / "out", planned("示例", "Пример 例"))
    assert not made.warnings
    assert "示例" in pages(made.pdfs[0])[0] and "Пример例" in pages(made.to_print)[2].replace(" ", "")


@pytest.mark.parametrize(
    "unfit",
    [{"rights": 0x2}, {"rights": 0x100}, {"rights": 0x200}, {"blank": True}, {"family": ".LastResort"},
     {"features": ""}, {"postscript": True}],
    ids=str,
)  # fmt: skip
def test_with_no_fit_font_the_analyst_is_told_whose_pdf_is_missing(tmp_path, installed, unfit):
    font(BEH, **{"features": JOINING} | unfit).save(installed / "unfit.ttf")
    made = hand_out(tmp_path / "out", planned(BEH * 2, "Example"))
    assert made.pdfs[0] is None and made.sheets[0].exists()
    assert pages(made.to_print) == pages(made.pdfs[1])
    (warning,) = made.warnings
    assert f"No PDF was made for {BEH * 2}," in warning and "U+0628" in warning


def test_an_employer_that_cannot_be_set_leaves_no_file_to_print(tmp_path):
    outcome = planned("Example")
    made = hand_out(tmp_path / "out", replace(outcome, year=outcome.year.with_settings(employer="示例")))
    assert (made.pdfs, made.to_print) == ([None], None) and "U+4F8B" in made.warnings[0]


def test_letters_join_across_a_vowel_sign_and_not_across_a_non_joiner(installed):
    font(BEH + FATHA, features=JOINING).save(installed / "arabic.ttf")
    ems = {BEH + BEH: 0.7, BEH + FATHA + BEH: 0.7, BEH + NON_JOINER + BEH: 1.0}
    with new_document(ems) as document:
        assert {text: document.width(text, Style(72)) / 25.4 for text in ems} == pytest.approx(ems)


def test_runs_are_in_the_order_in_which_they_are_seen(installed):
    font(f"{BEH}ت", features=JOINING).save(installed / "arabic.ttf")
    font("Ali12").save(installed / "latin.ttf")
    word = f"{BEH}{NON_JOINER}ت"

    def runs(line):
        return [(run.text, run.right_to_left) for run in runs_of(line, fonts.fonts_for(line))]

    assert runs(f"Ali {word}") == [("Ali ", False), (word, True)]
    assert runs(f"{word} 12") == [("12", False), (f"{word} ", True)]


def test_han_characters_are_drawn_as_their_country_does(installed):
    for family in ("Microsoft YaHei", "Microsoft JhengHei", "Yu Gothic"):
        font("张陳例お", family).save(installed / f"{family}.ttf")
    chosen = [fonts.fonts_for(name)[0].family for name in ("张例", "陳例", "お例")]
    assert chosen == ["Microsoft YaHei", "Microsoft JhengHei", "Yu Gothic"]


def test_the_pdf_libraries_wait_until_a_pdf_is_made():
    code = "import sys, xl_annual.workbook.drawing.results; print({'fpdf', 'uharfbuzz'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
