"""Compares problems, which hold arrays and so have no equality of their own."""

from dataclasses import fields

import numpy as np

from xl_annual.workbook.contents import setting_values


def assert_same_problem(found, expected):
    for field in fields(expected):
        ours, theirs = getattr(found, field.name), getattr(expected, field.name)
        if field.name == "deals":
            assert [deal.questions for deal in ours] == [deal.questions for deal in theirs]
            np.testing.assert_array_equal([deal.hours for deal in ours], [deal.hours for deal in theirs])
        elif field.name == "settings":
            assert (setting_values(found), ours.rule_rows) == (setting_values(expected), theirs.rule_rows)
        elif field.name in ("activity", "history") and theirs is not None:
            assert_same_problem(ours, theirs)
        elif isinstance(theirs, np.ndarray):
            assert ours is not None, field.name
            np.testing.assert_array_equal(ours, theirs, err_msg=field.name)
        else:
            assert not isinstance(ours, np.ndarray), field.name
            assert ours == theirs, field.name
