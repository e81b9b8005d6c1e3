"""The add-in speaks the language that it was installed in, and keeps Excel's limits in each."""

import gettext
import inspect
import re
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree

import pytest
from openxml_audit import OpenXmlValidator

from tests.excel.test_addin import PYTHON, RECORD, arguments_of
from tests.excel.vba import Host
from xl_annual.cli.catalogues import messages
from xl_annual.domain.errors import XlAnnualError
from xl_annual.excel import __main__ as entry
from xl_annual.excel import folders, jobs
from xl_annual.excel.addin import package, sources
from xl_annual.excel.addin.ribbon import ribbon, tab_name
from xl_annual.excel.addin.vba_text import literal
from xl_annual.excel.functions import FUNCTIONS
from xl_annual.excel.install.installer import install
from xl_annual.languages import ENGLISH, LANGUAGES, language, speak, tr
from xl_annual.user.display_language import OVERRIDE

WORDS = ("label", "screentip", "supertip")
AWKWARD = 'é "<&'


class Marking(gettext.NullTranslations):
    """Translates what reaches the catalogues, and nothing else."""

    def __init__(self):
        super().__init__()
        self.known = {(context, message) for _, context, message in messages()}

    def pgettext(self, context, message):
        return f"«{AWKWARD}{message}»" if (context, message) in self.known else message

    def gettext(self, message):
        return self.pgettext(None, message)


@pytest.fixture(scope="module")
def marking():
    return Marking()


@pytest.fixture
def marked(marking, monkeypatch, tmp_path):
    """An add-in in a made-up French."""
    plain = gettext.NullTranslations()
    monkeypatch.setattr(
        "xl_annual.languages.messages.catalogue_of", lambda code: plain if code == ENGLISH else marking
    )
    package.assemble(tmp_path / "marked.xlam", replace(RECORD, language="fr"))
    return tmp_path / "marked.xlam"


def unmarked(text):
    while (rest := re.sub("«[^«»]*»", "", text)) != text:
        text = rest
    return re.findall(r"[A-Za-z]\w*", text)


def words_of(xml):
    return [
        text for e in ElementTree.fromstring(xml).iter() for text in map(e.get, WORDS) if text is not None
    ]


def described(addin):
    host = Host(addin)
    host.vba.run("DescribeFunctions")
    assert len(host.described) == len(FUNCTIONS)
    return [host.category, *(text for own, each in host.described.values() for text in (own, *each.items))]


def test_no_label_or_tip_is_left_untranslated(marked):
    assert OpenXmlValidator().validate(marked).errors == []
    speak("fr")
    texts = words_of(ribbon())
    assert len(texts) > 150 and [text for text in texts if unmarked(text)] == []
    assert {jobs.button_of(kind) for kind in jobs.COMMANDS} < set(texts)
    assert all("limits of: «" in text for text in texts if "limits of:" in text)


def test_nothing_that_vba_says_is_left_untranslated(marked):
    said = described(marked)
    faults = [("python_exists", False), ("blocked", True), ("exit_code", 7)]
    for mac, fault in [*((False, fault) for fault in faults), (True, faults[0])]:
        setattr(host := Host(marked, mac=mac), *fault)
        host.click("OnPlan")
        said += host.messages
    assert f"«{AWKWARD}Python is no longer at {PYTHON}.»" in said[-4] and "(exit code 7)" in said[-2]
    (host := Host(marked, book=None)).click("OnPlan")
    (mac := Host(marked, mac=True)).click("OnPlan")
    said += [*host.messages, mac.status, mac.vba.run("ANNUAL_WEAK_WEEKS", [1, 2])]
    assert [text for text in said if unmarked(text) or AWKWARD not in text] == []
    # No sentence in the sources escapes, whether or not it was reached above.
    for name in ("Callbacks.bas", "Launcher.bas", "Bridge.bas", "Descriptions.bas"):
        texts = re.findall('"([^"]*)"', re.sub(r"(?m)^\s*'.*", "", sources._source(name)))
        assert [text for text in texts if re.search(r"\w\w [A-Za-z]{2}", text)] == []


@pytest.mark.parametrize("mac", [False, True], ids=["windows", "mac"])
def test_a_click_on_help_gives_a_page_in_the_ribbons_language(marked, excel, mac):
    host = Host(marked, mac=mac, book=None)
    host.click("OnHelp")
    entry.main(arguments_of(host.commands[0]))
    page = excel.opened[0].read_text(encoding="utf-8")
    assert 'lang="fr"' in page and f"«{AWKWARD}Show»" in unescape(page) and language() == ENGLISH
    text = unescape(re.sub("<style>.*</style>|<[^>]*>", " ", page))
    for path in (folders.results(), folders.documents(), folders.log_file()):
        text = text.replace(str(path), "")
    names = {name for f in FUNCTIONS for name in (f.__name__.upper(), *inspect.signature(f).parameters)}
    assert set(unmarked(text)) - names == {"xl", "annual"}


@pytest.mark.parametrize("code", LANGUAGES)
def test_each_language_keeps_excels_limits(tmp_path, code):
    (addin,) = install(tmp_path, code)
    modules = package.modules_in(addin)
    record = sources.Record.of(modules["Recorded"])
    assert record.language == code and package.is_current(addin, record)
    assert f"functions {code} $(CLSID)" in modules["Bridge"]
    for source in modules.values():
        assert source.isascii() and max(map(len, source.splitlines()), default=0) < 1023
        assert not re.search(r"( _\r\n.*){25}", source)
    assert [text for text in described(addin) if not 0 < len(text) <= 255] == []
    speak(code)
    assert all(len(literal(tr(function.__doc__))) <= 257 for function in FUNCTIONS)
    assert [text for text in words_of(ribbon()) if not 0 < len(text) <= 1024] == []
    assert len(tab_name()) <= 32, "It is also the functions' category"
    tags = [button.attrib for button in ElementTree.fromstring(ribbon()).findall(".//*[@supertip]")]
    in_help = [attributes["screentip"] for attributes in tags if "tag" not in attributes]
    assert len(set(in_help)) == len(in_help), "Help lists the buttons by their names"


def test_install_takes_the_users_language_unless_it_is_given_one(tmp_path, monkeypatch):
    monkeypatch.setenv(OVERRIDE, "es")
    assert sources.Record.of(package.modules_in(install(tmp_path)[0])["Recorded"]).language == "es"
    with pytest.raises(XlAnnualError, match="en, fr, es, de"):
        install(tmp_path, "it")


def test_an_older_addin_is_read_as_english():
    recorded = sources.vba_modules(replace(RECORD, language="de"))["Recorded"]
    assert sources.Record.of(recorded.partition("Public Function RibbonLanguage")[0]) == RECORD


def test_an_attribute_spells_accents_out():
    speak("de")
    assert literal('Höhe „je“ "Maß"') == '"Hoehe \'je\' ""Mass"""'
    speak("fr")
    assert literal("Coût d’un\u00a0été") == '"Cout d\'un ete"'


def test_a_translation_cannot_spoil_a_files_name(tmp_path):
    assert jobs.new_path(tmp_path, "Year.xlsx", "a/b: c").parent == tmp_path
