"""Installs the download for Windows, which brings its own Python, and removes it again.

`unpacking` and `layout` run straight from the download's zip, so they can load nothing but plain Python.
"""
