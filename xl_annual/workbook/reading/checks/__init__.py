"""Checks across cells. The engine trusts whatever passes them."""
