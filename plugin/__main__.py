"""`python -m razmer.plugin`, for where the `razmer` command is not on the path."""

from razmer.plugin.cli import main

if __name__ == "__main__":
    main()
