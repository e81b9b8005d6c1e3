"""The assembled .xlam: its package, its ribbon and its VBA."""

import inspect
import pkgutil
import re
import runpy
import zipfile
from xml.etree import ElementTree

import pytest
from openxml_audit import OpenXmlValidator
from pyopenvba.interpreter._preprocess import strip_directives
from pyvbaanalysis import ModuleInput, ModuleSymbolKind, analyze_project

from tests.excel.vba import EXPORT, Host
from xl_annual.examples import EXAMPLES
from xl_annual.excel import __main__ as entry
from xl_annual.excel import buttons
from xl_annual.excel.addin import package, sources
from xl_annual.excel.addin.ribbon import ribbon
from xl_annual.excel.functions import FUNCTIONS
from xl_annual.importing import KINDS
from xl_annual.languages import language
from xl_annual.presets import PRESETS
from xl_annual.workbook.names.topics import TOPICS

PYTHON = "C:\\Users\\Zoë O'Neil & 王 🙂\\venv\\Scripts\\python.exe"
RECORD = sources.Record(PYTHON, PYTHON.rsplit("\\", 2)[0], sources.xlwings_version())
AWKWARD_BOOK = 'Q1 "a" $(b) `c` %d% & O\'Neil; é🙂=|.xlsx'
RIBBON = ElementTree.fromstring(ribbon())
CONTROLS = RIBBON.findall(".//{*}button")


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xl-annual.xlam"
    package.assemble(path, RECORD)
    return path


def arguments_of(command):
    """What Python is started with, on either system."""
    if isinstance(command, str):
        return command.removeprefix(f'"{PYTHON}" -E -P -m xl_annual.excel ').split()
    script, handler, request = command
    assert (script, handler) == ("xl-annual.applescript", "pressButton")
    assert f"on {handler}(" in sources.applescript("python")
    button, book, choice, code = request.split(",")
    return [button, f"--book={book}", f"--choice={choice}", f"--language={code}"]


def test_the_ribbon_has_the_buttons_in_the_order_of_the_work():
    in_menus = RIBBON.findall(".//{*}menu/{*}button")
    assert [button.get("label") for button in CONTROLS if button not in in_menus] == [
        *(
            "New workbook",
            "Open example",
            "Import",
            "Forecast",
            "Check inputs",
            "Plan",
            "Replan",
            "Negotiation table",
        ),
        *(
            "What if",
            "Trade-off curve",
            "Use selected cell",
            "Adopt plan",
            "Export results",
            "Next year",
            "Upgrade",
            "Cancel",
            "Help",
        ),
    ]
    assert all(
        button.get("imageMso") and button.get("screentip") and button.get("supertip") for button in CONTROLS
    )
    assert [button.get("tag") for button in CONTROLS if button.get("tag")] == [
        *PRESETS,
        *EXAMPLES,
        *TOPICS,
        *KINDS,
    ]
    ids = [element.get("id") for element in RIBBON.iter() if element.get("id")]
    assert len(ids) == len(set(ids))


def test_the_package_and_its_ribbon_are_valid(addin):
    assert OpenXmlValidator().validate(addin).errors == []
    with zipfile.ZipFile(addin) as parts:
        for name in parts.namelist():
            if name.endswith((".xml", ".rels")):
                ElementTree.fromstring(parts.read(name))
        assert package.RIBBON_PART.encode() in parts.read("_rels/.rels")


def test_the_validator_does_look_at_the_ribbon(tmp_path, monkeypatch):
    broken = ribbon().replace("<menu ", "<menue ").replace("</menu>", "</menue>")
    monkeypatch.setattr(package, "ribbon", lambda: broken)
    package.assemble(tmp_path / "broken.xlam", RECORD)
    assert OpenXmlValidator().validate(tmp_path / "broken.xlam").errors


def test_the_vba_reads_back_as_it_was_written(addin):
    modules = package.modules_in(addin)
    assert package.is_current(addin, RECORD)
    assert sources.Record.of(modules["Recorded"]) == RECORD
    for code in modules.values():
        assert code.isascii() and "\n" not in code.replace("\r\n", "")
        assert "#If Not" not in code, "A true compiler constant may be 1, and Not 1 is true too"
        assert all(len(line) < 1023 for line in code.splitlines())
        assert not re.search(r"( _\r\n.*){25}", code), "VBA allows 24 continued lines"


@pytest.mark.parametrize("system", [{"Mac": True}, {"Win64": True}, {"Win64": False}], ids=str)
def test_static_analysis_finds_nothing(addin, system):
    kinds = dict.fromkeys(("ThisWorkbook", "Sheet1"), ModuleSymbolKind.DOCUMENT)
    modules = [
        ModuleInput(
            name, kinds.get(name, ModuleSymbolKind.STANDARD), strip_directives(code, constants=system)
        )
        for name, code in package.modules_in(addin).items()
    ]
    found = [f"{name}: {d.message}" for name, each in analyze_project(modules).items() for d in each]
    # The analyser does not know this function of Excel for Mac.
    assert [fault for fault in found if "'AppleScriptTask'" not in fault] == []


