"""Each language has every message and every word of a workbook, fit to be used."""

import re
from collections import Counter
from functools import cache
from string import Formatter

import pytest

from xl_annual.cli.catalogues import messages, read_catalogue
from xl_annual.domain.dates import SHORT_WEEKDAYS
from xl_annual.languages import ENGLISH, LANGUAGES, sheet_name, speaking, term, tr
from xl_annual.languages.vocabulary import vocabulary
from xl_annual.workbook import names
from xl_annual.workbook.drawing.results.layout import RESULT_SHEETS
from xl_annual.workbook.output import safe_names
from xl_annual.workbook.reading.text import letters

each_language = pytest.mark.parametrize("code", sorted(LANGUAGES.keys() - {ENGLISH}))
TABLES = [table for table in (*names.TABLES.values(), names.CLOCK) if table.shape != "axis"]


@cache
def in_the_code():
    return {(context, message) for _, context, message in messages()}


def forms(text):
    return list(text) if isinstance(text, tuple | list) else [text]


def places(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


def fault_of(message, translation):
    english, other = forms(message), forms(translation or "")
    if len(other) != len(english) or not all(other):
        return "not translated"
    try:
        found = [places(text) for text in other]
    except ValueError:
        return "a stray brace"
    # A singular may give the number that the English leaves out, since French has it for 0 and 1.5 too.
    most = set().union(*map(places, english))
    if not all(places(text) <= has <= most for text, has in zip(english, found, strict=True)):
        return "other places"
    return None


@pytest.mark.parametrize(
    ("message", "translation", "fault"),
    [
        ("{name} is away.", "{name} fehlt.", None),
        ("{name} is away.", "", "not translated"),
        ("{name} is away.", None, "not translated"),
        ("{name} is away.", "{Name} fehlt.", "other places"),
        ("{name} is away.", "Jemand fehlt.", "other places"),
        ("{hours:g} hours", "{hours} Stunden", "other places"),
        ("Away.", "Fehlt {.", "a stray brace"),
        (("This week", "{n} weeks"), ("{n} semaine", "{n} semaines"), None),
        (("This week", "{n} weeks"), ("Cette semaine", "Ces semaines"), "other places"),
        (("This week", "{n} weeks"), ("Cette semaine", ""), "not translated"),
    ],
)
def test_a_faulty_translation_is_found(message, translation, fault):
    assert fault_of(message, translation) == fault


@each_language
def test_every_message_has_a_translation_with_its_places(code):
    """After a change to a message: python -m xl_annual.cli.catalogues, and fill in the blanks."""
    has = {(m.context, m.id): m.string for m in read_catalogue(code) if m.id and not m.fuzzy}
    faults = {key: fault for key in in_the_code() if (fault := fault_of(key[1], has.get(key)))}
    assert faults == {}
    assert has.keys() - in_the_code() == set()


def test_the_vocabulary_has_every_sheet_header_and_choice():
    specs = [*names.SETTINGS.values(), *(column for table in TABLES for column in table.columns)]
    words = {column.name for table in TABLES for column in table.columns} - names.SETTINGS.keys()
    words |= {choice for spec in specs if spec.kind != "language" for choice in spec.choices}
    assert {*words, *SHORT_WEEKDAYS} - vocabulary("terms").keys() == set()
    tables = [table for table in TABLES if table is not names.TRADE_OFF_MARGINS]
    sheets = {*RESULT_SHEETS, *(table.label for table in tables), *(table.name for table in tables)}
    assert sheets - vocabulary("sheets").keys() == set()


@each_language
def test_no_two_words_that_are_read_together_are_alike(code):
    groups = [[column.name for column in table.columns] for table in TABLES]
    groups += [spec.choices for spec in names.SETTINGS.values()]
    groups += [column.choices for table in TABLES for column in table.columns]
    with speaking(code):
        for group in groups:
            meanings = Counter(letters(word) for english in group for word in {english, term(english)})
            alike = {letters(e) for e in group if letters(e) == letters(term(e))}
            assert [word for word, n in meanings.items() if n > 1 + (word in alike)] == [], group
        labels = [letters(tr(spec.label)) for spec in names.SETTINGS.values()]
    assert len(set(labels)) == len(labels)


@each_language
def test_excel_takes_the_name_of_every_sheet(code):
    with speaking(code):
        titles = [
            sheet_name(sheet) for sheet in vocabulary("sheets") if not re.search("[a-z][A-Z]|^History", sheet)
        ]
    assert safe_names(titles) == titles
