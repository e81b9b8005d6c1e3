"""The table of overtime tiers."""

from itertools import permutations

from xl_annual.domain.declaration import DOWN, UP, Input, choice, hours_in_all, rule_table
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import APPLIES_TO, WEEK_HOURS
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review

TIERS = rule_table(
    "OvertimeTiers",
    "Overtime tiers",
    msgid("One row for each threshold beyond which overtime costs more."),
    choice(
        "Per",
        "Per",
        msgid("year: of the year's overtime. week: of one week's hours, which are overtime at once."),
        "year",
        "week",
        required=True,
    ),
    hours_in_all("Above", "Above", msgid("The tier is the hours beyond these."), required=True, eases=UP),
    Input(
        "Factor",
        "Factor",
        "number",
        "",
        msgid("Times the cost of overtime: 1.25 for 25% more."),
        1,
        10,
        required=True,
        eases=DOWN,
    ),
)


def check(review: Review) -> None:
    for row in review.rows(TIERS.name):
        if row["Per"] == "week" and row["Above"] > WEEK_HOURS:
            review.error(
                row.place("Above"), tr("No week has so many hours."), tr("Correct it, or make Per year.")
            )
    for earlier, later in review.pairs(TIERS.name):
        low, high = sorted((earlier, later), key=lambda row: row["Above"])
        if low["Per"] != high["Per"]:
            continue
        if low["Above"] == high["Above"]:
            message = tr("This tier begins where the one in row {row} does.", row=earlier.row)
            review.error(
                later.place("Above"), message, tr("Delete one, or make them apply to different people.")
            )
        elif low["Factor"] > high["Factor"]:
            message = tr(
                "This Factor is less than that of the lower tier in {cell}.", cell=low.place("Factor").cell
            )
            review.error(
                high.place("Factor"), message, tr("Correct one of them: factors never fall as hours rise.")
            )


def makes_sense(problem: Problem) -> bool:
    return not any(
        (low["Per"], low[APPLIES_TO]) == (high["Per"], high[APPLIES_TO])
        and low["Above"] <= high["Above"]
        and (low["Factor"] > high["Factor"] or low["Above"] == high["Above"])
        for low, high in permutations(problem.settings.rows(TIERS.name), 2)
    )
