"""Python runs this as it starts. It plugs the stand-in into the real processes that a test sets going."""

import os
import sys

if {"xl_annual.excel", "xl_annual.excel.watcher"} & set(sys.orig_argv):
    # xlwings would load these for its converters, which takes longer than the rest of a test.
    sys.modules["matplotlib"] = None

    from tests.excel import engine

    engine.plug_in(engine.remote(os.environ["STAND_IN_ADDRESS"]))
