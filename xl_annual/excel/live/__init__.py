"""A workbook that is open in Excel: finding it, reading it and writing to it."""
