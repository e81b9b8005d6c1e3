"""Days of the week as people list them: `Mon Tue Thu Fri`, `mar-sam`, `So bis Do`."""

import re

from xl_annual.domain.dates import SHORT_WEEKDAYS
from xl_annual.languages import msgid, tr
from xl_annual.workbook.reading.log import UnreadableError
from xl_annual.workbook.reading.text import key, words

_LANGUAGES = [
    names.split()
    for names in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "lunes martes miercoles jueves viernes sabado domingo",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "segunda terca quarta quinta sexta sabado domingo",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    )
]
_SPANISH_LETTERS = list("lmxjvsd")
_TO = re.compile(r"-|\bt/m\b|\b(?:to|through|thru|until|à|a|au|bis|al|até|ate|tot)\b")
_FILLERS = re.compile(r"[- ]feira|\b(?:and|et|und|y|e|en|from|du|de|von|dal|da|van)\b")


def days_in(text: str) -> str:
    """As the engine has them: "Tue Wed Thu Fri Sat"."""
    pieces = _TO.split(_FILLERS.sub(" ", key(text[:200])))
    tokens = [words(piece).split() for piece in pieces]
    readings = [days for names in (*_LANGUAGES, _SPANISH_LETTERS) if (days := _days(tokens, names))]
    # "Di" and "Do" are different days in different languages. People list days from Monday on.
    found = {tuple(sorted(days)) for days in [days for days in readings if days == sorted(days)] or readings}
    if len(found) != 1:
        remedy = tr("Name the days, as in Tue-Sat or Mon Tue Thu Fri.")
        if found:
            raise UnreadableError(msgid("{subject} could be other days in another language."), remedy)
        raise UnreadableError(msgid("{subject} is not a list of days."), remedy)
    return " ".join(SHORT_WEEKDAYS[day] for day in found.pop())


def _days(tokens: list[list[str]], names: list[str]) -> list[int] | None:
    """`tokens` are the runs of words between the signs for "to"."""
    days: list[int] = []
    for run in tokens:
        matches = [[d for d, name in enumerate(names) if name.startswith(t) or t == f"{name}s"] for t in run]
        if not run or any(len(match) != 1 for match in matches):
            return None
        listed = [match[0] for match in matches]
        # Mon-Wed-Fri is a list, and only a day between two dashes shows it.
        if days and not any(len(middle) == 1 for middle in tokens[1:-1]):
            days += [(days[-1] + n) % 7 for n in range(1, (listed[0] - days[-1]) % 7)]
        days += listed
    return days if len(set(days)) == len(days) else None
