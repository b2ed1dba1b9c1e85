"""`python -m fuzzyda` is the `fuzzyda` command."""

from fuzzyda.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
