"""Draws the pictures of docs/guide.md: real sheets, rendered by LibreOffice.

From the repository's root: python -m docs.images.render_guide
The list of problems is written by the Check inputs button, through the tests' stand-in for Excel.
"""

import subprocess
import tempfile
from pathlib import Path

from openpyxl.worksheet.properties import PageSetupProperties
from PIL import Image, ImageOps

from tests.excel import engine
from tests.excel.clicks import press, solve_here
from tests.excel.stand_in import Excel
from xl_annual.excel import folders
from xl_annual.excel.live import problems_sheet
from xl_annual.workbook.drawing.results import layout
from xl_annual.workbook.drawing.template import write_template

PICTURES = {
    "settings": ("Settings", "A1:E15"),
    "check": (problems_sheet.SHEET, "A1:D6"),
    "hours": (layout.HOURS, "A1:V19"),
}


def main(scratch: Path) -> None:
    folders.state = folders.documents = lambda: scratch
    excel = Excel()
    engine.plug_in(excel)
    write_template(scratch / "example.xlsx", example=True)
    book = excel.open(scratch / "example.xlsx")
    solve_here("replan", book)
    excel.cell(book, "Staff", 2, 2).value = "full time"
    excel.cell(book, "Leave", 1, 0).value = "Exmaple 01"
    excel.cell(book, "Demand", 30, 1).value = None
    press("check_inputs", book)

    workbook = excel.books[book]
    for name, (title, cells) in PICTURES.items():
        sheet = workbook[title]
        for other in workbook:
            other.sheet_state, other.print_area = "hidden", None
        sheet.sheet_state, sheet.print_area, sheet.print_title_rows = "visible", cells, None
        workbook.active = sheet
        sheet.page_setup.orientation = "landscape"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth = sheet.page_setup.fitToHeight = 1
        sheet.oddFooter.left.text = sheet.oddFooter.center.text = sheet.oddFooter.right.text = None
        workbook.save(scratch / f"{name}.xlsx")
        office = ["soffice", f"-env:UserInstallation={(scratch / 'office').as_uri()}", "--headless"]
        subprocess.run([*office, "--convert-to", "pdf", f"{name}.xlsx"], cwd=scratch, check=True)
        subprocess.run(
            ["pdftoppm", "-r", "110", "-png", "-singlefile", f"{name}.pdf", name], cwd=scratch, check=True
        )
        page = Image.open(scratch / f"{name}.png").convert("RGB")
        picture = ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 12, "white")
        picture.quantize(64).save(Path(__file__).with_name(f"guide-{name}.png"), optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
