"""An employee's notice: what it says, and how that is set on a sheet and in a PDF."""
