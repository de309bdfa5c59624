"""The macOS download: the .app in a disk image, signed and notarised when that is set up."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from product import MIME_TYPE, NAME, SUFFIX, VERSION, WORK, download

IDENTIFIER = "org.railmodal.RailModal"
_DOCUMENT_TYPE = "org.railmodal.project"
_PAUSES_S = (5, 15, 30, 60)


def signing_identity() -> str | None:
    return os.environ.get("RAILMODAL_SIGNING_IDENTITY") or None


def info_plist(icon: str) -> dict[str, object]:
    return {
        "CFBundleVersion": VERSION,
        "LSApplicationCategoryType": "public.app-category.business",
        "LSMinimumSystemVersion": "15.0",  # what CBC is built for
        "NSHighResolutionCapable": True,
        "NSPrincipalClass": "NSApplication",
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": f"{NAME} project",
                "CFBundleTypeIconFile": icon,
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_DOCUMENT_TYPE],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _DOCUMENT_TYPE,
                "UTTypeDescription": f"{NAME} project",
                "UTTypeConformsTo": ["public.data", "public.content"],
                "UTTypeTagSpecification": {
                    "public.filename-extension": [SUFFIX],
                    "public.mime-type": MIME_TYPE,
                },
            }
        ],
    }


def package(application: Path, work: Path = WORK) -> list[Path]:
    """PyInstaller has signed the application already: with the identity, or else ad hoc."""
    image, volume = download(".dmg", "darwin"), work / "volume"
    shutil.rmtree(volume, ignore_errors=True)
    # Following the bundle's links would double its size and break its signature.
    shutil.copytree(application, volume / application.name, symlinks=True)
    (volume / "Applications").symlink_to("/Applications")
    _create_image(volume, image)
    if identity := signing_identity():
        _run("codesign", "--timestamp", "--sign", identity, image)
        if profile := os.environ.get("RAILMODAL_NOTARY_PROFILE"):
            _notarise(image, profile)
    return [image]


def _create_image(volume: Path, image: Path) -> None:
    """hdiutil now and then finds the new volume busy, as on GitHub's runners."""
    command = ("hdiutil", "create", "-ov", "-format", "ULMO", "-volname", NAME, "-srcfolder")
    for pause in _PAUSES_S:
        with suppress(subprocess.CalledProcessError):
            _run(*command, volume, image)
            return
        time.sleep(pause)
    _run(*command, volume, image)


def _notarise(image: Path, profile: str) -> None:
    options = ("--keychain-profile", profile, "--wait", "--output-format", "json")
    answer = json.loads(_run("xcrun", "notarytool", "submit", image, *options))
    if answer.get("status") != "Accepted":
        sys.exit(f"Apple did not accept the disk image: {answer}")
    _run("xcrun", "stapler", "staple", image)


def _run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
