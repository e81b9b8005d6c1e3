"""What Help and the Start menu start: the rehearsal, and then its report on screen."""

import sys
from functools import partial

from xl_annual.excel import desktop
from xl_annual.excel.error_messages import explained
from xl_annual.excel.xlwings_loader import load_xlwings
from xl_annual.languages import speak
from xl_annual.user.display_language import display_language

if __name__ == "__main__":
    speak(sys.argv[1] if sys.argv[1:] else display_language())  # Help names the ribbon's
    try:
        load_xlwings()
        from xl_annual.excel.rehearsal.running import rehearse

        desktop.show(rehearse(partial(print, flush=True)).file)
    except Exception as error:
        desktop.alert(explained(error))
