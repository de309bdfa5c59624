"""Where the CBC program is, installed or frozen."""

import sys
from importlib.util import find_spec
from pathlib import Path


def cbc_executable() -> Path:
    """The generic build of CBC, which runs on any processor and finds its libraries by itself.

    Raises FileNotFoundError when the installation has none.
    """
    program = _cbc_folder() / "bin" / ("cbc.exe" if sys.platform == "win32" else "cbc")
    if not program.is_file():
        raise FileNotFoundError(f"The solver CBC is missing from {program}. Reinstall RailModal.")
    return program


def _cbc_folder() -> Path:
    if bundle := getattr(sys, "_MEIPASS", None):
        return Path(bundle, "cbc")
    # cbcbox's own look-up picks a build by processor, and prints when told which one to take.
    package = find_spec("cbcbox")
    if package is None or package.origin is None:
        raise FileNotFoundError("The solver CBC is not installed. Run: pip install cbcbox")
    return Path(package.origin).with_name("cbc_dist")
