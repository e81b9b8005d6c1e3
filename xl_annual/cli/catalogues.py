"""Brings the catalogues up to date with the messages in the code: python -m xl_annual.cli.catalogues."""

import ast
from collections.abc import Iterator

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from xl_annual.languages import ENGLISH, LANGUAGES
from xl_annual.languages.messages import CATALOGUES
from xl_annual.presets import PRESETS

_PACKAGE = CATALOGUES.parent
_HEADER = "# xl-annual ({language}). Model-made, with no native review. Terms: docs/glossary.md."

# The file that it comes from, its context, and the message: a pair if it has a plural.
Found = tuple[str, str | None, str | tuple[str, str]]


def messages() -> Iterator[Found]:
    for path in sorted(_PACKAGE.rglob("*.py")):
        if b"xl_annual.languages" in (source := path.read_bytes()):
            yield from _marked(path.relative_to(_PACKAGE).as_posix(), ast.parse(source))
    for key, preset in PRESETS.items():
        yield from ((f"presets/{key}.toml", None, text) for text in preset.texts if text)


def _marked(file: str, tree: ast.AST) -> Iterator[Found]:
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        texts = [a.value for a in call.args[:2] if isinstance(a, ast.Constant) and isinstance(a.value, str)]
        match getattr(call.func, "id", ""), texts:
            case "tr" | "msgid", [message]:
                yield file, None, message
            case "tr_in", [context, message]:
                yield file, context, message
            case "trn", [one, many]:
                yield file, None, (one, many)


def read_catalogue(code: str) -> Catalog:
    with (CATALOGUES / f"{code}.po").open("rb") as source:
        return read_po(source)


def updated(code: str) -> Catalog:
    """Every message of today, with the translation that it has. Those no longer used are dropped."""
    old, new = read_catalogue(code), Catalog(fuzzy=False)
    for file, context, message in messages():
        known = old.get(message if isinstance(message, str) else message[0], context)
        if new.get(message, context) is None:
            is_same = known is not None and known.id == message
            new.add(message, known.string if known and is_same else None, [(file, 0)], context=context)
    return new


def write_catalogue(code: str, catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.clear()  # Babel takes "5% of" for a place
    # Babel's own header has dates and made-up people.
    rule = f"nplurals=2; plural=(n {'>' if code == 'fr' else '!='} 1);"
    header = (
        f'{_HEADER.format(language=LANGUAGES[code])}\nmsgid ""\nmsgstr ""\n"Language: {code}\\n"\n'
        f'"Content-Type: text/plain; charset=utf-8\\n"\n"Plural-Forms: {rule}\\n"\n\n'
    )
    with (CATALOGUES / f"{code}.po").open("wb") as target:
        target.write(header.encode())
        write_po(target, catalogue, width=0, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    for each in LANGUAGES.keys() - {ENGLISH}:
        write_catalogue(each, made := updated(each))
        print(each, sum(not any(m.string or "") for m in made if m.id))
