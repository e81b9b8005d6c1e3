"""With no rows in Tasks, the one column of figures in Demand is the one kind of work."""

from xl_annual.domain.declaration import Table
from xl_annual.domain.implied import TEMP_COST, Implied
from xl_annual.languages import sheet_name, tr
from xl_annual.workbook.names import DEMAND, HISTORY, TASKS
from xl_annual.workbook.names.topics import TOPICS
from xl_annual.workbook.reading.columns import name_of
from xl_annual.workbook.reading.directory import Directory
from xl_annual.workbook.reading.lists import Listing
from xl_annual.workbook.reading.log import BAD, Log, UnreadableError, known, shown, some
from xl_annual.workbook.reading.numerals import numeral
from xl_annual.workbook.reading.records import Cells, Places, Record
from xl_annual.workbook.reading.tables.finding import fetch_table
from xl_annual.workbook.reading.tables.headers import ASIDE, find_header
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import Roll, key, vocabulary, words

_CALENDAR = vocabulary("year, iso year, année, jahr, año, date, datum, fecha, month, mois, monat, mes")


class _SoleRoll(Roll):
    """History may head the same work otherwise."""

    alias: str | None = None

    def find(self, name: str, content: object) -> int | None:
        return 0 if self.alias and key(name) == key(self.alias) else super().find(name, content)


def sole_task(directory: Directory, cells: Cells, log: Log) -> Listing:
    listing = Listing(roll := _SoleRoll(TASKS.name))
    demand, history = _layout(directory, DEMAND), _layout(directory, HISTORY)
    past = _of_figures(history) if history else {}
    found = _of_figures(demand) if demand else {}
    if len(found) > 1 or (not found and len(past) > 1):
        table, headers = (DEMAND, found) if found else (HISTORY, past)
        area = directory.area_of(TASKS.name)
        log.error(
            area.place if area else None,
            tr(
                "{table} has several columns of figures ({headers}), but {sheet} has no rows.",
                table=table.name,
                headers=some(list(headers)),
                sheet=sheet_name(TASKS.name),
            ),
            tr(
                "List them there (Show > {topic}). If a column is no kind of work, put its header in "
                "brackets.",
                topic=tr(TOPICS["tasks"].label),
            ),
        )
    elif name := next(iter(found or (demand and _headed(demand)) or past), None):
        roll.add(name, name)
        layout = demand or history
        assert layout
        area, values = layout.block.area, {"Task": Implied(name), "Temp cost": cells[TEMP_COST]}
        places = Places(area.sheet, {"Task": area.left + (found.get(name) or 0)})
        listing.records.append(Record(layout.header.row, values, {}, places))
        if history and len(past) == 1 and roll.find(alias := next(iter(past)), alias) is None:
            roll.alias = alias
            log.read_as(history.header_place(past[alias]), alias, shown(name))
        return listing
    elif demand and demand.rows:
        log.error(
            demand.header_place(),
            tr("{table} has no headed column of hours.", table=DEMAND.name),
            tr("Add one beside the weeks, under any header."),
        )
    roll.complete = False
    return listing


def remark_on_temp_cost(cells: Cells, log: Log) -> None:
    """For a workbook whose Tasks has rows."""
    if known(cells[TEMP_COST]):
        log.remark(
            cells.place(TEMP_COST),
            tr("{name} is not used, because {table} has rows.", name=TEMP_COST, table=TASKS.name),
            tr("Type it there, in the column {column}, and clear this cell.", column="Temp cost"),
        )


def _layout(directory: Directory, table: Table) -> Layout | None:
    """A first look. Its faults are reported when the table is read."""
    block = fetch_table(directory, table, Log(""))
    if block is None or block is BAD:
        return None
    header = find_header(table, block, lambda cell: cell if isinstance(cell, str) else None)
    if header is None:
        return None
    rows = [row for row in block.rows[header.position + 1 :] if row[0] <= block.area.bottom]
    return Layout(table, block, header, rows)


def _headed(layout: Layout) -> dict[str, int]:
    """Each column that could be a kind of work, by its name."""
    columns: dict[str, int] = {}
    for j, cell in layout.other_columns():
        try:
            name = name_of(cell)[0]
        except UnreadableError:
            continue
        if name and not ASIDE.fullmatch(name) and words(name) not in _CALENDAR:
            columns.setdefault(name, j)
    return columns


def _of_figures(layout: Layout) -> dict[str, int]:
    def has_figures(j: int) -> bool:
        filled = [cell for cell in layout.cells(j) if cell is not None]
        return 2 * sum(not isinstance(c, str) or numeral(c) is not None for c in filled) > len(filled)

    return {name: j for name, j in _headed(layout).items() if has_figures(j)}
