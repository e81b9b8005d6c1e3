"""Reads the agreements, and the tables of their rules."""

from collections.abc import Mapping, Sequence

from xl_annual.domain.settings import AGREEMENT, APPLIES_TO, NAME, RuleRow
from xl_annual.languages import tr
from xl_annual.rules.holidays.inputs import WINDOWS
from xl_annual.rules.together import RULE_TABLES
from xl_annual.workbook.names import AGREEMENT_SETTINGS, SETTINGS
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.holidays import check_season
from xl_annual.workbook.reading.leave import applies_to
from xl_annual.workbook.reading.lists import Listing, listing_of, read_records, records_of
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Record
from xl_annual.workbook.reading.staff import Staff
from xl_annual.workbook.reading.tables.finding import lay_out
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, letters
from xl_annual.workbook.reading.weeks import Calendar

_SETTINGS = {letters(text): name for name, spec in SETTINGS.items() for text in (name, spec.label)}


def read_agreements(directory: Directory, log: Log) -> Listing:
    layout = lay_out(directory, AGREEMENT_SETTINGS, log)
    if layout and known(layout):
        _check_other_settings(layout, log)
    return listing_of(records_of(layout, Calendar(), log), AGREEMENT_SETTINGS, log)


def _check_other_settings(layout: Layout, log: Log) -> None:
    """Left unread, such a column would plan an agreement's staff under the general value."""
    for j, header in layout.other_columns():
        name = _SETTINGS.get(letters(header)) if isinstance(header, str) and layout.has_content(j) else None
        if name and SETTINGS[name].personal:
            message = tr("A column of Agreements is headed with its setting's name, not its label.")
            log.error(layout.header_place(j), message, tr("Head it {name}.", name=name))
        elif name:
            message = tr("{name} holds for the whole firm, so an agreement cannot have its own.", name=name)
            log.error(layout.header_place(j), message, tr("Type it in Settings, and delete this column."))


def read_rule_tables(
    directory: Directory, staff: Staff, calendar: Calendar, log: Log
) -> dict[str, list[Record]]:
    tables, named = {}, Roll(NAME)
    places: list[str] = []
    for name, table in RULE_TABLES.items():
        records = read_records(directory, table, calendar, log, staff.roll)
        tables[name] = [] if records is BAD else records
        for record in tables[name]:
            record.values[APPLIES_TO] = applies_to(record, staff, log)
            if table is WINDOWS:
                check_season(record, calendar, log)
            if not known(record[NAME]):
                continue
            if (first := named.add(record[NAME], record[NAME])) < len(places):
                message = tr(
                    "{name} is the Name of the row in {cell} too.",
                    name=shown(record[NAME]),
                    cell=places[first],
                )
                log.error(record.place(NAME), message, tr("Give each row a name of its own, or none."))
            else:
                places.append(str(record.place(NAME)))
    return tables


def check_agreements_in_use(agreements: Listing, staff: Staff, log: Log) -> None:
    used = {row[AGREEMENT] for row in (*staff.rows, *staff.others)}
    for record in agreements.records if BAD not in used and staff.roll.complete else ():
        if record[AGREEMENT] not in used:
            log.remark(
                record.place(AGREEMENT),
                tr(
                    "Nobody is under the agreement {name}, so it changes nothing.",
                    name=shown(record[AGREEMENT]),
                ),
                tr("To use it, type its name in the column Agreement of Staff."),
            )


def rule_rows(tables: Mapping[str, Sequence[Record]]) -> tuple[RuleRow, ...]:
    """A value that was reported is taken as blank."""
    rows = []
    for table, records in tables.items():
        for number, record in enumerate(records, 1):
            record.places.rows[number] = record.row
            rows.append(RuleRow(table, number, {c: v for c, v in record.values.items() if known(v)}))
    return tuple(rows)
