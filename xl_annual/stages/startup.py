"""Spares a process of our own the work that Python and its libraries would do for nothing."""

import gc
import importlib.util
import os
import sys


def prepare() -> None:
    """Before numpy is imported."""
    # What is loaded stays, and cells and model terms form few cycles. A small run need never look for those.
    gc.set_threshold(500_000)
    gc.callbacks.append(lambda *_: gc.set_threshold(50_000))
    # Nothing here gains by BLAS's threads, and they spin on the cores that the solver needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # scipy asks numpy for every name that it has, and so for its Fortran parser.
    _load_when_used("numpy", "f2py")


def _load_when_used(package: str, part: str) -> None:
    """Only for what no thread uses: before Python 3.12 two of them may not be the first."""
    name = f"{package}.{part}"
    if name in sys.modules or (spec := importlib.util.find_spec(name)) is None or spec.loader is None:
        return
    spec.loader = importlib.util.LazyLoader(spec.loader)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    setattr(sys.modules[package], part, module)
