"""Draws the guide's pictures: the path of tests/small_shop.py, through the real commands.

From the repository's root: python -m docs.images.render_guide [en|fr|es|de ...]
The sheets are rendered by LibreOffice, and the notice is its own PDF.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
from PIL import Image, ImageOps

from tests.office import convert
from tests.peeking import sheets_of
from tests.small_shop import fill_in
from xl_annual.examples import EXAMPLE_YEAR
from xl_annual.languages import ENGLISH, sheet_name, speaking

PRESETS = {"en": "uk", "fr": "france", "es": "spain", "de": "germany"}
PARTS = {"Start": "A1:C11", "Settings": "A3:C12", "Staff": "A5:C15", "Demand": "A5:D15"}
DOTS = 96  # to the inch


def command(folder: Path, *words: object) -> dict:
    line = [sys.executable, "-m", "xl_annual", *map(str, words), "--json"]
    return json.loads(subprocess.run(line, cwd=folder, check=True, capture_output=True).stdout)


def pages(pdf: Path) -> list[Image.Image]:
    subprocess.run(["pdftoppm", "-r", str(DOTS), "-png", pdf, pdf.with_suffix("")], check=True)
    found = (Image.open(path).convert("RGB") for path in sorted(pdf.parent.glob(f"{pdf.stem}-*.png")))
    return [page.crop(ImageOps.invert(page).getbbox()) for page in found]


def with_parts(path: Path, titles: list[str]) -> openpyxl.Workbook:
    """Only these sheets print, each as a page of its part."""
    parts = {sheet_name(title): PARTS[title] for title in titles}
    book = sheets_of(path, {sheet_name(title) for title in PARTS}.__contains__)
    for sheet in book:
        sheet.print_area, sheet.print_title_rows, sheet.print_title_cols = parts.get(sheet.title), None, None
        sheet.oddFooter.left.text = sheet.oddFooter.right.text = None
        sheet.page_setup.orientation = "landscape"
        sheet.sheet_state = "visible" if sheet.title in parts else "hidden"
    return book


def side_by_side(left: Image.Image, right: Image.Image) -> Image.Image:
    both = Image.new("RGB", (left.width + 40 + right.width, max(left.height, right.height)), "white")
    both.paste(left)
    both.paste(right, (left.width + 40, 0))
    return both


def draw(code: str, scratch: Path) -> None:
    command(scratch, "new", "new.xlsx", "--preset", PRESETS[code], "--year", EXAMPLE_YEAR)
    with_parts(scratch / "new.xlsx", ["Start"]).save(scratch / "blank.xlsx")
    book = with_parts(scratch / "new.xlsx", ["Settings", "Staff", "Demand"])
    fill_in(book, PRESETS[code])
    book.active = book[sheet_name("Staff")]
    book.save(scratch / "year.xlsx")
    done = command(scratch, "plan", "year.xlsx", "--notices", "notices")
    convert([scratch / "blank.xlsx", scratch / "year.xlsx"], "pdf", scratch)
    settings, staff, demand = pages(scratch / "year.pdf")[:3]
    pictures = {
        "start": pages(scratch / "blank.pdf")[0],
        "tables": side_by_side(staff, demand),
        "settings": settings,
        "notice": pages(scratch / done["notice_pdfs"][0])[0],
    }
    for name, picture in pictures.items():
        path = Path(__file__).with_name(
            f"guide-{name}.png" if code == ENGLISH else f"guide-{name}.{code}.png"
        )
        ImageOps.expand(picture, 12, "white").quantize(32).save(path, optimize=True)


if __name__ == "__main__":
    for each in sys.argv[1:] or [ENGLISH]:
        with tempfile.TemporaryDirectory() as folder, speaking(each):
            draw(each, Path(folder))
