"""Numbers, dates and hours as each language writes them. English loads no Babel, to keep a click quick."""

from datetime import date
from functools import cache

from xl_annual.languages.spoken import ENGLISH, language

_UNBROKEN = "\u00a0"
_LOCALES = {ENGLISH: "en_GB", "fr": "fr_FR", "es": "es_ES", "de": "de_DE"}
_IN_ENGLISH = {
    "yMMMMd": "{day} {month} {year}",
    "yMMMd": "{day} {month:.3} {year}",
    "yMMM": "{month:.3} {year}",
}
# Not strftime's, which follow the computer's language.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def locale_name() -> str:
    return _LOCALES[language()]


def number(value: float, spec: str = "g") -> str:
    """Python's `format(value, spec)`, with the language's marks for decimals, thousands and percent."""
    text = format(value, spec)
    return text if language() == ENGLISH else text.translate(_marks(locale_name()))


def percentage(share: float, spec: str = "g") -> str:
    """`spec` is for the number before the sign: 0.125 is 12.5%."""
    return with_percent_sign(number(100 * share, spec))


def with_percent_sign(figure: str) -> str:
    return f"{figure}%" if language() == ENGLISH else figure + "%".translate(_marks(locale_name()))


def hours_and_minutes(hours: float, *, signed: bool = False) -> str:
    """37.5 is 37 h 30, to the nearest minute."""
    whole, minutes = divmod(round(abs(hours) * 60), 60)
    sign = "" if not whole + minutes else "−" if hours < 0 else "+" * signed
    return _UNBROKEN.join((f"{sign}{number(whole, ',')}", "h", f"{minutes:02}"))


def written_date(day: date, skeleton: str = "yMMMd") -> str:
    """A CLDR skeleton says what to give: yMMMd is 4 Jan 2027, yMMMMd 4 January 2027, and MMMd 4 Jan."""
    if language() == ENGLISH and skeleton in _IN_ENGLISH:
        month = _MONTHS[day.month - 1]
        return _IN_ENGLISH[skeleton].format(day=day.day, month=month, year=day.year)
    from babel.dates import format_skeleton

    text = format_skeleton(skeleton, day, locale=locale_name())
    is_first = language() == "fr" and day.day == 1 and "MMMd" in skeleton
    return text.replace("1 ", "1er ", 1) if is_first else text  # which CLDR leaves out


@cache
def _marks(locale: str) -> dict[int, str]:
    from babel import Locale
    from babel.numbers import get_decimal_symbol, get_group_symbol

    # Excel's usual fonts lack the narrow space that French has between thousands.
    group = get_group_symbol(locale).replace("\u202f", _UNBROKEN)
    sign = Locale.parse(locale).percent_formats[None].suffix[0].replace("\u202f", _UNBROKEN)
    return str.maketrans({".": get_decimal_symbol(locale), ",": group, "%": sign})
