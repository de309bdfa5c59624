"""Write the newest versions that fit together, for every system, to pinned.txt."""

import os
import subprocess
import sys

from environment import PINNED, requirements

_HEADER = "# The versions that releases are built from. Made by: bootstrap.py pin\n"


def main() -> None:
    # uv's own header and notes would name this computer's paths and package index.
    options = ["--universal", "--python-version", "3.11", "--no-header", "--no-annotate"]
    pins = subprocess.check_output(
        [sys.executable, "-m", "uv", "pip", "compile", "-", "--quiet", *options],
        input="\n".join(requirements("test", "build")),
        env={**os.environ, "UV_PYTHON_DOWNLOADS": "never"},
        text=True,
    )
    PINNED.write_text(_HEADER + pins, "utf-8", newline="\n")


if __name__ == "__main__":
    main()
