"""The product's names, and where a build puts things."""

import platform
import sys
from pathlib import Path

from environment import ROOT
from railmodal import __version__

NAME = "RailModal"
VERSION = __version__
SUMMARY = "Rail and road freight planning"
SUFFIX = "railmodal"
MIME_TYPE = "application/x-railmodal"
PACKAGING = ROOT / "packaging"
WORK = ROOT / "build"
DIST = ROOT / "dist"


def application(system: str = sys.platform) -> Path:
    return DIST / (f"{NAME}.app" if system == "darwin" else NAME)


def program(folder: Path, system: str = sys.platform) -> Path:
    """The executable that writes to a terminal. A windowed one cannot on Windows."""
    names = {"win32": "railmodal-cli.exe", "darwin": f"Contents/MacOS/{NAME}"}
    return folder / names.get(system, "railmodal")


def download(ending: str, system: str = sys.platform, machine: str = platform.machine()) -> Path:
    if system == "darwin":
        target = "macos-apple-silicon" if machine == "arm64" else "macos-intel"
    else:
        target = "windows" if system == "win32" else f"linux-{machine}"
    return DIST / f"{NAME}-{VERSION}-{target}{ending}"


def megabytes(path: Path) -> float:
    files = [path] if path.is_file() else path.rglob("*")
    return sum(file.lstat().st_size for file in files if not file.is_dir()) / 1e6
