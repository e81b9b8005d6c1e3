"""What rules are written with in Pyomo: stencils, a week's hours, and thresholds on them."""

import importlib
import sys


def _import_pyomo_lightly() -> None:
    """Whenever Pyomo sees scipy being imported, or finds it loaded, it spends a second on scipy.stats."""
    importlib.import_module("scipy.sparse")
    scipy = sys.modules.pop("scipy")
    try:
        importlib.import_module("pyomo.common.dependencies")
    finally:
        sys.modules["scipy"] = scipy


_import_pyomo_lightly()
