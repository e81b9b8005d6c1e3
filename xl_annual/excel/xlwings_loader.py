"""Loads xlwings quickly, for processes that are the add-in's own."""

import sys

# xlwings loads these, where they are installed, for converters that the add-in does not use.
_UNUSED = ("pandas", "matplotlib", "plotly", "polars", "PIL")


def load_xlwings() -> None:
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import xlwings  # noqa: F401
    finally:
        for name in hidden:
            del sys.modules[name]
