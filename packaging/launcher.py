"""The first code that the frozen application runs."""

import os
import sys


def restore_library_path() -> None:
    """The user's file manager and PDF viewer must not be started with the bundled libraries."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original


if __name__ == "__main__":
    restore_library_path()
    from railmodal_gui.__main__ import main

    sys.exit(main())
