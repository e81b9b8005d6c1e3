"""Reports the columns that a table lacks, repeats, misspells or has to spare."""

from collections.abc import Sequence

from xl_annual.languages import ENGLISH, term, tr
from xl_annual.workbook.reading.log import Log, shown
from xl_annual.workbook.reading.source import CellError
from xl_annual.workbook.reading.tables.layout import Layout
from xl_annual.workbook.reading.text import letters, nearest, words


def check_header(layout: Layout, log: Log) -> None:
    table, header = layout.table, layout.header
    for name, j in header.declared.items():
        cell = header.cells[j]
        english = (name, "Day", "Month") if table.shape == "by task" else (name,)
        ours = [term(word, code) for word in english for code in (ENGLISH, *layout.block.languages)]
        if not isinstance(cell, str) or letters(cell) not in map(letters, ours):
            log.remark(
                layout.header_place(j),
                tr("This column of {table} was read as {column}.", table=table.name, column=name),
                sort=name,
            )
        if j >= layout.block.width:
            report_beside(layout, j, log)
    if table.shape != "list":
        return
    for name, j in header.repeated:
        first = layout.header_place(header.declared[name])
        log.error(
            layout.header_place(j),
            tr(
                "{table} has a column for {column} in {cell} too.",
                table=table.name,
                column=name,
                cell=first.cell,
            ),
            tr("Rename one."),
        )
    absent = [column.name for column in table.columns if column.name not in header.declared]
    absent = _check_other_columns(layout, absent, log)
    for name in absent:
        if table.column(name).required:
            log.error(
                layout.header_place(),
                tr("{table} has no column {column}.", table=table.name, column=name),
                tr("Add it, or correct its header."),
            )


def _check_other_columns(layout: Layout, absent: Sequence[str], log: Log) -> list[str]:
    """Reports the columns that are not read, and returns those of `absent` that none is a slip for."""
    repeated, left = {j for _, j in layout.header.repeated}, list(absent)
    for j, cell in layout.other_columns():
        if j in repeated or j >= layout.block.width or not layout.has_content(j):
            continue
        if name := layout.header.predating.get(j):
            log.remark(
                layout.header_place(j),
                tr("This workbook is older than the column {column}, so yours was not read.", column=name),
                tr("To have it read, upgrade the workbook and fill in the new column."),
            )
            continue
        spelled = {term(name, code): name for name in left for code in (ENGLISH, *layout.block.languages)}
        meant = nearest(cell, spelled, 0.84) if isinstance(cell, str) else None
        # "Weekly hours" is a payroll's own column, not a slip for "Min weekly hours".
        if meant and not set(words(str(cell)).split()) < set(words(meant).split()):
            left.remove(spelled[meant])
            log.error(
                layout.header_place(j),
                tr(
                    "{header} is not a column of {table}. Did you mean {meant}?",
                    header=shown(cell),
                    table=layout.table.name,
                    meant=meant,
                ),
                tr("Correct the header. If it is a column of your own, name it less alike."),
            )
        else:
            report_unused(layout, j, cell, log)
    return left


def report_unused(layout: Layout, index: int, cell: object, log: Log) -> None:
    place, name = layout.header_place(index), layout.table.name
    if isinstance(cell, CellError):
        log.error(
            place,
            tr("A header of {table} is a formula with no usable value.", table=name),
            tr("Type the header."),
        )
    else:
        if cell is None:
            message = tr("The column with no header of {table} was not read.", table=name)
        else:
            message = tr("The column {header} of {table} was not read.", header=shown(cell), table=name)
        log.remark(place, message, sort=message)


def report_beside(layout: Layout, index: int, log: Log) -> None:
    message = tr(
        "This column lies just beside the range named {table}, and was read with it.", table=layout.table.name
    )
    log.remark(layout.header_place(index), message)
