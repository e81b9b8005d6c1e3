"""Reads LeaveKinds, and says what a typed kind of leave is."""

from functools import lru_cache

from xl_annual.domain.problem import HOLIDAY, PUBLIC_HOLIDAY, LeaveKind
from xl_annual.languages import msgid, spellings, term, tr
from xl_annual.workbook.names import CLOSURES, LEAVE, LEAVE_KINDS
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import listing_of, read_records
from xl_annual.workbook.reading.log import BAD, Log, Sentence, known, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.text import nearest, vocabulary, words
from xl_annual.workbook.reading.weeks import Calendar
from xl_annual.workbook.wording import in_english

_PUBLIC = vocabulary("public holiday, bank holiday, férié, jour férié, feiertag, festivo, feriado")
_HOLIDAYS = _PUBLIC | vocabulary(
    "holiday, holidays, hols, vacation, vacations, annual leave, paid leave, annual holiday, paid holiday,"
    "paid time off, summer holiday, summer holidays, pto, congé, congés, congé payé, congés payés,"
    "congé annuel, congés annuels, cp, vacances, urlaub, jahresurlaub, erholungsurlaub, ferien,"
    "vacaciones, ferie, férias, vakantie, semester, urlop, dovolená, отпуск"
)
_HOLIDAY_WORDS = vocabulary("holiday, holidays, vacation, vacations, vacances, vacaciones, urlaub, vakantie")
_VAGUE = vocabulary("leave, off, time off, day off, al, h, v, u")
_OURS = [word for kind in LEAVE.column("Kind").choices if kind != HOLIDAY for word in spellings(kind)]
_ABSENCES = vocabulary(
    f"{', '.join(_OURS)}, sick, sick leave, illness, absence, maternity, paternity,"
    "vaccination, maladie, formation, krank, krankheit, enfermedad, baja"
)
_ABSENCE_WORDS = {word for word in _ABSENCES if " " not in word} - vocabulary(
    ", ".join(spellings("other"))
) | vocabulary(
    "unpaid, maternité, paternité, accident, elternzeit, mutterschutz, fortbildung, maternidad, formación"
)


def speaks_of_absence(text: object) -> bool:
    return isinstance(text, str) and not _ABSENCE_WORDS.isdisjoint(words(text).split())


def speaks_of_leave(text: object) -> bool:
    """Of absence or of holiday."""
    return speaks_of_absence(text) or (isinstance(text, str) and words(text) in _HOLIDAYS)


class Kinds:
    def __init__(self, directory: Directory, log: Log) -> None:
        records = read_records(directory, LEAVE_KINDS, Calendar(), log)
        for record in [] if records is BAD else records:
            record.values["Kind"] = in_english(CLOSURES.column("Kind"), record["Kind"], directory.languages)
        listing = listing_of(records, LEAVE_KINDS, log)
        self.roll, self._seen = listing.roll, set[str]()
        self._listed = {words(name): name for name in self.roll.names}
        ours = {HOLIDAY: HOLIDAY, PUBLIC_HOLIDAY: PUBLIC_HOLIDAY}
        self._listed |= {word: kind for word, kind in ours.items() if word in self._listed}
        self.rows = tuple(
            LeaveKind(self._listed[words(r["Kind"])], r["Counts as"], r["Replaces holiday"])
            for r in listing.records
            if r.is_sound
        )

    def counts_as(self, kind: str) -> str:
        usual = "holiday" if kind in (HOLIDAY, PUBLIC_HOLIDAY) else "mean week"
        return next((row.counts_as for row in self.rows if row.kind == kind), usual)

    def of(self, record: Record, log: Log, *, closure: bool = False) -> str:
        """The kind as `LeaveKinds` spells it. Every word for holiday becomes one."""
        kind, place = record["Kind"], record.place("Kind")
        if not known(kind):
            return HOLIDAY if kind is None else BAD
        word = words(kind)
        if word in self._listed:
            return self._listed[word]
        if word in _HOLIDAYS:
            meant = (
                PUBLIC_HOLIDAY if word in _PUBLIC and (closure or PUBLIC_HOLIDAY in self._listed) else HOLIDAY
            )
            if kind != meant:
                unpaid = Sentence(
                    msgid("{subject} was read as {kind}, which earns no hours."), kind=term(meant)
                )
                meaning = unpaid if self.counts_as(meant) == "holiday" else term(meant)
                log.read_as(place, kind, meaning, sort=meant)
            return meant
        if not self.roll.complete:
            return BAD
        if word not in _ABSENCES and _is_nearly_holiday(word):
            log.error(
                place,
                tr(
                    "Kind: {kind} would earn hours, as every kind but {holiday} does. "
                    "Did you mean {holiday}?",
                    kind=shown(kind),
                    holiday=term(HOLIDAY),
                ),
                tr(
                    "Type {holiday}, or a kind that is plainly something else, such as sickness or other. Or "
                    "say in LeaveKinds what it counts as.",
                    holiday=term(HOLIDAY),
                ),
            )
            return BAD
        given = record.values.get("Hours") is not None or record.values.get("Total hours") is not None
        # Beside a list of the firm's own kinds, any other may be a slip for one of them.
        if (word not in _ABSENCES or self._listed) and word not in self._seen and not given:
            self._seen.add(word)
            remedy = tr(
                "If it should earn nothing, type {holiday}, or 0 in Hours, or list it in LeaveKinds.",
                holiday=term(HOLIDAY),
            )
            message = tr("Leave of the kind {kind} is credited as hours worked.", kind=shown(kind))
            log.remark(place, message, remedy, sort=message)
        return kind


@lru_cache(maxsize=1024)
def _is_nearly_holiday(kind: str) -> bool:
    if kind in _VAGUE or _HOLIDAY_WORDS & set(kind.split()):
        return True
    alike = [word for word in _HOLIDAYS if len(word) > 4 and abs(len(word) - len(kind)) <= 2]
    return not kind.startswith("unpaid") and nearest(kind, alike, 0.8) is not None
