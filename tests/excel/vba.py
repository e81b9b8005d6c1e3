"""Runs an add-in's VBA in pyopenvba's interpreter, with just enough of Excel to see what it starts."""

import re

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._runtime import UNRESOLVED, HostBridge, Interpreter
from pyopenvba.interpreter._values import NOTHING

from xl_annual.excel.addin.package import modules_in

EXPORT = "C:\\Exports\\Zoë & $(co), mars.csv"


def _units(text):
    """VBA's characters are UTF-16 units; the interpreter's are whatever it is given."""
    raw = text.encode("utf-16-be")
    return "".join(chr(int.from_bytes(raw[at : at + 2])) for at in range(0, len(raw), 2))


def _text(units):
    return units.encode("utf-16", "surrogatepass").decode("utf-16")


class Workbook(VBAObject):
    """It has a name and nothing more, so VBA that looked at its sheets or its folder would fail."""

    def __init__(self, name):
        self.name = name

    @member
    def Name(self):
        return self.name

    @member
    def Saved(self):
        return True

    @setter("Saved")
    def set_saved(self, value):
        pass


class Control(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Host(HostBridge, VBAObject):
    """Plays Application, Workbooks, the shell and the file system."""

    def __init__(self, addin, *, mac=False, book="Year.xlsx"):
        self.book = Workbook(_units(book)) if book else NOTHING
        self.status, self.python_exists, self.exit_code, self.blocked = False, True, 0, False
        self.chosen = _units(EXPORT)
        self.commands, self.described, self.timers = [], {}, []
        self.vba = Interpreter(self)
        for name, code in modules_in(addin).items():
            code = re.sub(r"(?m)^Attribute .*\n", "", code)  # Excel takes these out as it loads
            self.vba.add_module(strip_directives(code, constants={"Mac": mac}), name=name)

    def click(self, callback, tag=""):
        self.vba.run(callback, [Control(tag)])

    @property
    def messages(self):
        return [_text(prompt) for _, prompt, _, _ in self.vba.dialogs]

    def global_object(self, name):
        known = {"application": self, "workbooks": self, "activeworkbook": self.book}
        return (known | {"thisworkbook": Workbook("xl-annual.xlam")}).get(name.lower(), UNRESOLVED)

    def has_global_member(self, name):
        return name.lower() == "applescripttask"

    def call_global(self, name, args, named):
        self._start(tuple(args))
        return "" if self.python_exists else "missing"

    def create(self, type_name):
        return self if type_name in ("WScript.Shell", "Scripting.FileSystemObject") else UNRESOLVED

    def _start(self, command):
        if self.blocked:
            raise VBARuntimeError(70, "Permission denied")
        assert self.status, "The click gave no sign of life"
        self.commands.append(command)

    @member
    def StatusBar(self):
        return self.status

    @setter("StatusBar")
    def set_status(self, value):
        self.status = value

    @member
    def Hwnd(self):
        return 1234

    @method
    def Add(self):
        self.book = Workbook("Book1")

    @method
    def GetOpenFilename(self):
        return self.chosen

    @method
    def FileExists(self, path):
        return self.python_exists

    @method
    def Run(self, command, style, wait):
        self._start(_text(command))
        return self.exit_code

    @method
    def OnTime(self, when, procedure):
        self.timers.append(procedure)

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        self.described[Macro.rpartition("!")[2]] = Description, ArgumentDescriptions
        self.category = Category
