"""The Excel add-in. Nothing outside this package imports xlwings.

Each sub-package imports only from those after it: rehearsal, install, buttons, addin, functions,
background, live.
Installed add-ins and users' macros call `buttons`, `functions` and `macro` by name, so these must not move.
"""
