"""What xlwings' DLL starts, with the class under which Excel will ask for the worksheet functions."""

import sys

import xlwings as xw

from xl_annual.excel.error_messages import start_log

if __name__ == "__main__":
    start_log()
    xw.serve(sys.argv[1])
