"""A setting that came in a later format leaves an older workbook's own names alone."""

from tests.typed import ANA, BEN


def test_the_employer_is_text(read, typed):
    assert read(typed.set(FormatVersion=5, Employer="Example & Sons")).problem.settings.employer == (
        "Example & Sons"
    )


def test_an_older_workbook_keeps_the_name_for_itself(read, typed):
    typed.set(FormatVersion=4).name("Staff", "Staff!$A$1:$C$2").name("Employer", "Staff!$A$3:$C$3")
    problem = read(typed).problem
    assert problem.settings.employer is None
    assert [employee.name for employee in problem.staff] == [ANA, BEN]


def test_a_name_like_it_is_no_misspelling(file, typed):
    assert file(typed.set(Employers=3, Languages=2)).problem.settings.employer is None
