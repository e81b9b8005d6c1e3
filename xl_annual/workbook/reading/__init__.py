"""Turns cells into a checked problem."""
