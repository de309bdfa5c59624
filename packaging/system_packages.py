"""What pip cannot install on Debian and its relatives. Standard library only.

As a script it installs all that a build needs, and the packages named as arguments.
"""

import ctypes
import os
import shutil
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def missing(*, building: bool) -> list[str]:
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return []
    packages = [package for library, package in QT_LIBRARIES.items() if not _loads(library)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        packages.append("fonts-dejavu-core")
    version = sysconfig.get_python_version()
    if find_spec("ensurepip") is None:
        packages.append(f"python{version}-venv")
    if building and not shutil.which("objdump"):
        packages.append("binutils")
    if building and sys.base_prefix == "/usr" and not _loads(f"libpython{version}.so.1.0"):
        packages.append(f"libpython{version}")
    return packages


def install(packages: list[str]) -> None:
    """Install them as root; otherwise, or on failure, say how. Much works without them."""
    if not packages:
        return
    command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
    if sys.platform == "linux" and os.geteuid() == 0:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
        if subprocess.call(command, env=environment, stdout=sys.stderr) == 0:
            return
    print(
        "RailModal needs system packages that are missing. Install them with:\n"
        f"  sudo apt-get install {' '.join(packages)}",
        file=sys.stderr,
    )


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _is_installed(package: str) -> bool:
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}", package]
    return subprocess.run(query, capture_output=True, text=True).stdout == "installed"


if __name__ == "__main__":
    install(missing(building=True) + [name for name in sys.argv[1:] if not _is_installed(name)])
