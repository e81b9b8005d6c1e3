"""Every message to a user is a whole sentence that a catalogue can translate."""

import ast
import gettext
import io
import re
from functools import cache
from pathlib import Path

import pytest
from babel.messages.extract import extract

import xl_annual
from tests import outcomes
from tests.languages.scanning import MARKERS, bypassing, called, early_calls, faulty_calls, is_literal
from tests.typed import Typed
from xl_annual.domain.errors import InputError
from xl_annual.languages import speaking
from xl_annual.report import listings
from xl_annual.rules.together import rules_in_force
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results.book import result_blocks
from xl_annual.workbook.reading import read_file

# A page of the docs, the ribbon's XML, and a command line that only the ribbon calls.
NOT_FOR_USERS = ("workbook/reference.py", "excel/addin/", "excel/__main__.py")
# The product's name before a version, a command or a hidden sheet's; and a program's text.
NOT_SENTENCES = re.compile(r"(== )?xl-annual (days|{}|{} {})|\nimport .*", re.S)
# typer takes its help as the commands are declared.
HELP_ON_IMPORT = ("cli/app.py",)

PACKAGE = Path(xl_annual.__file__).parent
KEYWORDS = {"tr": None, "trn": (1, 2), "msgid": None}
BRACES = "{subject} {0} {"


@cache
def modules():
    """The text and the tree of each, by its path in the package."""
    texts = {path.relative_to(PACKAGE).as_posix(): path.read_bytes() for path in PACKAGE.rglob("*.py")}
    return {path: (text, ast.parse(text)) for path, text in sorted(texts.items())}


def speakers():
    return {path: module for path, module in modules().items() if b"xl_annual.languages" in module[0]}


@cache
def extracted(path):
    found = extract("python", io.BytesIO(modules()[path][0]), KEYWORDS)
    return {form for _, forms, *_ in found for form in (forms if isinstance(forms, tuple) else [forms])}


def found_by(scan, among, but=()):
    trees = ((path, tree) for path, (_, tree) in among.items() if not path.startswith(but))
    return "\n".join(f"{path}:{line}: {what!r}" for path, tree in trees for line, what in scan(tree))


class Marking(gettext.NullTranslations):
    """Translates what Babel extracts and nothing else, as a real catalogue does."""

    def __init__(self):
        super().__init__()
        self.known = set().union(*map(extracted, speakers()))

    def gettext(self, message):
        return f"«{message}»" if message in self.known else message

    def ngettext(self, one, many, count):
        return self.gettext(one if count == 1 else many)


def unmarked(text):
    """The words that lie outside every message."""
    while (rest := re.sub("«[^«»]*»", "", text)) != text:
        text = rest
    return re.findall(r"[A-Za-z]+", text)


def test_babel_extracts_every_literal_message():
    for path, (_, tree) in speakers().items():
        calls = (node for node in ast.walk(tree) if called(node) in MARKERS)
        literals = {a.value for call in calls for a in call.args[: MARKERS[called(call)]] if is_literal(a)}
        assert literals == extracted(path), path
    assert "{subject} is blank." in extracted("workbook/reading/columns.py")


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


def test_a_faulty_workbook_is_refused_in_the_catalogues_words(tmp_path):
    typed = Typed().set(MinWeeklyHours=BRACES, MaxWeeklyHours=500, YearStart="03/04/2027")
    typed.leave([BRACES, 1, 2, "sickness"]).put("Demand", "B3", None).name("Tasks", "#REF!")
    typed.put("Staff", "C2", "5%").put("Skills", "C2", "#N/A").book.save(path := tmp_path / "faulty.xlsx")
    with speaking(Marking()), pytest.raises(InputError) as error:
        read_file(path, "plan")
    findings = error.value.findings
    assert len(findings) >= 7
    assert [f for f in findings if not f.remedy or unmarked(f"{f.message} {f.remedy}")] == []
    messages = [finding.message for finding in findings]
    assert f'«"{BRACES}" is not in Staff.»' in messages
    assert f'««MinWeeklyHours: "{BRACES}"» is not a number.»' in messages


def test_readings_are_told_in_the_catalogues_words(tmp_path):
    typed = Typed().set(MinWeeklyHours="20h30", MaxOvertimeHours="-")
    typed.leave(["Example A", 1, 1, "vacation"], ["Example B", 2, 2, BRACES])
    typed.book.save(path := tmp_path / "loose.xlsx")
    with speaking(Marking()):
        readings = read_file(path, "plan").readings
    assert [r for r in readings if unmarked(f"{r.message} {r.remedy}")] == []
    assert {reading.message for reading in readings} >= {
        '«"20h30" was read as «20.5 hours».»',
        '«"-" was read as blank, not as 0.»',
        '«"vacation" was read as holiday, which earns no hours.»',
        f'«Leave of the kind "{BRACES}" is credited as hours worked.»',
    }


@pytest.mark.parametrize("run", [outcomes.replanned, outcomes.negotiated])
def test_a_result_is_shown_in_the_catalogues_words(run, monkeypatch):
    # So that no line is broken inside its marks.
    monkeypatch.setattr("xl_annual.workbook.drawing.results.page.lines_of", lambda text, _: [text])
    outcome = run(outcomes.renamed(outcomes.revised(), [BRACES, "{name}"], [BRACES, BRACES]))
    with speaking(catalogue := Marking()):
        rows = [row[1:] for block in result_blocks(outcome) for row in block.rows]
        quoted = {text for rule in rules_in_force(outcome.year) for text in rule}
    texts = {cell for row in rows for cell in row if isinstance(cell, str)}
    # What other modules word, a sheet can only pass on.
    quoted |= {breach.message for breach in outcome.keep.breaches}
    quoted |= {spec.label for spec in (*names.SETTINGS.values(), *names.RESULTS.values())} - catalogue.known
    quoted |= {f"• {BRACES} is 2 hours over. Allow 1."}
    read_back = {
        "Employee",
        "Total",
        names.LEAVE_MARK,
        names.NO_LIMIT,
        "MaxWeeklyChange \\ MaxNewStrongWeeks",
    }
    rest = texts - quoted - read_back - {BRACES, "{name}", "Desk"}
    assert [text for text in rest if unmarked(text) not in ([], ["EUR"])] == []
    assert {BRACES, "«Rules in force»"} <= texts
    assert outcome.verdict is None or f"«Hours of {BRACES}»" in texts


def test_programs_get_the_same_keys_in_any_language():
    outcome = outcomes.replanned()

    def keys():
        tables = (listings.people, listings.coverage, listings.costs, listings.stages)
        return [list(table(outcome)) for table in tables], listings.costs(outcome)["Kind"]

    english = keys()
    with speaking(Marking()):
        assert keys() == english
