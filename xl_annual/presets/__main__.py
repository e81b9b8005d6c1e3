"""Writes the presets' texts as a gettext template, since xgettext reads no TOML."""

import json
import sys
from pathlib import Path

from xl_annual.presets import PRESETS


def template() -> str:
    texts = dict.fromkeys(text for preset in PRESETS.values() for text in preset.texts if text)
    entries = (f'msgid {json.dumps(text, ensure_ascii=False)}\nmsgstr ""\n' for text in texts)
    return "\n".join(['msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n', *entries])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(template(), encoding="utf-8", newline="\n")
