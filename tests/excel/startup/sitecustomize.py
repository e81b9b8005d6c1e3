"""Python runs this as it starts. It plugs the stand-in into the real processes that a test sets going."""

import os
import sys
from functools import cache

if {"xl_annual.excel", "xl_annual.excel.background.watcher"} & set(sys.orig_argv):
    from xl_annual.excel import desktop, xlwings_loader

    # Only once it is needed, so that a click which needs no xlwings is as quick as it would be with Excel.
    @cache
    def plug_in(load=xlwings_loader.load_xlwings):
        load()
        from tests.excel import engine, wire

        engine.plug_in(wire.remote(os.environ["STAND_IN_ADDRESS"]))

    xlwings_loader.load_xlwings = plug_in
    desktop._message_box = lambda *said: plug_in() or desktop._message_box(*said)
