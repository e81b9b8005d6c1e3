import pytest

from tests import builders, outcomes
from xl_annual.report.groups import category_totals


def heads(categories, names=None):
    problem = builders.problem(staff=len(categories))
    problem = outcomes.renamed(problem, names or [e.name for e in problem.staff], categories)
    totals = category_totals(outcomes.planned(problem))
    return dict(zip(totals.get("Category", ()), totals.get("People", ()), strict=True))


@pytest.mark.parametrize(
    ("categories", "shown"),
    [
        ("AAABBB", {"A": 3, "B": 3}),
        ("AAABBC", {"A": 3, "Other categories": 3}),
        # Leaving C out would not do: the total, less A and B, would give them away.
        ("AAAABBBC", {"A": 4, "Other categories": 4}),
        ("AAAC", {"All categories": 4}),
        ("AB", {}),
    ],
)
def test_no_total_is_of_fewer_than_three_people(categories, shown):
    assert heads(list(categories)) == shown


@pytest.mark.parametrize("category", ["Team Zed Madeup", "MADEUP's shift", "Équipe Exémple"])
def test_a_category_called_after_somebody_is_numbered(category):
    assert heads([category] * 3, ["Zed Madeup", "Yan Exemple", "Xi Sample"]) == {"Category 1": 3}


def test_a_category_that_staff_are_numbered_by_keeps_its_name():
    assert heads(["Nurse"] * 3, ["Nurse 1", "Nurse 2", "Nurse 3"]) == {"Nurse": 3}
