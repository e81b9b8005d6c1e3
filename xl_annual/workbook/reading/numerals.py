"""Numbers and durations typed as text, in any of the usual national styles."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from xl_annual.workbook.reading.text import tidy, vocabulary, words

Unit = Literal["", "percent", "hours", "clock", "minutes", "seconds", "days", "weeks", "money"]

_UNITS: dict[Unit, frozenset[str]] = {
    "hours": vocabulary(
        "h, hr, hrs, hs, hour, hours, heure, heures, hora, horas, std, stunden, ore, u, uur, ч, 時間"
    ),
    "minutes": vocabulary("min, mins, mn, minute, minutes, minuten, minutos"),
    "seconds": vocabulary("s, sec, secs, second, seconds, secondes, sekunden, segundos"),
    "days": vocabulary("d, day, days, j, jour, jours, tage, días, giorni, dagen"),
    "weeks": vocabulary(
        "w, wk, wks, week, weeks, sem, semaine, semaines, woche, wochen, semana, semanas, weken"
    ),
    "money": vocabulary(
        "eur, euro, euros, usd, gbp, chf, cad, aud, nzd, sek, nok, dkk, pln, czk, huf, ron, brl, "
        "mxn, inr, jpy,"
        "cny, zar, kr, fr, zł, kč, ft, lei"
    ),
}
_PERIODS = "week|wk|sem|semaine|semana|woche|year|yr|an|année|año|jahr"
_PER_PERIOD = re.compile(rf" ?(?:/|per |par |pro |por |a ) ?(?:{_PERIODS})\.?$")
_PER_HOUR = re.compile(r" ?(?:/|per |par |pro |por |an ) ?(?:h|hr|hour|heure|hora|std|stunde)\.?$")
_CLOCK = re.compile(
    r"(?P<sign>-?)(?P<hours>\d+|\d{1,3}(?:[ .,']\d{3})+) ?"
    r"(?::(?P<m1>[0-5]\d)(?::(?P<s>[0-5]\d))?(?: ?(?:h|hrs|std)\.?)?"
    r"|(?:h|hrs?|std\.?) ?(?:(?P<m2>[0-5]\d)|(?P<m3>[0-5]?\d) ?(?:m|mn|mins?)\.?))"
)
_PARTS = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^\d.,+-]*|s?fr\. ?|kr\. ?)(?P<inner>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?P<power>e[-+]?\d{1,3})?(?:[.,]-{1,2})?(?P<after>[^\d-]*)"
)
_MARKS = str.maketrans("−–’٫٬٪", "--'.'%")


@dataclass(frozen=True)
class Numeral:
    """`1.607` has `value` 1.607 and `grouped` 1607, and its `mark` is the one in doubt.

    Where there is no doubt, `mark` is the decimal mark that the text proves, if any.
    """

    value: float
    unit: Unit = ""
    mark: str = ""
    grouped: float | None = None


@lru_cache(maxsize=8192)
def numeral(text: str) -> Numeral | None:
    # Normalising would turn 3² into 32.
    if len(text) > 60 or any(unicodedata.category(c) == "No" for c in text):
        return None
    text = unicodedata.normalize("NFKC", tidy(text)).lower().translate(_MARKS).lstrip("'")
    text = _PER_PERIOD.sub("", text)
    # Payroll systems write a balance behind as 3,25-.
    text = re.sub(r"^(\d(?:.*\d)?)-$", r"-\1", text)
    if clock := _CLOCK.fullmatch(text):
        minutes = int(clock["m1"] or clock["m2"] or clock["m3"])
        hours = int(re.sub(r"\D", "", clock["hours"])) + minutes / 60 + int(clock["s"] or 0) / 3600
        return Numeral(-hours if clock["sign"] else hours, "clock")
    text, hourly = _PER_HOUR.subn("", text)
    parts = _PARTS.fullmatch(text)
    if not parts:
        return None
    unit, digits = _unit(parts["before"].strip(), parts["after"].strip()), _digits(parts["digits"])
    if unit is None or digits is None or (hourly and unit not in ("", "money")):
        return None
    power = int((parts["power"] or "e0")[1:]) - (2 if unit == "percent" else 0)
    sign = "-" if "-" in (parts["sign"], parts["inner"]) else ""

    def scaled(value: float) -> float:
        # Through text, so that 0,7 % is exactly the 0.007 that a number cell would hold.
        mantissa, _, exponent = repr(value).partition("e")
        return float(f"{sign}{mantissa}e{int(exponent or 0) + power}")

    grouped = None if digits.grouped is None else scaled(digits.grouped)
    return replace(digits, value=scaled(digits.value), grouped=grouped, unit="money" if hourly else unit)


def _unit(before: str, after: str) -> Unit | None:
    if before and after:
        return None
    text = before or after
    if text in ("", "%"):
        return "percent" if text else ""
    if re.fullmatch(r"[a-z]{0,2}\W", text) and unicodedata.category(text[-1]) == "Sc":
        return "money"
    if not text.rstrip(".").isalpha():
        return None
    unit = next((unit for unit, terms in _UNITS.items() if words(text) in terms), None)
    return unit if after or unit == "money" else None


def _digits(text: str) -> Numeral | None:
    if re.fullmatch(r"\d+", text):
        return Numeral(float(text))
    if (doubt := re.fullmatch(r"(\d{1,3})([.,])(\d{3})", text)) and int(text[0]):
        return Numeral(float(f"{doubt[1]}.{doubt[3]}"), "", doubt[2], float(doubt[1] + doubt[3]))
    for mark, other in (".,", ",."):
        whole = rf"\d*|(?!0)\d{{1,3}}(?P<group>[{other}' ])(?:\d{{2,3}}(?P=group))*\d{{3}}"
        if match := re.fullmatch(rf"(?P<whole>{whole})(?:[{mark}](?P<fraction>\d+))?", text):
            groups = re.findall(r"\d+", match["whole"])
            # Only India groups by twos, and with commas. Elsewhere 1.02.027 is more likely a date.
            if match["group"] != "," and any(len(group) != 3 for group in groups[1:]):
                return None
            proves = mark if match["fraction"] or match["group"] == other else ""
            return Numeral(float(f"{''.join(groups) or 0}.{match['fraction'] or 0}"), "", proves)
    return None
