"""Brings a finished run into the open workbook, or says where it is instead."""

from dataclasses import replace
from datetime import date

from xl_annual.domain.outcome import Outcome, Stop
from xl_annual.domain.quote import Answer
from xl_annual.excel.background import answering, input_copies
from xl_annual.excel.background.ticket import Ticket
from xl_annual.excel.error_messages import explained, logger, see_log
from xl_annual.excel.jobs import Ending, Kind
from xl_annual.excel.live import cells, problems_sheet
from xl_annual.excel.live.connection import Book, BusyError, GoneError, Sheet, open_file, quiet, turn_to
from xl_annual.excel.live.source import LiveSource
from xl_annual.languages import msgid, sheet_name, tr
from xl_annual.report.what_if import answer_text
from xl_annual.report.words import no_plan_as_set, setback_warning
from xl_annual.workbook import names
from xl_annual.workbook.drawing.kept import Kept, kept_by
from xl_annual.workbook.drawing.results import layout, result_blocks
from xl_annual.workbook.reading import Inputs
from xl_annual.workbook.reading.settings import format_version
from xl_annual.workbook.reading.source import Area

_FIRST_SHEET = {
    "plan": layout.SUMMARY,
    "replan": layout.SUMMARY,
    "table": layout.TABLE,
    "curve": layout.CURVE,
}
_INCOMPLETE = msgid("These results are incomplete: writing them was interrupted. Run again.")
_STOPPED = {
    "cancelled": msgid("The run was cancelled."),
    "time limit": msgid("The run reached its time limit."),
}


def deliver(book: Book, ticket: Ticket, inputs: Inputs, ending: Ending) -> str:
    """Returns what the user must be told, if anything. It is safe to repeat after a failure."""
    notes = []
    if ending.answer is not None:
        answering.keep(book, ending.answer)
        notes += _answered(ending.answer)
    if ending.outcome is not None:
        source = LiveSource(book)
        blocks = ending.blocks
        if format_version(source.directory) < layout.PLAIN_SINCE:
            blocks = tuple(result_blocks(ending.outcome, inputs.readings, older=True))
        blocks = _wanted(source, ticket.kind, blocks)
        if _has_result_sheets(source, [block.sheet for block in blocks]):
            with quiet(book.app):
                _write_results(source, ticket, ending.outcome, blocks)
                problems_sheet.withdraw(source)
            if any(block.sheet == _FIRST_SHEET[ticket.kind] and block.is_wanted for block in blocks):
                show(source, source.directory.title(_FIRST_SHEET[ticket.kind]))
            elif not ending.reasons:
                notes.append(tr("The search found no figure to show."))
        elif ending.file:
            open_file(book.app, ending.file)
        if stop := ending.outcome.stopped:
            notes.append(_stopped(stop))
        if ending.outcome.setbacks:
            notes.append(f"{setback_warning(ending.outcome)} {see_log()}")
    if ending.reasons:
        heading = ending.failure or no_plan_as_set(ending.outcome)
        problems_sheet.show(book, heading, problems_sheet.of_reasons(ending.reasons, inputs))
        pointer = tr(
            "The {sheet} sheet says why, and which cells to change.", sheet=sheet_name(problems_sheet.SHEET)
        )
        notes.append(f"{heading} {pointer}")
    elif ending.failure:
        notes.append(ending.failure)
    return "\n\n".join(notes)


def undelivered(ending: Ending, inputs: Inputs, error: Exception) -> str:
    logger.error("The result could not be delivered", exc_info=error)
    if ending.answer is not None:
        unkept = tr(
            "The plan behind this figure could not be kept in the workbook, so Plan or Replan may come out a "
            "little dearer. If the workbook is protected, unprotect it and click What if again."
        )
        return "\n\n".join([*_answered(ending.answer), unkept])
    if ending.file is None:
        reasons = (
            f"{line.message} {line.remedy}" for line in problems_sheet.of_reasons(ending.reasons[:5], inputs)
        )
        return "\n\n".join([ending.failure or explained(error), *reasons])
    if isinstance(error, GoneError):
        why = f"{error} " + tr("The result could not be written into it.")
    elif isinstance(error, BusyError):
        why = tr("The result could not be written: Excel stayed busy, perhaps with a cell being edited.")
    else:
        why = tr(
            "The result could not be written into the workbook. If its sheets are protected, unprotect them."
        )
    return f"{why}\n\n" + tr("Nothing is lost. Open the result here:\n{file}", file=ending.file)


def can_take_a_table(source: LiveSource) -> bool:
    titles = (layout.SUMMARY, layout.TABLE, layout.PRICES, layout.ACCURACY, layout.NOTES)
    is_older = format_version(source.directory) < layout.PLAIN_SINCE
    return _has_result_sheets(source, [t for t in titles if not (is_older and t == layout.ACCURACY)])


def _answered(answer: Answer) -> list[str]:
    return [answer_text(answer), *([_stopped(answer.stopped)] if answer.stopped else [])]


def _stopped(stop: Stop) -> str:
    return f"{tr(_STOPPED[stop])} " + tr("The best found so far is kept, with how close to the best it is.")


def _wanted(source: LiveSource, kind: Kind, blocks: tuple[layout.Block, ...]) -> tuple[layout.Block, ...]:
    """Bargaining leaves a plan's summary, proofs and notes standing, beside the hours that they describe."""
    version = format_version(source.directory)
    title = source.directory.title
    lacking = {t for t, v in layout.SINCE.items() if version < v or title(t).casefold() not in source.sheets}
    # The named results are on Accuracy, so a workbook that has lost it cannot take them.
    blocks = tuple(block for block in blocks if block.sheet not in lacking - {layout.ACCURACY})
    plan = source.area(names.PLAN_HOURS.name)
    if kind in ("table", "curve") and plan and plan.sheet.casefold() == title(layout.HOURS).casefold():
        of_plan = (layout.SUMMARY, layout.ACCURACY, layout.NOTES)
        return tuple(b for b in blocks if b.sheet not in of_plan or b.status_cell != layout.STATUS_CELL)
    return blocks


