"""An xlwings engine that passes every call to the stand-in, under xlwings' own classes and converters."""

import contextlib
from datetime import datetime
from types import SimpleNamespace

import xlwings as xw
from openpyxl.utils import get_column_letter, range_boundaries

from tests.excel.habits import COM_ERRORS

PID = 4242
_KNOWN_TO_XLWINGS = {number: code for code, number in COM_ERRORS.items() if code != "#SPILL!"}

excel = None  # called as excel(method, *arguments)


def plug_in(stand_in, patch=setattr):
    from xl_annual.excel import desktop

    global excel
    excel = stand_in
    patch(xw.engines, "active", xw.Engine(impl=Engine()))
    patch(desktop, "_message_box", lambda text, question: excel("desktop_alert", text, question))
    patch(desktop, "_double_click", lambda path: excel("desktop_show", str(path)))


def _setting(name):
    return property(lambda _: excel("get", name), lambda _, value: excel("set", name, value))


def _look(name):
    return property(fset=lambda self, value: excel("set_look", *self.at, name, value))


def _apple(get):
    return SimpleNamespace(get=get)


class Engine:
    name, type = "excel", "desktop"

    @property
    def apps(self):
        return Apps()

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None or value != value else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        def clean(value):
            if value in ("", None):
                return empty_as
            if isinstance(value, int) and value in _KNOWN_TO_XLWINGS:
                return _KNOWN_TO_XLWINGS[value] if err_to_str else None
            return value

        assert datetime_builder is datetime and number_builder is None
        return [[clean(value) for value in row] for row in data]


class Apps:
    def __iter__(self):
        return (App() for _ in excel("pids"))

    def add(self, **options):
        excel("start")
        return App()

    def __getitem__(self, pid):
        return dict.fromkeys(excel("pids"), App())[pid]


class App:
    pid, engine, hwnd, version, visible = PID, Engine(), None, "16.0", True
    status_bar, calculation = _setting("status_bar"), _setting("calculation")
    enable_events, screen_updating = _setting("enable_events"), _setting("screen_updating")

    api = property(lambda self: self)

    @property
    def International(self):
        known = excel("international")
        return tuple(known[number][1] if number in known else 0.0 for number in range(1, 46))

    def get_international(self, data_type):
        return dict(excel("international").values())[data_type]

    @property
    def books(self):
        return Books()

    @property
    def selection(self):
        return Range(*at) if (at := excel("selection")) else None

    def alert(self, prompt, title, buttons, mode, callback):
        return excel("alert", prompt, buttons)

    def calculate(self):
        excel("calculate")

    def run(self, macro, arguments):
        return excel("run", macro, *arguments)

    def quit(self):
        excel("leave")

    def activate(self, steal_focus=False):
        pass


class _Collection:
    def __call__(self, key):
        names = self.keys()
        if isinstance(key, int):
            return self.item(names[key - 1])
        return self.item({name.lower(): name for name in names}[key.lower()])

    def __iter__(self):
        return map(self.item, self.keys())

    def __len__(self):
        return len(self.keys())


class Books(_Collection):
    app = App()

    def keys(self):
        return excel("book_names")

    def item(self, name):
        return Book(name)

    @property
    def active(self):
        return Book(excel("active_book"))

    def open(self, path, *options):
        return Book(excel("open", path))


class Book:
    app = App()

    def __init__(self, name):
        self.name, self.api = name, self
        self.sheets, self.names = Sheets(name), Names(name)
        self.full_name, self.date_1904 = _apple(lambda: self.FullName), _apple(lambda: self.Date1904)

    FullName = property(lambda self: excel("location", self.name))
    Date1904 = property(lambda self: excel("date1904", self.name))

    def activate(self):
        excel("activate", self.name, None)

    def close(self):
        excel("close", self.name)


class Names(_Collection):
    def __init__(self, book):
        self.book = book

    def keys(self):
        return list(excel("names", self.book))

    def item(self, name):
        return Name(self.book, name)

    def snapshot(self):
        return [(name, Name(self.book, name, target)) for name, target in excel("names", self.book).items()]

    def add(self, name, refers_to):
        excel("set_name", self.book, name, refers_to)
        return self.item(name)


class Name:
    def __init__(self, book, name, known=None):
        self.book, self.name, self.known = book, name, known

    @property
    def refers_to(self):
        return self.known or excel("names", self.book)[self.name]

    @refers_to.setter
    def refers_to(self, target):
        self.known = None
        excel("set_name", self.book, self.name, target)

    def delete(self):
        excel("set_name", self.book, self.name, None)


class Sheets(_Collection):
    def __init__(self, book):
        self.book = book

    def keys(self):
        return excel("sheet_names", self.book)

    def item(self, name):
        return Sheet(self.book, name)

    @property
    def active(self):
        return self.item(excel("active_sheet", self.book))

    def add(self, before, after, name):
        excel("add_sheet", self.book, name)
        return self.item(name)


