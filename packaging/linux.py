"""The Linux download: an archive to unpack anywhere."""

import subprocess
import tarfile
from pathlib import Path

from product import download


def package(application: Path) -> list[Path]:
    archive = download(".tar.xz", "linux")
    with tarfile.open(archive, "w:xz", preset=3) as tar:
        tar.add(application, application.name, filter=_without_owner)
    return [archive]


def strip(application: Path) -> None:
    """Only Python's own libraries: stripping breaks those that a wheel has had patched."""
    libraries = [*application.glob("_internal/libpython*"), *application.rglob("lib-dynload/*.so")]
    if libraries:
        subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member
