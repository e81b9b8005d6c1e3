"""Finding the language of Excel or of the system, on made-up computers."""

import json
import os
import plistlib
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from xl_annual.languages import speaking, tr, tr_in
from xl_annual.user import display_language as finder
from xl_annual.user.display_language import OVERRIDE, display_language

VARIABLES = (OVERRIDE, "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
SPANISH_OF_MEXICO, ITALIAN = 0x080A, 0x0410


@pytest.fixture
def on(monkeypatch, tmp_path):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    return lambda platform: monkeypatch.setattr(finder, "sys", SimpleNamespace(platform=platform))


@pytest.mark.parametrize(
    ("policy", "own", "system", "code"),
    [
        ({}, {}, SPANISH_OF_MEXICO, "es"),
        ({}, {}, ITALIAN, "en"),
        ({}, {}, None, "en"),
        ({}, {"UILanguageTag": "fr-ca", "UILanguage": 1031}, SPANISH_OF_MEXICO, "fr"),
        ({}, {"UILanguageTag": "en-us"}, SPANISH_OF_MEXICO, "en"),
        ({}, {"UILanguage": 2055, "FollowSystemUI": "Off"}, SPANISH_OF_MEXICO, "de"),
        ({}, {"UILanguage": 1031, "FollowSystemUI": "On"}, SPANISH_OF_MEXICO, "es"),
        ({}, {"UILanguageTag": "ca-es"}, SPANISH_OF_MEXICO, "es"),
        ({}, {"UILanguageTag": b"\0"}, SPANISH_OF_MEXICO, "es"),
        ({"UILanguage": 1036}, {"UILanguageTag": "de-de"}, ITALIAN, "fr"),
    ],
)
def test_windows(on, monkeypatch, policy, own, system, code):
    on("win32")
    monkeypatch.setattr(finder, "registry_value", lambda _, k, n: (policy if "Policies" in k else own).get(n))
    monkeypatch.setattr(finder, "_of_windows", lambda: system)
    assert display_language() == code


def test_a_mac(on, tmp_path):
    def keep(file, content):
        (path := tmp_path / "Library" / file).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)

    on("darwin")
    assert display_language(may_prompt=True) == "en"
    keep(finder._OF_THE_MAC, plistlib.dumps({"AppleLanguages": ["it-CH", "de-CH"]}, fmt=plistlib.FMT_BINARY))
    keep(finder._OF_EXCEL, plistlib.dumps({"AppleLanguages": ["ES"]}))
    assert (display_language(may_prompt=True), display_language()) == ("es", "de")
    keep(finder._OF_EXCEL, b"<plist>damaged")
    assert display_language(may_prompt=True) == "de"


@pytest.mark.parametrize(
    ("variables", "code"),
    [
        ({}, "en"),
        ({"LANG": "de_AT.UTF-8@euro"}, "de"),
        ({"LANG": "de_DE", "LC_MESSAGES": "fr_BE"}, "fr"),
        ({"LANG": "de_DE", "LC_ALL": "C.UTF-8"}, "en"),
        ({"LANG": "de_DE", "LANGUAGE": "ca:es:en"}, "es"),
        ({"LANG": "de_DE", OVERRIDE: "fr"}, "fr"),
        ({"LANG": "de_DE", OVERRIDE: "../x"}, "de"),
    ],
)
def test_any_other_system(on, monkeypatch, variables, code):
    on("linux")
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert display_language() == code


def test_the_command_speaks_it_and_keeps_its_json():
    def said(*arguments):
        command = [sys.executable, "-X", "utf8", "-m", "xl_annual", *arguments]
        ran = subprocess.run(
            command, env=os.environ | {OVERRIDE: "es"}, capture_output=True, encoding="utf-8"
        )
        return ran.stdout

    with speaking("es"):
        page = " ".join(said("--help").split())
        assert "Show the version." != tr("Show the version.") in page
        assert all(tr_in("help", heading) in page for heading in ("Usage:", "Options", "Commands"))
        advice = tr("Add --help to see how to use a command.")
    refusal = json.loads(said("check", "--json"))
    assert refusal["error"] == "bad input" and advice in refusal["message"]
