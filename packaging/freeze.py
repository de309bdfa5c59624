"""Build the application for this system, and its downloads, in dist/."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

import contents
import linux
import macos
import windows
from product import DIST, PACKAGING, WORK, application, megabytes

MOST_UNPACKED_MB, MOST_INSTALLER_MB = 400, 120


def main() -> None:
    parser = argparse.ArgumentParser(prog="bootstrap.py build", description=__doc__)
    parser.add_argument("--folder-only", action="store_true", help="make no installer or archive")
    options = parser.parse_args()

    shutil.rmtree(DIST, ignore_errors=True)
    places = ["--distpath", str(DIST), "--workpath", str(WORK), str(PACKAGING / "railmodal.spec")]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *places]
    print("Building the application. This takes a few minutes.", flush=True)
    subprocess.run(command, check=True)
    if sys.platform == "linux":
        linux.shrink(application())

    system = {"win32": windows, "darwin": macos}.get(sys.platform, linux)
    downloads = [] if options.folder_only else system.package(application())
    for path in (application(), *downloads):
        print(f"{megabytes(path):6.0f} MB  {path}")
    if found := faults(application(), downloads):
        sys.exit("\n".join(found))


def faults(folder: Path, downloads: list[Path]) -> list[str]:
    # A zip packs less tightly than the installer, and has no limit of its own.
    limits = {path: MOST_INSTALLER_MB for path in downloads if path.suffix != ".zip"}
    return [
        *(f"{name} should have been left out." for name in contents.strays(folder)),
        *(
            f"{path.name} is larger than {most} MB."
            for path, most in {folder: MOST_UNPACKED_MB, **limits}.items()
            if megabytes(path) > most
        ),
    ]


if __name__ == "__main__":
    main()
