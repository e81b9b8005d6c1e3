"""What the product never loads, and so is not shipped. A test holds the product's imports against this."""

import re

_LIBRARIES = (
    r"(?!xl_annual/).*/(tests?|[dD]emos|examples|include)/",
    r".*\.(pyi|pxd|pyx|lib|chm|h|c|cpp|f90|a)$",
    r".*/(conftest\.py|_test_\w+\.cp.*|_(operand_flag|rational|struct_ufunc|umath)_tests\..*)$",
    r"scipy/(?!_lib/|_external/|sparse/)\w+/",
    r"babel/locale-data/(?!(root|en|en_001|en_GB|en_US|fr|fr_FR|es|es_ES|de|de_DE)\.dat$|LICENSE)",
    r"scipy/sparse/(csgraph|linalg)/",
    r"scipy\.libs/libscipy_openblas",
    r"pyomo/(contrib|dae|gdp|mpec|neos|network)/",
    # A notice has no picture, and fonts are only read.
    r"PIL/_(avif|webp|imagingft|imagingtk)\.",
    r"fontTools/(ufoLib|voltLib|mtiLib|merge|qu2cu)/",
    r"uharfbuzz/_harfbuzz_test\.",
    r"(adodbapi|isapi|pythonwin)/",
    r"win32/(scripts/|pythonservice)",
    r"win32comext/(?!shell/)\w+/",
    # This part of xlwings needs a paid licence.
    r"xlwings/(pro/|xlwingslib)",
    # Files with macros alarm mail filters and virus scanners.
    r"xlwings/(addin/|quickstart)",
)
_PYTHON = (
    r"Lib/(test|idlelib|tkinter|turtledemo|ensurepip|venv|pydoc_data|sqlite3)/",
    r".*(__pycache__/|\.pdb$|\.ico$|\._pth$|\.cat$)",
    r"(DLLs/)?(_test|_ctypes_test|_tkinter|_?sqlite3|xxlimited|winsound)",
    # Without it `platform` asks the system directly, where WMI may be slow or barred.
    r"(DLLs/)?_wmi\.pyd",
)


def is_left_out(path: str) -> bool:
    """`path` is from the folder of python.exe."""
    if path.startswith("Lib/site-packages/"):
        return bool(re.match("|".join(_LIBRARIES), path.removeprefix("Lib/site-packages/")))
    return bool(re.match("|".join(_PYTHON), path))
