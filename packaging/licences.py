"""One file with the licence of everything that the frozen application bundles."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from environment import ROOT, requirements
from product import NAME, PACKAGING
from railmodal._algorithm.engines import cbc_executable

Notice = tuple[str, str]
_LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|OFL)", re.IGNORECASE)
_QT = """Qt, PySide and Shiboken are copyright The Qt Company Ltd. and other contributors, and are
used under the GNU LGPL, version 3, which follows with the GNU GPL that it refers to. They are
separate shared libraries that you may replace. Source: https://download.qt.io/official_releases/
The work of others within Qt is listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html"""
_CBC = """CBC, CLP, CGL, OSI and CoinUtils are by the COIN-OR project and its contributors.
Source: https://github.com/coin-or. They are built with OpenBLAS (BSD 3-Clause, copyright The
OpenBLAS Project) and GCC's runtime libraries (GPL 3 with the GCC Runtime Library Exception)."""


def write_notices(folder: Path, binaries: list[str]) -> Path:
    notices = [*_outside_packages(), *map(_package_notice, bundled_packages())]
    notices += [*_resource_notices(), *_system_notices(binaries)]
    text = f"{NAME} includes the following work of others.\n\n"
    text += "".join(f"  {title}\n" for title, _ in notices)
    text += "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{body}" for title, body in notices)
    path = folder / "THIRD-PARTY-LICENCES.txt"
    path.write_text(text, "utf-8")
    return path


def bundled_packages() -> list[Distribution]:
    # PyInstaller's bootloader is bundled, but none of the packages that it needs to build.
    found = {"pyinstaller": distribution("pyinstaller")}
    waiting = requirements()
    while waiting:
        needed = Requirement(waiting.pop())
        name = needed.name.lower()
        if name not in found and (needed.marker is None or needed.marker.evaluate({"extra": ""})):
            found[name] = distribution(name)
            waiting += found[name].requires or []
    return [found[name] for name in sorted(found)]


def _package_notice(package: Distribution) -> Notice:
    parts = package.metadata.get_all("License-Expression") or package.metadata.get_all("License")
    parts = [*(parts or [])]
    for file in package.files or []:
        if _LICENCE_FILE.match(file.name) and file.parts[0].endswith(".dist-info"):
            parts.append(_read(Path(str(file.locate()))))
    return f"{package.name} {package.version}", "\n\n".join(filter(None, parts))


def _outside_packages() -> Iterator[Notice]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    python = next(file for place in places if (file := place / "LICENSE.txt").exists())
    yield f"Python {sysconfig.get_python_version()}", _read(python)
    texts = PACKAGING / "licence-texts"
    yield "Qt", "\n\n".join([_QT, _read(texts / "LGPL-3.0.txt"), _read(texts / "GPL-3.0.txt")])
    yield "ICU and Unicode data, in Qt", _read(texts / "Unicode-3.0.txt")
    licence = next(cbc_executable().parent.parent.glob("share/doc/*/LICENSE"))
    yield "CBC", f"{_CBC}\n\n{_read(licence)}"


def _resource_notices() -> Iterator[Notice]:
    for path in sorted((ROOT / "resources").rglob("*")):
        if path.is_file() and _LICENCE_FILE.match(path.name):
            yield f"Resources: {path.parent.name}", _read(path)


def _system_notices(binaries: list[str]) -> Iterator[Notice]:
    """The libraries that PyInstaller copies from a Debian or Ubuntu system."""
    names = [f"*/{Path(path).name}" for path in binaries if path.startswith(("/lib", "/usr/lib"))]
    if not names or not shutil.which("dpkg-query"):
        return
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    for package in sorted({line.partition(":")[0] for line in owners.stdout.splitlines()}):
        if (path := Path("/usr/share/doc", package, "copyright")).exists():
            yield f"System library: {package}", _read(path)


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace")
