"""The ribbon starts python -m xl_annual.excel BUTTON --book=HEX --choice=HEX --language=CODE [--hwnd=N]."""

import argparse
import gc

from xl_annual.excel import buttons
from xl_annual.languages import ENGLISH, LANGUAGES


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m xl_annual.excel", description="Presses a ribbon button.")
    parser.add_argument("button", choices=buttons.__all__)
    parser.add_argument("--book", type=_text, help="the workbook's name, as UTF-16 in hex")
    parser.add_argument("--choice", type=_text, default="", help="the menu item, likewise")
    parser.add_argument("--language", choices=LANGUAGES, default=ENGLISH, help="the ribbon's")
    parser.add_argument("--hwnd", type=int, help="Excel's window, on Windows")
    given = parser.parse_args(arguments)
    getattr(buttons, given.button)(buttons.Click(given.book, given.hwnd, given.choice, given.language))


def _text(digits: str) -> str:
    return bytes.fromhex(digits).decode("utf-16-be")


if __name__ == "__main__":
    # Excel is waiting, and this process is too short-lived for its garbage to matter, now or as it ends.
    gc.disable()
    main()
    gc.freeze()
