"""The result sheets: as a file of their own, empty in the template, or as blocks for an open workbook."""
