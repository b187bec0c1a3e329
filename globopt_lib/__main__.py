"""`python -m globopt_lib`, for when the `globopt` script is not on PATH."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