class Sheet:
    def __init__(self, book, name):
        self.at, self.name, self.api = (book, name), name, self
        self.protect_contents = _apple(lambda: self.ProtectContents)
        self.filter_mode = _apple(
            lambda: any(excel("filtered", *self.at, t) for t in (None, *self.tables.keys()))
        )

    FilterMode = property(lambda self: excel("filtered", *self.at, None))
    ProtectContents = property(lambda self: excel("protected", *self.at))
    book = property(lambda self: Book(self.at[0]))
    used_range = property(lambda self: Range(*self.at, excel("used", *self.at)))
    visible = property(
        lambda self: excel("visible", *self.at), lambda self, visible: excel("set_visible", *self.at, visible)
    )
    tables = property(lambda self: Tables(self.at))

    def range(self, first, last=None):
        if isinstance(first, Range):
            return Range(*self.at, (*first.at[2][:2], *last.at[2][2:]))
        if isinstance(first, tuple):
            top, left, height, width = first
            return Range(*self.at, (top, left, top + height - 1, left + width - 1))
        left, top, right, bottom = range_boundaries(first)
        return Range(*self.at, (top, left, bottom, right))

    def activate(self):
        excel("activate", *self.at)

    def ShowAllData(self):
        excel("show_all", *self.at, None)

    show_all_data = ShowAllData

    def delete(self):
        excel("delete_sheet", *self.at)

    def clear_contents(self):
        self.used_range.clear_contents()


class Tables(_Collection):
    def __init__(self, at):
        self.at = at

    def keys(self):
        return list(excel("tables", *self.at))

    def item(self, name):
        address, totals = excel("tables", *self.at)[name]

        def resize(cells):
            excel("resize_table", *self.at, name, cells.impl.at[2])

        return SimpleNamespace(
            name=name,
            range=Sheet(*self.at).range(address),
            show_totals=totals,
            resize=resize,
            show_autofilter=True,
            autofilter=(own := TableFilter(*self.at, name)),
            api=SimpleNamespace(AutoFilter=own),
        )


class TableFilter:
    def __init__(self, *at):
        self.at = at

    FilterMode = property(lambda self: excel("filtered", *self.at))

    def apply_values(self, field, values):
        excel("keep_only", *self.at, field, values)

    def clear(self, field):
        excel("show_all", *self.at)


class Lines:
    """Whole rows or columns."""

    def __init__(self, *at):
        self.at = at
        self.hidden = SimpleNamespace(get=lambda: self.Hidden, set=lambda to: setattr(self, "Hidden", to))

    Hidden = property(
        lambda self: excel("hidden", *self.at), lambda self, to: excel("set_hidden", *self.at, to)
    )


class Range:
    max_cells_per_read = max_cells_per_write = None
    row_height, wrap_text, bold = _look("row_height"), _look("wrap_text"), _look("bold")
    column_width = _look("column_width").getter(lambda self: excel("column_width", *self.at))
    color = _look("color")

    def __init__(self, book, sheet, box):
        self.at, self.api, self.sheet, self.font = (book, sheet, box), self, Sheet(book, sheet), self
        self.row, self.column, bottom, right = box
        self.shape = bottom - self.row + 1, right - self.column + 1
        self.address = f"${get_column_letter(self.column)}${self.row}:${get_column_letter(right)}${bottom}"
        self.string_value = _apple(lambda: self._squeezed(excel("shown", *self.at)))
        self.value2, self.locked = _apple(lambda: self.Value2), _apple(lambda: self.Locked)
        self.number_format_local = SimpleNamespace(
            get=lambda: self.number_format, set=lambda code: setattr(self, "number_format", code)
        )

    Locked = True
    EntireRow = entire_row = property(lambda self: Lines(*self.at, "rows"))
    EntireColumn = entire_column = property(lambda self: Lines(*self.at, "columns"))
    Value2 = property(lambda self: self._squeezed(excel("read", *self.at, True)))

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return self.sheet.range((self.row + row - 1, self.column + column - 1, 1, 1))

    @property
    def raw_value(self):
        return self._squeezed(excel("read", *self.at))

    @raw_value.setter
    def raw_value(self, rows):
        height, width = self.shape
        excel("write", *self.at, rows if isinstance(rows, list) else [[rows] * width] * height)

    formula = property(lambda self: self._squeezed(excel("formulas", *self.at)), raw_value.fset)

    @property
    def number_format(self):
        return excel("number_format", *self.at)

    @number_format.setter
    def number_format(self, code):
        excel("set_number_format", *self.at, code)

    NumberFormatLocal = number_format

    @property
    def merge_cells(self):
        top, left, bottom, right = self.at[2]
        merges = excel("merges", *self.at)
        inside = any(m[0] <= top and m[1] <= left and m[2] >= bottom and m[3] >= right for m in merges)
        return True if inside else None if merges else False

    @property
    def merge_area(self):
        with contextlib.suppress(IndexError):
            return Range(*self.at[:2], excel("merges", *self.at)[0])
        return self

    def select(self):
        excel("select_box", *self.at)

    def clear_contents(self):
        excel("clear", *self.at)

    def _squeezed(self, rows):
        return rows[0][0] if self.shape == (1, 1) else rows[0] if self.shape[0] == 1 else rows
