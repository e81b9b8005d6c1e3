"""Opens a workbook for the stand-in. Many tests open the same one, and copying is quicker than parsing."""

import copyreg
import io
import pickle
from functools import lru_cache

import openpyxl
from openpyxl.worksheet.dimensions import DimensionHolder
from openpyxl.worksheet.table import TableList


class _Copier(pickle.Pickler):
    """Left to themselves, these two of openpyxl's classes do not survive pickling."""

    dispatch_table = copyreg.dispatch_table | {
        TableList: lambda tables: (TableList, (), None, None, iter(dict.items(tables))),
        DimensionHolder: lambda lines: (
            DimensionHolder,
            (None, "index", lines.default_factory),
            vars(lines),
            None,
            iter(lines.items()),
        ),
    }


_opened_once = set()


def load(path):
    content = path.read_bytes()
    if hash(content) in _opened_once:
        return pickle.loads(_pickled(content))
    _opened_once.add(hash(content))
    return openpyxl.load_workbook(path, data_only=True)


@lru_cache(maxsize=4)
def _pickled(content):
    _Copier(copy := io.BytesIO()).dump(openpyxl.load_workbook(io.BytesIO(content), data_only=True))
    return copy.getvalue()
