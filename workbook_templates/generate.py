"""Writes the workbooks beside this file again. They are what `xl-annual new` gives."""

from pathlib import Path

from xl_annual.examples import EXAMPLE_YEAR, EXAMPLES, HOTEL
from xl_annual.workbook.drawing.template import write_template

if __name__ == "__main__":
    write_template(Path(__file__).with_name("blank.xlsx"), year=EXAMPLE_YEAR)
    for name in EXAMPLES:
        file = "example.xlsx" if name == HOTEL else f"example-{name}.xlsx"
        write_template(Path(__file__).with_name(file), example=name)
