"""Finds a table among whatever else an analyst keeps on its sheet."""
