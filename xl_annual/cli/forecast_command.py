"""The forecast command: it proposes Demand, asks, and writes a copy of the workbook."""

from dataclasses import replace
from pathlib import Path

from xl_annual.cli import targets
from xl_annual.cli.copying import Told, agrees, wrote_copy
from xl_annual.cli.terminal import warn
from xl_annual.domain.settings import field_of
from xl_annual.importing import imported
from xl_annual.importing.forecast import propose_forecast
from xl_annual.languages import sheet_name, tr
from xl_annual.report import forecast as told
from xl_annual.report.listings import Listing, rows_of
from xl_annual.workbook.drawing.results.forecast_sheet import SHEET
from xl_annual.workbook.output import write_whole
from xl_annual.workbook.reading.reader import Basis, open_directory
from xl_annual.workbook.reading.xlsx.file import open_file


def forecast(file: Path, output: Path | None, *, yes: bool) -> Told:
    if output is not None:
        targets.check_workbook(output, file)
    with open_file(file) as workbook:
        basis = Basis(open_directory(workbook))
        offer = propose_forecast(basis)
        copy = replace(imported(workbook, basis, offer.proposal), forecast=offer.forecast)
    lines, saved = offer.lines(), None
    if offer.proposal.draft.replaced and not yes:
        warn(*lines, tr("Replace Demand? [y/N]"))
        silence = tr("Nobody answered, so Demand was not replaced."), tr("Add --yes to replace it unasked.")
        lines, yes = [], agrees(*silence)
    if yes or not offer.proposal.draft.replaced:
        saved = write_whole(output or targets.beside(file, "forecast"), copy.write)
    document = {
        "output": saved,
        "years": told.years_used(offer.forecast),
        "weeks_so_far": offer.forecast.so_far,
        "totals": _records(told.totals(offer.forecast)),
        "errors": _records(told.errors(offer.forecast)),
        "replaced": len(offer.proposal.draft.replaced),
        "notes": offer.remarks,
    }
    chart = tr(
        "Its sheet {sheet} has the chart, and says how the forecast was made.", sheet=sheet_name(SHEET)
    )
    return document, [*lines, *([wrote_copy(saved), chart] if saved else [tr("No file was written.")])]


def _records(listing: Listing) -> list[dict[str, object]]:
    return [dict(zip(map(field_of, listing), row, strict=True)) for row in rows_of(listing)]