@pytest.mark.parametrize("mac", [False, True], ids=["windows", "mac"])
def test_every_callback_runs_and_reaches_its_python_function(addin, monkeypatch, mac):
    pressed = []
    for name in buttons.__all__:
        assert list(inspect.signature(getattr(buttons, name)).parameters) == ["click"]
        monkeypatch.setattr(buttons, name, lambda click, name=name: pressed.append((name, click)))
    host = Host(addin, mac=mac, book=AWKWARD_BOOK)
    for control in CONTROLS:
        host.click(control.get("onAction"), control.get("tag", ""))
        arguments = arguments_of(host.commands[-1])
        assert re.fullmatch(r"[\w= -]+", " ".join(arguments), re.A), "Nothing in it means anything to a shell"
        entry.main(arguments)
        choice = control.get("tag", "") + f"|{EXPORT}" * (control.get("onAction") == "OnImport")
        assert pressed[-1][1] == buttons.Click(AWKWARD_BOOK, None if mac else 1234, choice, "en")
    assert len(pressed) == len(CONTROLS) and host.messages == []
    by_label = {control.get("label"): name for control, (name, _) in zip(CONTROLS, pressed, strict=True)}
    assert set(by_label.values()) == set(buttons.__all__)
    for label, name in by_label.items():
        if (own := re.sub(r"\W", "_", label.lower())) in buttons.__all__:
            assert name == own
    for timer in host.timers:
        host.vba.run(timer.rpartition("!")[2])
    assert host.status is False


def test_the_status_of_a_run_is_left_on_show(addin):
    host = Host(addin)
    host.status = "xl-annual Plan: 40%"
    host.vba.run("ClearStarting")
    assert host.status == "xl-annual Plan: 40%"


def test_closing_the_file_dialog_imports_nothing(addin):
    host = Host(addin)
    host.chosen = False
    host.click("OnImport")
    assert host.commands == host.messages == []


def test_with_no_workbook_open(addin):
    host = Host(addin, book=None)
    host.click("OnPlan")
    assert "Enable Editing" in host.messages[0] and host.commands == []
    host.click("OnCancel")
    assert "cancel --book= " in host.commands[0]
    host.click("OnNewWorkbook")
    assert "Book1".encode("utf-16-be").hex().upper() in host.commands[1]


@pytest.mark.parametrize(
    ("mac", "fault", "value", "words"),
    [
        (False, "python_exists", False, f"no longer at {PYTHON}"),
        (False, "exit_code", 1, "exit code 1"),
        (False, "blocked", True, "Security software"),
        (True, "python_exists", False, f"{PYTHON} is missing"),
        (True, "blocked", True, "not able to start Python"),
    ],
)
def test_a_failure_to_start_is_a_message_with_a_next_step(addin, mac, fault, value, words):
    host = Host(addin, mac=mac)
    setattr(host, fault, value)
    host.click("OnReplan")
    (message,) = host.messages
    assert words in message
    assert "xl-annual doctor" in message and host.status is False


def test_the_vba_takes_nothing_from_a_workbook_but_its_name(addin):
    code = "\n".join(re.sub(r"(?m)^\s*'.*", "", text) for text in package.modules_in(addin).values())
    assert set(re.findall(r"ActiveWorkbook\.(\w+)", code)) == {"Name"}
    assert not re.search(r"GetConfig|\.conf\b|Environ|CurDir|\.Sheets|\.Worksheets|\.Path\b|FullName", code)


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_each_wrapper_matches_its_python_signature(addin, function):
    host, name = Host(addin), function.__name__.upper()
    parameters = list(inspect.signature(function).parameters.values())
    wrapper, _ = host.vba.find_procedure(name)
    assert [(p.name, p.optional) for p in wrapper.params] == [
        (p.name, p.default is not p.empty) for p in parameters
    ]
    echo = (
        'Function CallPython(name, arguments)\nCallPython = name & ":" & Join(arguments, ",")\nEnd Function'
    )
    host.vba.add_module(echo, name="Bridge")
    given = [p.name for p in parameters]
    assert host.vba.run(name, given) == f"{function.__name__}:{','.join(given)}"

    host.vba.run("DescribeFunctions")
    description, arguments = host.described[name]
    assert description == function.__doc__ and len(description) <= 255
    assert len(arguments.items) == len(parameters)


def test_on_mac_a_function_says_that_it_needs_windows(addin):
    assert "Windows only" in Host(addin, mac=True).vba.run("ANNUAL_WEAK_WEEKS", [1, 2])


def test_no_module_hides_a_button():
    assert not {module.name for module in pkgutil.iter_modules(buttons.__path__)} & set(buttons.__all__)


@pytest.mark.parametrize(("named", "code"), [([], "en"), (["fr"], "fr")])
def test_the_function_server_starts_under_the_name_that_the_addin_uses(monkeypatch, named, code):
    served = []
    monkeypatch.setattr("xlwings.serve", served.append, raising=False)
    monkeypatch.setattr("sys.argv", ["", *named, "{CLSID}"])
    runpy.run_module("xl_annual.excel.functions", run_name="__main__")
    assert served == ["{CLSID}"] and language() == code
