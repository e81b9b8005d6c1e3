"""The Excel add-in. Nothing outside this package imports xlwings."""
