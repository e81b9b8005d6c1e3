from tests.typed import ANA, BEN, day
from xl_annual.workbook.drawing.template import write_template


def contracts(desk, *fields):
    rows = (row for person in desk.read().problem.staff for row in person.contracts)
    return [tuple(getattr(row, field) for field in ("name", *fields)) for row in rows]


def test_people_are_added_and_changed_but_never_removed(desk, typed):
    told = desk.hold(typed).take(
        "Nom;Prénom;Emploi;Heures annuelles;Téléphone", "A;Example;Crew;275,5;1", "C;Example;Crew;290;2"
    )
    assert contracts(desk, "annual_hours") == [(ANA, 275.5), (BEN, 300), ("Example C", 290)]
    assert '"Heures annuelles" as Annual hours' in told and 'Not read: "Téléphone"' in told
    assert "Annual hours: 280 becomes 275.5" in told and f'"{BEN}" is not in the export, and stays' in told
    assert desk.replaced() == [[ANA, "Crew", 280]]


def test_balances_alone_gain_a_column(desk, typed):
    desk.hold(typed).take("Name,Opening balance", f"{ANA},-4.5", '"B, EXAMPLE",12:30')
    assert contracts(desk, "carried_over", "annual_hours") == [(ANA, -4.5, 280), (BEN, 12.5, 300)]
    assert desk.replaced() == []


def test_a_blank_erases_nothing(desk, typed):
    told = desk.hold(typed).take("Employee;Annual hours;Beschäftigungsgrad", f"{ANA};;80", f"{BEN};300;100")
    assert contracts(desk, "annual_hours", "fte") == [(ANA, 280, 0.8), (BEN, 300, 1)]
    assert "Staff keeps its own" in told and "gets another FTE, but keeps their Annual hours" in told


def test_a_change_of_contract_inherits_what_the_export_lacks(desk, typed):
    desk.hold(typed.staff("Working days", ana=["Tue-Sat"])).take(
        "Employee;Annual hours;FTE;Start date;End date",
        f"{ANA};140;1;2019-05-01;2027-01-31",
        f"{ANA};70;0,5;2027-02-01;",
        "Example Z;900;1;2019-05-01;2024-12-31",
    )
    days = "Tue Wed Thu Fri Sat"
    assert contracts(desk, "category", "annual_hours", "working_days") == [
        (ANA, "Crew", 140, days),
        (ANA, "Crew", 70, days),
        (BEN, "Crew", 300, None),
    ]


def test_another_first_day_with_other_terms_is_not_guessed_at(desk, typed):
    assert "two contracts at once" in desk.hold(typed).refuse(
        "Employee;FTE;Start date", f"{ANA};0,5;2027-02-01"
    )
    desk.take("Employee;FTE;Start date", f"{ANA};1;2027-01-11")
    assert contracts(desk, "first_week") == [(ANA, day(2)), (BEN, None)]


def test_an_empty_template_takes_staff_and_their_names_stay_text(desk, tmp_path):
    write_template(tmp_path / "blank.xlsx", preset="france", year=2027)
    desk.open(tmp_path / "blank.xlsx").take("Matricule;Poste;ETP", "007;=1+1;0,8", "3-4;@home;1")
    rows = list(desk.book["Staff"].iter_rows(min_row=6))
    assert [(r[0].value, r[1].value, r[1].data_type, r[11].value) for r in rows if r[0].value] == [
        ("007", "=1+1", "s", 0.8),
        ("3-4", "@home", "s", 1),
    ]
    assert desk.book["Preset"]["A1"].value == "Starting values: France"


def test_a_bad_cell_is_named_and_nothing_is_imported(desk, typed):
    told = desk.hold(typed).refuse("Employee;Annual hours", f"{ANA};275", f"{BEN};lots")
    assert '.csv!B3: Annual hours: "lots"' in told


def test_a_balance_behind_may_end_in_its_minus(desk, typed):
    desk.hold(typed).take("Name;Saldovortrag", f"{ANA};3,25-", f"{BEN};12:30-")
    assert contracts(desk, "carried_over") == [(ANA, -3.25), (BEN, -12.5)]
