"""The checkout's virtual environment: made once, then left alone. Standard library only."""

import platform
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PINNED = ROOT / "packaging" / "pinned.txt"


def requirements(*extras: str) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    optional = project["optional-dependencies"]
    return [*project["dependencies"], *(line for extra in extras for line in optional[extra])]


def at_lowest(line: str) -> str:
    return line.replace(">=", "==")


def installable(lines: list[str]) -> list[str]:
    """CBC has no wheel before macOS 15; RailModal then solves with HiGHS."""
    if sys.platform == "darwin" and int(platform.mac_ver()[0].split(".")[0]) < 15:
        return [line for line in lines if not line.startswith("cbcbox")]
    return lines


def interpreter(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def prepare(folder: Path, wanted: list[str]) -> Path:
    """Install what is missing and return the interpreter. With nothing missing, pip is not run."""
    python = interpreter(folder)
    record = folder / "railmodal-installed.txt"
    if python.exists() and record.exists():
        installed = set(record.read_text("utf-8").splitlines())
    else:
        installed = set()
        if not _succeeds(python, "import pip"):
            print(f"Creating {folder}", file=sys.stderr)
            venv.create(folder, clear=True, with_pip=True, symlinks=sys.platform != "win32")
    if absent := [line for line in wanted if line not in installed]:
        print("Installing what RailModal needs; this is done once.", file=sys.stderr)
        _pip(python, *wanted)
    # The path is recorded so that a checkout that has been moved or copied is linked again.
    moved = str(ROOT) not in installed
    if moved and not _runs_this_checkout(python):
        _pip(python, "--no-deps", "--editable", str(ROOT))
    if absent or moved:
        kept = set() if moved else installed
        record.write_text("\n".join(sorted({*kept, *wanted, str(ROOT)})), "utf-8")
    return python


def _runs_this_checkout(python: Path) -> bool:
    check = (
        "import os, sys, railmodal_gui;"
        "sys.exit(not os.path.samefile(railmodal_gui.__path__[0], sys.argv[1]))"
    )
    return _succeeds(python, check, str(ROOT / "railmodal_gui"))


def _succeeds(python: Path, code: str, *arguments: str) -> bool:
    command = [str(python), "-I", "-c", code, *arguments]
    return python.exists() and subprocess.run(command, capture_output=True).returncode == 0


def _pip(python: Path, *arguments: str) -> None:
    command = [str(python), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    if subprocess.call([*command, "--prefer-binary", *arguments], stdout=sys.stderr):
        sys.exit("The installation failed; see above. It needs a network. Run the command again.")
