"""A stand-in for Excel, on openpyxl. It lives in the test's process and answers other processes too.

It copies the habits that matter: text is parsed as if typed, errors arrive as COM's numbers (on Mac, as
nothing), money as Decimal, times as fractions of a day, and a busy Excel refuses every call. A filter garbles
what is written across it, number formats are in the user's language, and a formula may not read itself.
"""

import threading
from collections import Counter
from copy import copy
from pathlib import Path

import openpyxl
from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname, range_boundaries
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange

from tests.excel.engine import PID
from tests.excel.habits import ComError, as_sent, as_typed, formatted_line
from tests.excel.loading import load
from tests.excel.regions import REGIONS
from tests.excel.wire import serve

DEFAULTS = {"status_bar": False, "calculation": "automatic", "enable_events": True, "screen_updating": True}


def _own_column(page, column):
    """openpyxl keeps a run of like columns as one, so this splits it."""
    lines = page.column_dimensions
    for start in (column, column + 1):
        if run := next((line for line in lines.values() if (line.min or start) < start <= line.max), None):
            rest = lines[get_column_letter(start)]
            rest.min, rest.max, run.max = start, run.max, start - 1
            rest.width, rest.hidden, rest._style = run.width, run.hidden, copy(run._style)
    return lines[get_column_letter(column)]


