"""A workbook file as a source of cells.

The XML is read here, not through openpyxl, which needs two passes to tell a formula without a value from
a blank, lists no tables when it streams, and visits every cell of a sheet formatted to its last row.
"""
