"""XlsxWriter's worksheet, made quicker at plain numbers and texts, which come by the million.

It overrides private methods. A test holds that the bytes are those of XlsxWriter's own.
"""

from math import isfinite
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import CellNumberTuple, CellStringTuple, Worksheet

_BAND = 16  # rows that state one span of columns


class QuickWorksheet(Worksheet):
    def write_number(self, row: int, col: int, number: float, cell_format: Any = None) -> int:
        """Within what the sheet already spans, there is nothing to check or to widen."""
        if (
            self.dim_colmax is not None
            and self.dim_rowmax is not None
            and self.dim_rowmin <= row <= self.dim_rowmax
            and self.dim_colmin <= col <= self.dim_colmax
            and isfinite(number)
        ):
            self.table[row][col] = CellNumberTuple(number, cell_format)
            return 0
        return int(super().write_number(row, col, number, cell_format))

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        """An address and a style's number need no escaping."""
        if type(cell) is CellNumberTuple:
            rest = f"><v>{cell.number:.16G}</v></c>"
        elif type(cell) is CellStringTuple:
            rest = f' t="s"><v>{cell.string}</v></c>'
        else:
            super()._write_cell(row, col, cell)
            return
        style = (
            cell.format
            or (row in self.row_info and self.row_info[row].row_format)
            or (col in self.col_info and self.col_info[col].column_format)
        )
        styled = f' s="{style._get_xf_index()}"' if style else ""
        self.fh.write(f'<c r="{xl_rowcol_to_cell_fast(row, col)}"{styled}{rest}')

    def _calculate_spans(self) -> None:
        used: dict[int, set[int]] = {}
        for row, columns in (*self.table.items(), *self.comments.items()):
            if columns:
                used.setdefault(row // _BAND, set()).update(columns)
        self.row_spans = {band: f"{min(columns) + 1}:{max(columns) + 1}" for band, columns in used.items()}
