"""The columns of Tasks for work that is done ahead, late, or by a subcontractor."""

from xl_annual.domain.declaration import MAX_FIGURE, Input, hourly_rate, week_count
from xl_annual.languages import msgid


def _hours(name: str, unit: str, help: str) -> Input:
    return Input(name, name, "hours", unit, help, maximum=MAX_FIGURE, aside=True)


def _weekly_rate(name: str, help: str) -> Input:
    return Input(name, name, "money", msgid("per hour and week"), help, maximum=MAX_FIGURE, aside=True)


TASK_COLUMNS = (
    _weekly_rate("Stock cost", msgid("The cost of holding work that is done ahead. Blank: none can be.")),
    _hours("Max stock", msgid("hours"), msgid("The most in stock at the end of a week. Blank is no cap.")),
    _hours(
        "Opening stock",
        msgid("hours"),
        msgid("The stock when the year starts or, in a replan, when the open weeks start. Blank is none."),
    ),
    week_count(
        "Shelf life", "Shelf life", msgid("How far ahead work may be done. Blank is no limit."), aside=True
    ),
    _weekly_rate("Delay cost", msgid("The cost of meeting demand late. Blank: it cannot wait.")),
    week_count(
        "Max delay", "Max delay", msgid("How late demand may be met. Blank is by the year's end."), aside=True
    ),
    _hours(
        "Opening backlog",
        msgid("hours"),
        msgid("The work that is late when the year starts or, in a replan, when the open weeks start."),
    ),
    hourly_rate(
        "Subcontract cost", "Subcontract cost", msgid("Blank: this task is not subcontracted."), aside=True
    ),
    _hours("Max subcontract hours", msgid("hours a week"), msgid("Blank is no cap.")),
)

# A column that means nothing without a price, and that price.
PRICED_BY = {
    "Max stock": "Stock cost",
    "Opening stock": "Stock cost",
    "Shelf life": "Stock cost",
    "Max delay": "Delay cost",
    "Opening backlog": "Delay cost",
    "Max subcontract hours": "Subcontract cost",
}
