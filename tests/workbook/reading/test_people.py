"""Names across tables, and kinds of leave."""

import unicodedata
from datetime import date

import pytest

from tests.typed import ANA, BEN, only, said


@pytest.mark.parametrize(
    ("in_staff", "in_leave", "kept"),
    [
        ("Example A", "EXAMPLE a", "Example A"),
        (" Example\u00a0 A ", "Example A\u200b", "Example A"),
        (unicodedata.normalize("NFD", "Exémple"), "Exémple", "Exémple"),
        ("Exémple", unicodedata.normalize("NFD", "EXÉMPLE"), "Exémple"),
        ("Пример", "ПРИМЕР", "Пример"),
        ("例\u3000一", "例 一", "例 一"),
        ("O’Example", "O'Example", "O’Example"),
        (1042, "1042", "1042"),
        ("1042", 1042, "1042"),
        ("007", 7, "007"),
        ("Total", "Total", "Total"),
    ],
)
def test_one_person_spelled_two_ways(read, typed, in_staff, in_leave, kept):
    problem = read(typed.put("Staff", "A2", in_staff).leave([in_leave, 3, 4])).problem
    assert (problem.staff[0].name, problem.leave[0].employee) == (kept, kept)


def test_a_number_shown_with_zeros_keeps_them(read, typed):
    assert read(typed.put("Staff", "A2", 7, "000")).problem.staff[0].name == "007"


def test_texts_that_differ_in_zeros_or_accents_are_two_people(file, typed):
    names = ["007", "7", "Exemple", "Exémple"]
    typed.table("Staff", ["Employee", "Category", "Annual hours"], *([name, "Crew", 280] for name in names))
    assert [employee.name for employee in file(typed).problem.staff] == names


def test_two_people_who_collide_after_tidying(read, typed):
    only(read.refused(typed.put("Staff", "A3", "example  a")), "Staff!A3", "same name", "A2")


@pytest.mark.parametrize("slip", ["Exmaple A", "A, Example", "Exámple A"])
def test_a_near_miss_gets_did_you_mean(read, typed, slip):
    only(read.refused(typed.leave([slip, 3, 4])), "Leave!A2", f'Did you mean "{ANA}"?')


def test_a_name_that_excel_made_a_date(read, typed):
    only(
        read.refused(typed.put("Staff", "A2", date(2027, 4, 3), "d-m")), "Staff!A2", "Format the cell as Text"
    )


def test_categories_and_tasks_match_like_names(read, typed):
    problem = read(
        typed.put("Staff", "B3", "CREW ").put("Skills", "B2", "desk").put("Demand", "B1", "DESK")
    ).problem
    assert problem.categories == ("Crew",)
    assert (problem.skills[0].task, problem.demand[0, 0]) == ("Desk", 40)


@pytest.mark.parametrize(
    ("sheet", "cell", "content", "cause"),
    [
        ("Staff", "B3", "Crwe", 'can do no task. It is that of "Example B". Did you mean "Crew"?'),
        ("Skills", "A3", "Creww", 'Did you mean "Crew"?'),
        ("Skills", "B3", "Stok", 'Did you mean "Stock"?'),
        ("Demand", "C1", "Stocks", 'Did you mean "Stock"?'),
    ],
)
def test_a_slip_in_a_category_or_a_task(file, typed, sheet, cell, content, cause):
    only(file.refused(typed.put(sheet, cell, content)), f"{sheet}!{cell}", cause)


def test_skills_of_a_category_without_staff_are_kept(file, typed):
    typed.put("Staff", "B2", "Grade 1").put("Staff", "B3", "Grade 1")
    inputs = file(typed.put("Skills", "A2", "Grade 1").put("Skills", "A3", "Grade 2"))
    assert len(inputs.problem.skills) == 2
    only(inputs.readings, "Skills!A3", "Nobody in Staff")


def test_an_efficiency_of_zero_is_no_skill(file, typed):
    assert [skill.task for skill in file(typed.put("Skills", "C3", 0)).problem.skills] == ["Desk"]
    only(file.refused(typed.put("Skills", "C2", 0)), "Staff!B2", "can do no task")


def test_duplicates(file, typed):
    findings = file.refused(
        typed.ready().put("Skills", "B3", "desk").put("PreviousPlan", "A3", ANA), "replan"
    )
    said(findings, "Skills!A3", "row 2 too")
    said(findings, "PreviousPlan!A3", "A2 too")


@pytest.mark.parametrize(
    "kind", ["Holiday", "vacation", "Congés payés", "URLAUB", "annual leave", "vacaciones"]
)
def test_words_for_holiday(file, typed, kind):
    inputs = file(typed.leave([ANA, 3, 4, kind], [BEN, 3, 4]))
    assert [leave.kind for leave in inputs.problem.leave] == ["holiday", "holiday"]
    only(inputs.readings, "Leave!D2", "earns no hours")


@pytest.mark.parametrize("kind", ["holliday", "hoilday", "vacaton", "Easter holiday", "leave", "Urlab"])
def test_a_near_miss_of_holiday_is_questioned(file, typed, kind):
    only(file.refused(typed.leave([ANA, 3, 4, kind])), "Leave!D2", "Did you mean holiday?")


@pytest.mark.parametrize(
    "kind", ["sick leave", "vaccination", "congé maladie", "unpaid leave", "Bildungsurlaub"]
)
def test_other_kinds_are_kept(file, typed, kind):
    assert file(typed.leave([ANA, 3, 4, kind])).problem.leave[0].kind == kind


def test_an_unfamiliar_kind_is_said_to_earn_hours(file, typed):
    only(file(typed.leave([ANA, 3, 4, "RTT"], [BEN, 3, 4, "RTT"])).readings, "Leave!D2", "is credited")


def test_a_credit_must_be_that_of_a_week(file, typed):
    only(file.refused(typed.leave([ANA, 3, 4, "sickness", 70])), "Leave!E2", "Is it the total?")
    day = date(2027, 1, 12)
    typed.set(YearStart=date(2027, 1, 4)).leave([ANA, day, day, "sickness", 7])
    only(file.refused(typed), "Leave!E2", "Is it for a day")
    assert not file(typed.leave([ANA, day, day, "sickness", 35], [BEN, 3, 3, "other", 0])).readings
