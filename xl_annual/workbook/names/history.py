"""Past activity, and the cells that steer a forecast from it."""

from xl_annual.domain.declaration import MAX_FIGURE, Input, Table
from xl_annual.domain.history import GROWTH, LEAVES_OUT
from xl_annual.languages import msgid

HISTORY_SINCE = 4  # the format that brought the name
FORECAST_FIGURES = "ForecastChartFigures"  # the figures behind the chart. It also marks the sheet as ours.

HISTORY = Table(
    "History",
    msgid("Past activity"),  # Excel lets no sheet be called History
    msgid("One row for each past week or day, and one column for each task."),
    (
        Input(
            "Week",
            "Week",
            "date",
            msgid("date"),
            msgid("A week such as 2025-W07, a date in that week, or a day."),
            required=True,
        ),
    ),
    "by task",
    Input(
        "Activity",
        "Activity",
        "hours",
        msgid("hours"),
        msgid("What really came, in the units of Demand. 0 is none, and blank is not known."),
        maximum=MAX_FIGURE,
    ),
    aside=True,
)

FORECAST_SETTINGS = (
    Input(
        GROWTH,
        msgid("Growth in a year"),
        "share",
        "%",
        msgid("What the forecast adds to the latest year of History. It may be negative."),
        -0.9,
        1,
    ),
    Input(
        LEAVES_OUT,
        msgid("Years and weeks to leave out"),
        "text",
        "",
        msgid("Unusual times in History, such as: 2020, 2022-W51, 2023-03-06 to 2023-04-02."),
    ),
)
