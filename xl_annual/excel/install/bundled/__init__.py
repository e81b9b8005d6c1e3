"""Installs the download for Windows, which brings its own Python, and removes it again.

`unpacking` and `layout` run before anything is unpacked, so they can load only what bundle/packing.py
lays out for them, and plain Python.
"""
