"""The table of bands, and the settings on strong and weak weeks that are shorthand for two rows of it."""

from collections.abc import Mapping

from xl_annual.domain.declaration import DOWN, UP, Group, Input, choice, rule_table, week_count, weekly_hours
from xl_annual.domain.errors import Place
from xl_annual.domain.personal import value_for
from xl_annual.domain.problem import Problem
from xl_annual.languages import msgid, term, tr
from xl_annual.rules.review import Record, Review, Scope, known
from xl_annual.rules.stating import column_of

STRONG_HOURS, STRONG, WEAK_HOURS, WEAK = "StrongWeekHours", "MaxStrongWeeks", "WeakWeekHours", "MinWeakWeeks"
NEW_STRONG = "MaxNewStrongWeeks"

SETTINGS: Mapping[Group, tuple[Input, ...]] = {
    "Hours": (
        weekly_hours(
            STRONG_HOURS,
            msgid("A strong week is above"),
            msgid("A week with more hours than this is strong."),
            personal=True,
            eases=UP,
            step=1,
        ),
        week_count(
            STRONG,
            msgid("Most strong weeks"),
            msgid("For each employee, over the year."),
            personal=True,
            eases=UP,
            step=1,
        ),
        weekly_hours(
            WEAK_HOURS,
            msgid("A weak week is at most"),
            msgid("A whole working week with these hours or fewer is weak. Leave is not."),
            personal=True,
            eases=UP,
            step=1,
        ),
        week_count(
            WEAK,
            msgid("Fewest weak weeks"),
            msgid("For each employee, over the year."),
            personal=True,
            eases=DOWN,
            step=1,
        ),
    ),
    "Limits": (
        week_count(
            NEW_STRONG,
            msgid("Most new strong weeks"),
            msgid("For each employee: weeks that become strong and were not before."),
            personal=True,
            eases=UP,
            step=1,
            is_limit=True,
        ),
    ),
}
WEEK_COUNTS = rule_table(
    "WeekCounts",
    "Kinds of week",
    msgid("One row for each band of hours whose whole weeks are counted."),
    weekly_hours("Above", "Above", msgid("A week in the band has more hours. Blank is no floor.")),
    weekly_hours("Up to", "Up to", msgid("And at most these. Blank is no ceiling.")),
    week_count("Fewest", "Fewest", msgid("For each employee, over the year."), eases=DOWN, step=1),
    week_count("Most", "Most", msgid("For each employee, over the year."), eases=UP, step=1),
    week_count(
        "Most in a row", "Most in a row", msgid("Leave and part weeks end a run."), 1, eases=UP, step=1
    ),
    week_count(
        "Then weeks",
        "Then weeks",
        msgid("After a run, so many weeks are short."),
        1,
        aside=True,
        eases=DOWN,
    ),
    weekly_hours("Then up to", "Then up to", msgid("The most hours in each of those."), aside=True, eases=UP),
    choice(
        "Then after",
        "Then after",
        msgid("Which runs those weeks follow. Blank is a full run."),
        "full run",
        "any run",
        aside=True,
    ),
)
COUNTS = ("Fewest", "Most", "Most in a row")


def check(review: Review) -> None:
    for scope in review.scopes:
        _check_shorthand(review, scope)
    for row in review.rows(WEEK_COUNTS.name):
        _check_row(review, row)
    for one, other in review.pairs(WEEK_COUNTS.name):
        _check_within(review, one, other)
        _check_within(review, other, one)


def makes_sense(problem: Problem) -> bool:
    """No week can be both weak and strong."""
    for contract in (row for employee in problem.staff for row in employee.contracts):
        weak, strong = (
            value_for(problem.settings, contract, n, scaled=True) for n in (WEAK_HOURS, STRONG_HOURS)
        )
        if known(weak, strong) and weak > strong:
            return False
    return True


