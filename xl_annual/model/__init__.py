"""Joins the families' rules into a model of one employee, and that to a model of the firm."""

import xl_annual.algebra  # noqa: F401  It must load Pyomo first.
