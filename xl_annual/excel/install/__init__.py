"""Puts the add-in on a computer, and checks that it works there."""
