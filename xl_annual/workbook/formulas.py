"""Text inside a formula, in a file or in an open workbook."""


def quoted(text: str) -> str:
    """A text within a formula holds at most 255 letters."""
    return "&".join(
        '"' + text[at : at + 250].replace('"', '""') + '"' for at in range(0, len(text) or 1, 250)
    )
