"""What xlwings' DLL starts, with the add-in's language and the class under which Excel will ask for it."""

import sys

import xlwings as xw

from xl_annual.excel.error_messages import start_log
from xl_annual.languages import ENGLISH, speak

if __name__ == "__main__":
    start_log()
    *named, class_id = sys.argv[1:]
    speak(named[0] if named else ENGLISH)  # an older add-in names none
    xw.serve(class_id)