def _check_shorthand(review: Review, scope: Scope) -> None:
    axis = review.varied(NEW_STRONG)
    for threshold, count in ((WEAK_HOURS, WEAK), (STRONG_HOURS, STRONG)):
        serves_limit = threshold == STRONG_HOURS and (
            scope[NEW_STRONG] is not None or axis or review.axes_unread
        )
        if scope[count] is not None:
            _needs_threshold(review, scope, count, scope.place(count), threshold)
        elif not serves_limit:
            review.needs(scope, threshold, count)
            holder = next((e for e in scope.staff if e[column_of(threshold)] is not None), None)
            if holder and scope[threshold] is None:
                review.error(
                    holder.place(column_of(threshold)),
                    tr(
                        "{name} is set, but {other} is blank: that is half a rule.",
                        name=term(column_of(threshold)),
                        other=count,
                    ),
                    tr("Fill in {other}, or clear this column.", other=count),
                )
    review.in_order_for_each(scope, WEAK_HOURS, STRONG_HOURS)
    if review.limits_matter and scope[STRONG] is None:
        if scope[NEW_STRONG] is not None:
            _needs_threshold(review, scope, NEW_STRONG, scope.place(NEW_STRONG), STRONG_HOURS)
        elif axis and review.axes_matter:
            _needs_threshold(review, scope, NEW_STRONG, axis, STRONG_HOURS)


def _needs_threshold(review: Review, scope: Scope, rule: str, place: Place | None, threshold: str) -> None:
    lacking = [employee for employee in scope.staff if scope.own(employee, threshold) is None]
    if scope[threshold] is not None or not lacking:
        return
    if whom := review.whom(scope, lacking):
        message = tr(
            "{rule} is used, but {threshold} is blank for {employees}: that is half a rule.",
            rule=rule,
            threshold=threshold,
            employees=whom,
        )
    else:
        message = tr(
            "{rule} is used, but {threshold} is blank: that is half a rule.", rule=rule, threshold=threshold
        )
    remedy = tr(
        "Fill in {threshold}, or give everyone {column} in Staff, or clear {rule}.",
        threshold=threshold,
        column=column_of(threshold),
        rule=rule,
    )
    review.error(scope.place(threshold) or place, message, remedy)


def _check_row(review: Review, row: Record) -> None:
    if row["Above"] is None and row["Up to"] is None:
        review.error(
            row.place("Above"),
            tr("This row of WeekCounts has no band."),
            tr("Fill in Above, Up to, or both."),
        )
    elif known(row["Above"], row["Up to"]) and row["Above"] >= row["Up to"]:
        message = tr(
            "No week is above {above:g} and up to {up_to:g} hours.", above=row["Above"], up_to=row["Up to"]
        )
        review.error(row.place("Above"), message, tr("Make Above less than Up to."))
    if all(row[column] is None for column in COUNTS):
        review.error(
            row.place("Most"),
            tr("This row of WeekCounts limits nothing."),
            tr("Fill in Fewest, Most or Most in a row, or delete the row."),
        )
    if known(row["Fewest"]) and review.weeks and row["Fewest"] > review.weeks:
        review.error(
            row.place("Fewest"),
            tr("Fewest is more than the year's {weeks} weeks.", weeks=review.weeks),
            tr("Lower it."),
        )
    review.in_order(row, "Fewest", "Most")
    for name, other in (
        ("Then weeks", "Then up to"),
        ("Then up to", "Then weeks"),
        ("Then weeks", "Most in a row"),
    ):
        review.needs(row, name, other)


def _check_within(review: Review, inner: Record, outer: Record) -> None:
    (low, high), (bottom, top) = (
        (-1 if row["Above"] is None else row["Above"], 999 if row["Up to"] is None else row["Up to"])
        for row in (inner, outer)
    )
    if (
        bottom <= low
        and high <= top
        and known(inner["Fewest"], outer["Most"])
        and inner["Fewest"] > outer["Most"]
    ):
        message = tr(
            "These weeks all lie in the band of row {row}, whose Most in {cell} is less than this Fewest.",
            row=outer.row,
            cell=outer.place("Most").cell,
        )
        review.error(inner.place("Fewest"), message, tr("Correct one of them."))
