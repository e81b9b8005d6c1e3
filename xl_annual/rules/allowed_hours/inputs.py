"""The table of allowed hours."""

import math

from xl_annual.domain.declaration import UP, rule_table, weekly_hours
from xl_annual.languages import msgid, tr
from xl_annual.rules.review import Review, known

ALLOWED_HOURS = rule_table(
    "AllowedHours",
    "Allowed hours",
    msgid("One row for each timetable or span of hours. A week's hours lie in one of the rows."),
    weekly_hours("From", "From", msgid("The hours of a timetable, or the fewest of a span."), required=True),
    weekly_hours("To", "To", msgid("The most hours of a span. Blank is the same as From."), eases=UP),
)


def check(review: Review) -> None:
    step = review.scopes[0]["HoursStep"]
    for row in review.rows(ALLOWED_HOURS.name):
        review.in_order(row, "From", "To")
        low, high = row["From"], max(row["From"], row["To"] or 0)
        if known(step) and math.ceil(low / step - 1e-9) > math.floor(high / step + 1e-9):
            message = tr("This row holds no multiple of HoursStep ({step:g}).", step=step)
            review.error(row.place("From"), message, tr("Correct it, or make HoursStep finer."))
