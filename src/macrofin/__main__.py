"""`python -m macrofin` is the `macrofin` command."""

from macrofin.cli import main

if __name__ == "__main__":
    main()
