"""The workbook format: its names, how cells are read, and how sheets are drawn."""
