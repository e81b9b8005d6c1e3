"""Draws sheets with XlsxWriter: the template, the inputs and the results."""
