"""The result sheets: as a file of their own, empty in the template, or as blocks for an open workbook."""

from xl_annual.workbook.drawing.results.book import draw_empty_results, result_blocks, write_result
from xl_annual.workbook.drawing.results.council import write_council_export
from xl_annual.workbook.drawing.results.layout import Block
from xl_annual.workbook.drawing.results.notices import write_notices

__all__ = [
    "Block",
    "draw_empty_results",
    "result_blocks",
    "write_council_export",
    "write_notices",
    "write_result",
]
