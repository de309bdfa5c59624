"""The Linux download: an archive to unpack anywhere."""

import filecmp
import subprocess
import tarfile
from pathlib import Path

from product import download


def package(application: Path) -> list[Path]:
    archive = download(".tar.xz", "linux")
    with tarfile.open(archive, "w:xz", preset=3) as tar:
        tar.add(application, application.name, filter=_without_owner)
    return [archive]


def shrink(application: Path) -> None:
    # Not the libraries in NumPy's and SciPy's *.libs folders: stripped, they no longer load.
    stripped = [*application.glob("_internal/libpython*"), *application.rglob("*.cpython-*.so")]
    subprocess.run(["strip", "--strip-unneeded", *stripped], check=True)
    originals: dict[str, Path] = {}
    for path in sorted(application.glob("_internal/*.libs/*")):
        original = originals.setdefault(path.name, path)
        if original != path and filecmp.cmp(original, path, shallow=False):
            path.unlink()
            path.symlink_to(Path("..", original.parent.name, original.name))


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member
