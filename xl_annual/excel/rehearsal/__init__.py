"""Goes through the checklist in an Excel of its own, on a scratch copy of the example, and reports."""