class Excel:
    def __init__(self):
        self.books, self.locations = {}, {}
        self.settings, self.history = dict(DEFAULTS), []
        self.alerts, self.answers, self.opened = [], [], []
        self.active = self.selected = None
        self.running, self.busy, self.mac = True, False, False
        self.region = REGIONS["English"]
        self.filters = {}  # (book, sheet) to the rows filtered out, and the table if the filter is one's
        self.calculating = set()  # (book, sheet, row, column) of cells that wait for a worksheet function
        self.seconds_to_answer = 0
        self.macros = {}  # what each does, by its name
        self.work_out = lambda formula: None
        self.calls = Counter()
        self.before_call = None
        self._lock = threading.RLock()
        self._listener = serve(self)
        self.address = self._listener.address

    def __call__(self, method, *arguments):
        with self._lock:
            if self.before_call:
                self.before_call(method, arguments)
            if self.busy and method not in ("pids", "desktop_alert", "desktop_show"):
                raise ComError(-2147418111, "Call was rejected by callee.")
            self.calls[method] += 1
            return getattr(self, method)(*arguments)

    def quit(self):
        self.running = False
        self._listener.close()

    # The application

    def start(self):
        self.running = True

    def leave(self):
        self.running = False

    def run(self, macro, *arguments):
        addin, _, name = macro.rpartition("!")
        if not self.mac and addin.strip("'") not in (path.name for path in self.opened):
            raise ComError(-2147352567, f"Cannot run the macro {macro}.")
        return self.macros[name](*arguments)

    def pids(self):
        return [PID] if self.running else []

    def get(self, setting):
        return self.settings[setting]

    def set(self, setting, value):
        self.settings[setting] = value
        self.history.append((setting, value))

    def international(self):
        return self.region.international()

    def alert(self, text, buttons):
        answer = self.desktop_alert(text, buttons == "yes_no")
        if self.mac and self.seconds_to_answer > 60:
            raise ComError("Command failed: Apple event timed out. (-1712)")
        return ("yes" if answer else "no") if buttons == "yes_no" else "ok"

    def desktop_alert(self, text, question):
        self.alerts.append(text)
        return question and self.answers.pop(0) == "yes"

    def desktop_show(self, path):
        self.opened.append(Path(path))

    def calculate(self):
        """Formulas are kept as text, not worked out."""

    def open(self, path):
        path = Path(path)
        if path.suffix == ".xlam" and path.is_file():  # an add-in is not among the workbooks
            self.opened.append(path)
            return path.name
        if path.name in self.books:
            raise ComError(-2147352567, "Excel cannot open two workbooks of the same name.")
        self.books[path.name] = load(path)
        self.locations[path.name] = str(path)
        self.opened.append(path)
        self.active = path.name
        return path.name

    def close(self, book):
        del self.books[book]
        self.active = next(reversed(self.books), None)

    def select_box(self, *at):
        self.selected = at

    def book_names(self):
        return list(self.books)

    def active_book(self):
        return self.active

    def selection(self):
        return self.selected

    # A workbook

    def location(self, book):
        return self.locations[book]

    def date1904(self, book):
        return self.books[book].epoch.year == 1904

    def sheet_names(self, book):
        return self.books[book].sheetnames

    def add_sheet(self, book, name):
        self._unlocked(book).create_sheet(name)

    def delete_sheet(self, book, name):
        del self.books[book][name]

    def active_sheet(self, book):
        return self.books[book].active.title

    def activate(self, book, sheet):
        self.active = book
        if sheet:
            self.books[book].active = self.books[book][sheet]

    def visible(self, book, sheet):
        """COM says -1, not True."""
        is_shown = self.books[book][sheet].sheet_state == "visible"
        return is_shown if self.mac else -is_shown

    def set_visible(self, book, sheet, visible):
        self._unlocked(book)[sheet].sheet_state = "visible" if visible else "hidden"

    def names(self, book):
        found = {name: f"={item.attr_text}" for name, item in self.books[book].defined_names.items()}
        for sheet in self.books[book]:
            scope = sheet.title if sheet.title.isalnum() else quote_sheetname(sheet.title)
            found |= {f"{scope}!{name}": f"={item.attr_text}" for name, item in sheet.defined_names.items()}
        return found

    def set_name(self, book, name, refers_to):
        scope, _, name = name.rpartition("!")
        owner = self.books[book][scope.strip("'")] if scope else self.books[book]
        if refers_to is None:
            del owner.defined_names[name]
        else:
            owner.defined_names[name] = DefinedName(name, attr_text=refers_to.removeprefix("="))

    def tables(self, book, sheet):
        tables = self.books[book][sheet].tables.values()
        return {table.displayName: (table.ref, bool(table.totalsRowCount)) for table in tables}

    def resize_table(self, book, sheet, name, box):
        table, (top, left, bottom, right) = self.books[book][sheet].tables[name], box
        if range_boundaries(table.ref)[1] != top or bottom == top:
            raise ComError(-2147352567, "A table keeps its header row and at least one more.")
        table.ref = f"{get_column_letter(left)}{top}:{get_column_letter(right)}{bottom}"

    def filtered(self, book, sheet, table):
        """A sheet answers only for its own filter, and a table for its own."""
        return (book, sheet) in self.filters and self.filters[book, sheet][1] == table

    def keep_only(self, book, sheet, table, field, values):
        rows = self.named(book, table)[1][1:]
        self.filters[book, sheet] = {row[0].row for row in rows if row[field - 1].value not in values}, table

    def show_all(self, book, sheet, table):
        self._editable(book, sheet)
        if self.filtered(book, sheet, table):
            del self.filters[book, sheet]
        elif table is None:
            raise ComError(-2147352567, "ShowAllData method of Worksheet class failed.")

    # Cells. A box is (top, left, bottom, right).

    def used(self, book, sheet):
        cells = self.books[book][sheet]._cells or {(1, 1): None}
        rows, columns = zip(*cells, strict=True)
        return min(rows), min(columns), max(rows), max(columns)

    def protected(self, book, sheet):
        return self.books[book][sheet].protection.sheet

    def read(self, book, sheet, box, plain=False):
        for *page, row, column in self.calculating:
            if page == [book, sheet] and box[0] <= row <= box[2] and box[1] <= column <= box[3]:
                raise ComError(-2147352567, "Circular reference.")
        return [[self._sent(cell, plain) for cell in row] for row in self._cells(book, sheet, box)]

    def formulas(self, book, sheet, box):
        return self.shown(book, sheet, box)

    def shown(self, book, sheet, box):
        rows = self._cells(book, sheet, box)
        return [
            ["" if cell is None or cell.value is None else str(cell.value) for cell in row] for row in rows
        ]

    def write(self, book, sheet, box, rows):
        page, hidden = self._editable(book, sheet), self._hidden(book, sheet, box)
        for r, row in enumerate(rows, box[0]):
            for c, value in enumerate(() if r in hidden else rows[0] if hidden else row, box[1]):
                if (is_new := (r, c) not in page._cells) and value is None:
                    continue
                cell = page.cell(r, c)
                if is_new and (line := formatted_line(page, r, c)):
                    cell._style = copy(line._style)
                if isinstance(value, str):
                    is_text = cell.number_format == "@" and value[:1] not in ("", "'")
                    cell.value, cell.data_type = (value, "s") if is_text else as_typed(value)
                    if cell.data_type == "n" and ":" in value:
                        cell.number_format = "[h]:mm:ss"
                else:
                    cell.value = value

    def clear(self, book, sheet, box):
        hidden = self._hidden(book, sheet, box)
        for (r, c), cell in self._editable(book, sheet)._cells.items():
            if box[0] <= r <= box[2] and box[1] <= c <= box[3] and cell.value is not None and r not in hidden:
                cell.value = None

    def number_format(self, book, sheet, box):
        page = self.books[book][sheet]
        spots = ((r, c) for r in range(box[0], box[2] + 1) for c in range(box[1], box[3] + 1))
        owners = (page._cells.get(spot) or formatted_line(page, *spot) for spot in spots)
        codes = {owner.number_format if owner else "General" for owner in owners}
        return self.region.spelled(codes.pop()) if len(codes) == 1 else None

    def set_number_format(self, book, sheet, box, code):
        code, hidden = self.region.understood(code), self._hidden(book, sheet, box)
        for row in self._editable(book, sheet).iter_rows(box[0], box[2], box[1], box[3]):
            for cell in () if row[0].row in hidden else row:
                cell.number_format = code

    def set_look(self, book, sheet, box, look, value):
        page = self._editable(book, sheet)
        if look == "column_width":
            for column in range(box[1], box[3] + 1):
                _own_column(page, column).width = value
            return
        if look == "row_height":
            for row in range(box[0], box[2] + 1):
                page.row_dimensions[row].hidden, page.row_dimensions[row].height = not value, value or None
            return
        for row in page.iter_rows(box[0], box[2], box[1], box[3]):
            for cell in row:
                if look == "wrap_text":
                    cell.alignment = openpyxl.styles.Alignment(wrap_text=value)
                else:
                    font = {look: bytes(value).hex() if look == "color" else value}
                    cell.font = openpyxl.styles.Font(name="Calibri", **font)

    def hidden(self, book, sheet, box, lines):
        """None if only some are."""
        states = {bool(line.hidden) for line in self._lines(book, sheet, box, lines)}
        return states.pop() if len(states) == 1 else None

    def set_hidden(self, book, sheet, box, lines, hidden):
        self._editable(book, sheet)
        for line in self._lines(book, sheet, box, lines):
            line.hidden = hidden

    def _lines(self, book, sheet, box, lines):
        page = self.books[book][sheet]
        if lines == "rows":
            return [page.row_dimensions[row] for row in range(box[0], box[2] + 1)]
        # A file states like columns as one run.
        for run in [run for run in page.column_dimensions.values() if run.min and run.min < run.max < 200]:
            for column in range(run.min + 1, run.max + 1):
                own = page.column_dimensions[get_column_letter(column)] = copy(run)
                own.index, own.min, own.max = get_column_letter(column), column, column
            run.max = run.min
        return [page.column_dimensions[get_column_letter(column)] for column in range(box[1], box[3] + 1)]

    def column_width(self, book, sheet, box):
        """Nothing, if the columns differ."""
        widths = {_own_column(self.books[book][sheet], c).width for c in range(box[1], box[3] + 1)}
        return widths.pop() if len(widths) == 1 else None

    def merges(self, book, sheet, box):
        block = CellRange(min_row=box[0], min_col=box[1], max_row=box[2], max_col=box[3])
        ranges = self.books[book][sheet].merged_cells.ranges
        return [(m.min_row, m.min_col, m.max_row, m.max_col) for m in ranges if not m.isdisjoint(block)]

    def _cells(self, book, sheet, box):
        cells = self.books[book][sheet]._cells
        return [[cells.get((r, c)) for c in range(box[1], box[3] + 1)] for r in range(box[0], box[2] + 1)]

    def _sent(self, cell, plain):
        is_formula = cell is not None and cell.data_type == "f"
        return self.work_out(cell.value) if is_formula else as_sent(cell, plain, self.mac)

    def _hidden(self, book, sheet, box):
        rows, _ = self.filters.get((book, sheet), ((), None))
        return {row for row in rows if box[0] <= row <= box[2]}

    def _unlocked(self, book):
        if self.books[book].security and self.books[book].security.lockStructure:
            raise ComError(-2147352567, "The workbook's structure is protected.")
        return self.books[book]

    def _editable(self, book, sheet):
        if self.books[book][sheet].protection.sheet:
            raise ComError(-2147352567, "The cell you are trying to change is on a protected sheet.")
        return self.books[book][sheet]

    # For tests: what a user does and sees

    def named(self, book, name):
        """The sheet and the cells, as rows, of a name or a table."""
        for sheet in self.books[book]:
            if name in sheet.tables:
                return sheet, sheet[sheet.tables[name].ref]
        title, address = next(self.books[book].defined_names[name].destinations)
        sheet = self.books[book][title.replace("''", "'")]
        return sheet, sheet[absolute_coordinate(address if ":" in address else f"{address}:{address}")]

    def grid(self, book, name):
        return [[cell.value for cell in row] for row in self.named(book, name)[1]]

    def cell(self, book, name, row=0, column=0):
        return self.named(book, name)[1][row][column]

    def filter_out(self, book, name, *rows):
        """Rows of a name or a table, counted from its header."""
        sheet, cells = self.named(book, name)
        table = name if name in sheet.tables else None
        self.filters[book, sheet.title] = {cells[0][0].row + row for row in rows}, table

    def select(self, book, cell):
        self.activate(book, cell.parent.title)
        self.selected = book, cell.parent.title, (cell.row, cell.column, cell.row, cell.column)

    def texts(self, book, sheet):
        return [value for row in self.books[book][sheet].values for value in row if isinstance(value, str)]
