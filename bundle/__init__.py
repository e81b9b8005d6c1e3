"""Builds the download for Windows, on any system: Python, the libraries and the add-in in one zip."""
