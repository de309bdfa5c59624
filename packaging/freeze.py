"""Build the application for this system, and its downloads, in dist/."""

import argparse
import shutil
import subprocess
import sys

import linux
import macos
import windows
from product import DIST, PACKAGING, WORK, application, megabytes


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


if __name__ == "__main__":
    main()
