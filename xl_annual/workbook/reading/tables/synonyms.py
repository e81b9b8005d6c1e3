"""The usual names of our columns in English, French, Spanish and German exports, the likeliest first."""

from functools import cache

from xl_annual.workbook.reading.text import letters

STAFF_NUMBER = (
    "employee id, employee number, employee no, staff number, staff id, staff no, personnel number, "
    "payroll number, worker id, matricule, n° matricule, personalnummer, personalnr, pers nr, persnr, "
    "mitarbeiternummer, número de empleado, nº empleado, código empleado, id empleado, matrícula, id"
)
SURNAME = "last name, surname, family name, nom de famille, nachname, familienname, apellidos, apellido"
GIVEN_NAME = "first name, given name, forename, prénom, vorname, nombre"
_PERSON = (
    "employee name, full name, staff name, salarié, salariée, nom du salarié, nom complet, nom prénom, "
    "nom et prénom, employé, collaborateur, mitarbeiter, mitarbeiterin, mitarbeitende, mitarbeitername, "
    "arbeitnehmer, empleado, empleada, trabajador, nombre completo, nombre y apellidos, worker, person, "
    f"staff member, name, nom, nombre, {STAFF_NUMBER}"
)
_START = "start date, date de début, date début, startdatum, fecha de inicio, fecha inicio"
_END = "end date, date de fin, date fin, enddatum, fecha de fin, fecha fin"
_DAY = "date, datum, fecha, day, jour, tag, día"
_WEEK = (
    "week, week number, week starting, week commencing, iso week, semaine, woche, kw, kalenderwoche, semana"
)
MONTH = "month, mois, monat, mes"

_SYNONYMS = {
    "Employee": _PERSON,
    "Category": "catégorie, kategorie, categoría",
    "Staff Category": (
        "catégorie, kategorie, categoría, job title, job, role, position, poste, emploi, fonction, "
        "tätigkeit, funktion, stelle, puesto, cargo, department, service, abteilung, departamento"
    ),
    "Annual hours": (
        "hours per year, yearly hours, annual contract hours, heures annuelles, durée annuelle, "
        "jahresstunden, jahresarbeitszeit, jahressoll, horas anuales, jornada anual"
    ),
    "First week": (
        f"first day, contract start, {_START}, hire date, date of joining, date d'entrée, date d'embauche, "
        "début de contrat, entrée, eintrittsdatum, eintritt, vertragsbeginn, fecha de alta, fecha alta, "
        "alta"
    ),
    "Last week": (
        f"last day, contract end, {_END}, leaving date, termination date, date de sortie, fin de contrat, "
        "sortie, austrittsdatum, austritt, vertragsende, fecha de baja, fecha baja"
    ),
    "FTE": (
        "full time equivalent, etp, taux d'activité, taux d'emploi, quotité, vzä, beschäftigungsgrad, "
        "stellenanteil, pensum, porcentaje de jornada, coeficiente de parcialidad, ejc"
    ),
    "Working days": (
        "work days, work pattern, jours travaillés, jours de travail, arbeitstage, días de trabajo, "
        "días laborables"
    ),
    "Carried over": (
        "carry over, carried forward, brought forward, opening balance, report, solde reporté, "
        "solde initial, übertrag, saldovortrag, vortrag, saldo inicial, saldo anterior"
    ),
    "Task": "tâche, aufgabe, tarea",
    "Week": f"{_WEEK}, {_DAY}, {MONTH}, period, période, zeitraum, periodo",
    "From": f"{_START}, start, from date, date from, first day, begin, du, début, von, beginn, desde, inicio",
    "To": f"{_END}, end, to date, date to, last day, until, au, fin, bis, ende, hasta",
    # A kind that went unread would turn every sickness into a holiday.
    "Kind": (
        "leave type, absence type, time off type, type of leave, type of absence, type d'absence, "
        "type de congé, nature de l'absence, motif d'absence, motif de l'absence, art der abwesenheit, "
        "abwesenheitsart, abwesenheitsgrund, abwesenheitstyp, fehlzeitart, tipo de ausencia, "
        "tipo de permiso, type, nature, art, typ, tipo, absence reason, reason, motif, grund, motivo, "
        "absence, abwesenheit"
    ),
    "Hours": "heures, stunden, horas",
    "Total hours": (
        "hours total, total heures, total des heures, nombre d'heures, gesamtstunden, stunden gesamt, "
        "total horas, total de horas, horas totales"
    ),
    "Part of day": (
        "day fraction, fraction de journée, part de journée, tagesanteil, fracción de día, fracción"
    ),
    "Status": "approval status, request status, state, statut, état, genehmigungsstatus, estado",
    "Applies to": "for, apply to, applied to, s'applique à, concerne, gilt für, se aplica a",
    # Not a bare Min or Max in a band, where it could be hours or weeks.
    "Fewest": "fewest weeks, min weeks, minimum weeks",
    "Most": "most weeks, max weeks, maximum weeks",
    "Most in a row": (
        "max in a row, in a row, max consecutive weeks, consecutive weeks, consecutive, "
        "semaines consécutives, wochen in folge, semanas consecutivas"
    ),
    "Lowest": "lowest average, min average, min, minimum, mínimo",
    "Highest": "highest average, max average, max, maximum, máximo",
    "Name": "description, nom, libellé, bezeichnung, nombre",
    "Date": f"work date, shift date, date de pointage, buchungsdatum, {_DAY}, {_WEEK}",
    "Actuals Hours": (
        "hours worked, worked hours, net hours, total hours, heures travaillées, temps de travail, heures, "
        "iststunden, istzeit, arbeitszeit, arbeitsstunden, stunden, horas trabajadas, horas, duration, "
        "durée, dauer, duración"
    ),
    "Start": (
        "start time, clock in, time in, punch in, check in, in, from, heure de début, heure d'arrivée, "
        "début, entrée, arrivée, kommen, arbeitsbeginn, beginn, von, hora de entrada, entrada, "
        "hora de inicio, inicio"
    ),
    "End": (
        "end time, clock out, time out, punch out, check out, out, to, heure de fin, heure de départ, fin, "
        "sortie, départ, gehen, arbeitsende, ende, bis, hora de salida, salida, hora de fin"
    ),
    "Break": (
        "breaks, unpaid break, break minutes, pause, pauses, temps de pause, pausen, pausenzeit, pausa, "
        "descanso"
    ),
}


@cache
def synonyms(table: str, column: str) -> dict[str, int]:
    """Each as `letters` gives it, with its rank."""
    return ranked(_SYNONYMS.get(f"{table} {column}") or _SYNONYMS.get(column, ""))


def ranked(terms: str) -> dict[str, int]:
    return {term: rank for rank, term in enumerate(dict.fromkeys(map(letters, terms.split(",")))) if term}


def every_synonym() -> str:
    return ", ".join([*_SYNONYMS.values(), SURNAME, GIVEN_NAME])
