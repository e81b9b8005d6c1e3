"""The Python API: pandas tables in, pandas tables out. Import its names from `xl_annual`."""
