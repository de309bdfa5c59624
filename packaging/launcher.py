"""The first code that the frozen application runs."""

import io
import os
import sys


def prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a frozen Python ignores PYTHONIOENCODING
            stream.reconfigure(errors="replace")
    if sys.platform == "linux":
        # The user's file manager and PDF viewer must not be started with the bundled libraries.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original


if __name__ == "__main__":
    prepare_process()
    from railmodal_gui.__main__ import main

    sys.exit(main())
