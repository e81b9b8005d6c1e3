"""Every message to a user is a whole sentence that a catalogue can translate."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

import xl_annual
from tests.languages.scanning import bypassing, early_calls, faulty_calls

# A page of the docs, the ribbon's XML, and a command line that only the ribbon calls.
NOT_FOR_USERS = ("workbook/reference.py", "excel/addin/", "excel/__main__.py")
# The product's name before a version, a command or a hidden sheet's; and a program's text.
NOT_SENTENCES = re.compile(r"(== )?xl-annual (days|{}|{} {})|\nimport .*", re.S)
# typer takes its help as the commands are declared.
HELP_ON_IMPORT = ("cli/app.py",)

PACKAGE = Path(xl_annual.__file__).parent


@cache
def modules():
    """The text and the tree of each, by its path in the package."""
    texts = {path.relative_to(PACKAGE).as_posix(): path.read_bytes() for path in PACKAGE.rglob("*.py")}
    return {path: (text, ast.parse(text)) for path, text in sorted(texts.items())}


def speakers():
    return {path: module for path, module in modules().items() if b"xl_annual.languages" in module[0]}


def found_by(scan, among, but=()):
    trees = ((path, tree) for path, (_, tree) in among.items() if not path.startswith(but))
    return "\n".join(f"{path}:{line}: {what!r}" for path, tree in trees for line, what in scan(tree))


def test_every_message_is_a_literal_that_fits_its_values():
    assert not (faults := found_by(faulty_calls, speakers())), faults


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ('def f(): tr("{name} is away.", name=n)', None),
        ('def f(): trn("{count} week", "{count} weeks", n)', None),
        ("def f(): tr(ADVICE), tr(spec.label), tr(ADVICE[kind], name=n)", None),
        ('ADVICE = msgid("Ask {name}.")', None),
        ('def f(): tr(f"{n} is away.")', "not a literal"),
        ('def f(): tr("Ask " + n)', "not a literal"),
        ('def f(): tr("Ask." if n else "Wait.")', "not a literal"),
        ("def f(): trn(one, many, n)", "not a literal"),
        ('def f(): tr("{} is away.", name=n)', "a place has no name"),
        ('def f(): tr("{name} is away.")', "places and values differ"),
        ('def f(): tr("{name} is away.", name=n, week=w)', "places and values differ"),
        ('def f(): trn("{n} week", "{n} weeks", n)', "places and values differ"),
        ('UnreadableError(msgid("{subject} is over {most}."), remedy)', "places and values differ"),
        ('ADVICE = tr("Ask.")', "translated on import"),
        ('def f(advice=tr("Ask.")): pass', "translated on import"),
    ],
)
def test_a_faulty_call_is_found(code, fault):
    tree = ast.parse(code)
    assert [what for _, what in (*faulty_calls(tree), *early_calls(tree))] == ([fault] if fault else [])


def test_nothing_is_translated_on_import():
    assert not (found := found_by(early_calls, speakers(), but=HELP_ON_IMPORT)), found


def test_no_sentence_bypasses_gettext():
    def sentences(tree):
        return (found for found in bypassing(tree) if not NOT_SENTENCES.fullmatch(found[1]))

    assert not (found := found_by(sentences, modules(), but=NOT_FOR_USERS)), found


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ('x = "The plan is late."', ["The plan is late."]),
        ('x = f"{name} left early."', ["{} left early."]),
        ('x = name + " is not employed"', [" is not employed"]),
        ('page.note("Hours by week" if x else tr("Hours"))', ["Hours by week"]),
        ('label = "Hours by week"', ["Hours by week"]),
        ('Design(title="Hours by week")', ["Hours by week"]),
        ('tr("Ask {whom}.", whom="whoever is there")', ["whoever is there"]),
        ('raise XlAnnualError("No plan yet")', ["No plan yet"]),
        ('"""This is a docstring."""', []),
        ('log.error(row.place("First week"), tr("This is late."), tr(ADVICE))', []),
        ('raise ValueError("This is a bug.")', []),
        ('logger.info("The run is over.")', []),
        ('vocabulary("is off, was away")', []),
    ],
)
def test_a_sentence_that_bypasses_gettext_is_found(code, found):
    assert [text for _, text in bypassing(ast.parse(code))] == found
