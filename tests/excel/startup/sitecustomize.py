"""Python runs this as it starts. It plugs the stand-in into the real processes that a test sets going."""

import os
import sys

if {"xl_annual.excel", "xl_annual.excel.background.watcher"} & set(sys.orig_argv):
    from xl_annual.excel.xlwings_loader import load_xlwings

    load_xlwings()

    from tests.excel import engine, wire

    engine.plug_in(wire.remote(os.environ["STAND_IN_ADDRESS"]))
