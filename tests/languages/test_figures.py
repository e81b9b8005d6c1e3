"""Numbers, dates, hours and plurals as each country writes them."""

from datetime import date

import pytest

from xl_annual.domain.dates import date_in_digits, date_in_words
from xl_annual.domain.words import figure, n_hours, percent
from xl_annual.languages import hours_and_minutes, speaking, tr

DAY = date(2027, 3, 4)


@pytest.mark.parametrize(
    ("code", "written"),
    [
        ("en", ["1,607.5", "1,000", "12.5%", "4 Mar 2027", "2027-03-04", "0 hours", "1 hour", "1.5 hours"]),
        (
            "fr",
            ["1 607,5", "1 000", "12,5 %", "4 mars 2027", "04/03/2027", "0 heure", "1 heure", "1,5 heure"],
        ),
        ("es", ["1.607,5", "1.000", "12,5 %", "4 mar 2027", "4/3/2027", "0 horas", "1 hora", "1,5 horas"]),
        (
            "de",
            [
                "1.607,5",
                "1.000",
                "12,5 %",
                "4. März 2027",
                "04.03.2027",
                "0 Stunden",
                "1 Stunde",
                "1,5 Stunden",
            ],
        ),
    ],
)
def test_figures_dates_and_plurals(code, written):
    with speaking(code):
        found = [figure(1607.5), figure(1000), percent(0.125), date_in_words(DAY), date_in_digits(DAY)]
        found += map(n_hours, (0, 1, 1.5))
    assert [text.replace("\u00a0", " ") for text in found] == written


def test_the_first_of_a_month_in_french():
    with speaking("fr"):
        assert [date_in_words(date(2027, 3, day)) for day in (1, 21)] == ["1er mars 2027", "21 mars 2027"]


def test_a_bare_figure_in_a_message_takes_the_languages_comma():
    with speaking("de"):
        assert "(0,25)" in tr("This row holds no multiple of HoursStep ({step:g}).", step=0.25)


@pytest.mark.parametrize(
    ("hours", "text"),
    [(37.5, "37 h 30"), (0.25, "0 h 15"), (7.999, "8 h 00"), (-1.5, "−1 h 30"), (-1e-9, "0 h 00")],
)
def test_hours_and_minutes(hours, text):
    assert hours_and_minutes(hours).replace("\u00a0", " ") == text