def _has_result_sheets(source: LiveSource, titles: list[str]) -> bool:
    """A user's own sheet that happens to be called Summary is not ours, nor is one that holds inputs."""
    sheets = {source.directory.title(title).casefold() for title in titles}
    inputs = filter(None, map(source.area, (*names.SETTINGS, *names.TABLES)))
    return (
        any(name.name == names.FORMAT_VERSION_NAME for name in source.names())
        and sheets <= source.sheets.keys()
        and not any(area.sheet.casefold() in sheets for area in inputs)
    )


def _write_results(
    source: LiveSource, ticket: Ticket, outcome: Outcome, blocks: tuple[layout.Block, ...]
) -> None:
    problem, kept = outcome.year.problem, kept_by(outcome)
    title_of = source.directory.title
    blocks = tuple(replace(block, sheet=title_of(block.sheet)) for block in blocks)
    titles = list(dict.fromkeys(block.sheet for block in blocks))
    statuses = [source.sheets[block.sheet.casefold()].range(block.status_cell) for block in blocks]
    # Whatever a protected workbook would refuse comes before any old result is touched.
    if any(source.is_protected(Area(title, 1, 1, 2, 2)) for title in titles):
        raise PermissionError("A result sheet is protected.")
    for title in (input_copies.SHEETS[ticket.kind], *(names.KEPT[name].label for name in kept)):
        cells.sheet_named(source.book, title, hidden=True)
    for block in blocks:
        sheet = source.sheets[block.sheet.casefold()]
        if bool(sheet.visible) != block.is_wanted:  # COM's True is -1
            sheet.visible = block.is_wanted
    for status in statuses:
        status.value = tr(_INCOMPLETE)
    for block in blocks:
        sheet = source.sheets[block.sheet.casefold()]
        clear = block.clear
        if old := source.used(cleared(block)):
            cells.clear(sheet, old)
        cells.write(sheet, clear.top, clear.left, _with_day_numbers(block.rows, source.date1904))
        size(sheet, block)
    wanted = {name: area.reference(block.sheet) for block in blocks for name, area in block.names.items()}
    _point_names(source, blocks, wanted | _write_kept(source.book, kept))
    input_copies.keep(source.book, ticket.kind, ticket.run_id, ticket.copies)
    for block, status in zip(blocks, statuses, strict=True):
        # The table sets its two cells itself, so taking a deal from it does not put it out of date.
        is_table = not block.names.keys().isdisjoint((layout.HEAT_MAP, *layout.DEAL_GRIDS))
        axes = (problem.negotiation_rows, problem.negotiation_columns) if is_table else ()
        status.formula = str(input_copies.warning(ticket.kind, ticket.copies, [a.limit for a in axes if a]))


def size(sheet: Sheet, block: layout.Block) -> None:
    for first, last, width in block.widths:
        _widen(sheet, first, last, width)
    for first, last, height in block.heights:
        sheet.range(layout.Area(first, 2, last, 2).address).row_height = height


def _widen(sheet: Sheet, first: int, last: int, width: float) -> None:
    """A column only ever grows: the user, or another block, may have widened it."""
    columns = sheet.range(layout.Area(1, first, 1, last).address)
    now = columns.column_width
    if not isinstance(now, int | float) and first < last:  # they differ
        middle = (first + last) // 2
        _widen(sheet, first, middle, width)
        _widen(sheet, middle + 1, last, width)
    elif (now or 0) < width:
        columns.column_width = width


def cleared(block: layout.Block) -> Area:
    clear = block.clear
    return Area(block.sheet, clear.top, clear.left, clear.bottom, clear.right)


def _write_kept(book: Book, kept: Kept) -> dict[str, str]:
    """Returns what each name must refer to."""
    wanted = {}
    for name, rows in kept.items():
        title = names.KEPT[name].label
        sheet = cells.sheet_named(book, title, hidden=True)
        cells.clear(sheet)
        cells.write(sheet, 1, 1, rows)
        wanted[name] = f"={cells.reference(Area(title, 1, 1, len(rows), len(rows[0])))}"
    return wanted


def _with_day_numbers(rows: cells.Rows, date1904: bool) -> cells.Rows:
    """Given a date, Excel would change the cell's format, and the next result may put hours there."""
    zero = date(1904, 1, 1) if date1904 else date(1899, 12, 30)
    return [
        [value.toordinal() - zero.toordinal() if isinstance(value, date) else value for value in row]
        for row in rows
    ]


def _point_names(source: LiveSource, blocks: tuple[layout.Block, ...], wanted: dict[str, str]) -> None:
    present = {name.name: name.refers_to for name in source.names() if name.scope is None}
    for name in {*names.RESULTS, *layout.DEAL_GRIDS} & present.keys() - wanted.keys():
        # A first plan has no KeepCost: the name must not point at whatever now stands there.
        if (area := source.area(name)) is None or any(cleared(block).overlaps(area) for block in blocks):
            source.book.names[name].delete()
    for name, target in wanted.items():
        if name not in present:
            source.book.names.add(name, target)
        elif present[name] != target:
            source.book.names[name].refers_to = target


def show(source: LiveSource, title: str) -> None:
    """Unless the user has turned to another workbook meanwhile."""
    if source.book.app.books.active.name == source.book.name and title.casefold() in source.sheets:
        turn_to(source.sheets[title.casefold()])
