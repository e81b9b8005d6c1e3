"""What the command and the button do around an import."""

import io

import pytest

from tests.typed import ANA

LINES = "Employee;Annual hours", f"{ANA};275"


@pytest.mark.parametrize(
    ("answer", "status", "written"), [("y\n", 0, True), ("\n", 0, False), ("", 2, False)]
)
def test_the_command_asks_first(command, typed, monkeypatch, answer, status, written):
    monkeypatch.setattr("sys.stdin", io.StringIO(answer))
    ran = command.cli("import", command.hold(typed).file, command.csv(*LINES))
    assert ran.status == status and "280 becomes 275" in ran.err
    assert (command.folder / "file 1-imported.xlsx").exists() == written


def test_the_command_tells_it_as_json_and_writes_nothing_the_second_time(command, typed):
    export = command.hold(typed).csv(*LINES)
    first = command.cli("import", command.file, export, "--yes", "--json").json
    assert (first["table"], first["added"], first["replaced"]) == ("Staff", 0, 1)
    assert first["columns"][1] == {"header": "Annual hours", "read_as": "Annual hours"}
    again = command.cli("import", first["output"], export, "--json").json
    assert (again["output"], again["unchanged"]) == (None, 1)


def test_the_command_writes_over_neither_of_its_files(command, typed):
    export = command.hold(typed).csv(*LINES).rename(command.path(".xlsx"))
    for path in (command.file, export):
        assert command.cli("import", command.file, export, "--yes", "-o", path).status == 2


def test_the_new_file_keeps_unfinished_cells_own_columns_and_own_sheets(command, typed):
    typed.staff("Locker", ana=[17]).put("Demand", "B3", "ask Sales").book.create_sheet("Mine")["B2"] = (
        "A note"
    )
    command.hold(typed).take(*LINES)
    assert {17, "ask Sales", "A note"} <= set(command.cells().values())


def test_the_button_changes_nothing_on_no(button, typed):
    before = button.hold(typed).cells()
    assert "Import it?" in button.bring(button.csv(*LINES), answer="no") and button.cells() == before


def test_the_button_writes_only_what_changes_in_a_format_that_keeps_its_meaning(button, typed):
    button.hold(typed.staff("Locker").put("Staff", "C2", 280 / 24, "[h]:mm"))
    button.book["Staff"]["D2"] = "=1+1"
    button.take(*LINES)
    assert button.read().problem.staff[0].annual_hours == 275 and button.book["Staff"]["D2"].value == "=1+1"
    assert button.replaced() == [[ANA, "Crew", "280:00"]]


def test_the_button_writes_over_nothing_beside_the_table(button, typed):
    lines = "Employee;Category;Annual hours", *(f"Example {n};Crew;280" for n in range(4))
    assert "Staff!B6 is in the way" in button.hold(typed.put("Staff", "B6", "A note")).refuse(*lines)
    button.book["Staff"].protection.sheet = True
    assert "is protected" in button.refuse(*LINES)


def test_the_button_reads_back_what_it_wrote(button, typed, monkeypatch):
    write = button.excel.write
    monkeypatch.setattr(
        button.excel, "write", lambda book, sheet, *rest: sheet == "Staff" or write(book, sheet, *rest)
    )
    assert "does not read as it was written" in button.hold(typed).bring(button.csv(*LINES))
