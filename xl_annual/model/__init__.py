"""The rules, written once in Pyomo: a model of one employee, and a model of the firm."""
