"""Writes the two workbooks beside this file again. They are what `xl-annual new` gives."""

from pathlib import Path

from xl_annual.examples.hotel import EXAMPLE_YEAR
from xl_annual.workbook.drawing.template import write_template

if __name__ == "__main__":
    write_template(Path(__file__).with_name("blank.xlsx"), year=EXAMPLE_YEAR)
    write_template(Path(__file__).with_name("example.xlsx"), example=True)
