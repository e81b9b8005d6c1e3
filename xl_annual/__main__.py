"""`python -m xl_annual` is the `xl-annual` command."""

from xl_annual.cli import main

if __name__ == "__main__":
    main()
