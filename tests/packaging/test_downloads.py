import json
import plistlib
import re
import shutil
import struct
import subprocess
import sys
import tarfile
import zipfile

import pytest
from PySide6.QtGui import QImage

import icons
import linux
import macos
import product
import windows

needs_links = pytest.mark.skipif(sys.platform == "win32", reason="needs symbolic links")


@pytest.fixture
def application(tmp_path, monkeypatch):
    monkeypatch.setattr(product, "DIST", tmp_path)
    folder = tmp_path / "Études de fret" / "RailModal"
    (folder / "_internal").mkdir(parents=True)
    (folder / "_internal" / "library").write_text("code")
    (folder / "RailModal.exe").write_text("program")
    return folder


@pytest.fixture
def apple_tools(monkeypatch):
    """Records the commands; Apple's answer is the first item."""
    log = ["Accepted"]

    def run(*command):
        log.append(" ".join(map(str, command[:2])))
        return json.dumps({"status": log[0]})

    monkeypatch.setattr(macos, "_run", run)
    monkeypatch.delenv("RAILMODAL_SIGNING_IDENTITY", raising=False)
    monkeypatch.setenv("RAILMODAL_NOTARY_PROFILE", "profile")
    return log


@pytest.mark.parametrize(
    ("system", "machine", "target"),
    [
        ("win32", "AMD64", "windows"),
        ("darwin", "arm64", "macos-apple-silicon"),
        ("darwin", "x86_64", "macos-intel"),
        ("linux", "x86_64", "linux-x86_64"),
    ],
)
def test_downloads_are_named_for_their_system(system, machine, target):
    assert product.download(".x", system, machine).name == f"RailModal-{product.VERSION}-{target}.x"


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_installer_compiles_and_asks_for_no_administrator(application, tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "WORK", tmp_path)
    portable, installer = windows.package(application)
    assert installer.read_bytes().startswith(b"MZ")
    assert b'level="asInvoker"' in installer.read_bytes()
    with zipfile.ZipFile(portable) as archive:
        assert archive.read("RailModal/_internal/library") == b"code"


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_installing_and_uninstalling_wait_for_both_programs(application, tmp_path, monkeypatch):
    run, scripts = subprocess.run, []

    def expand(command, check):
        expanded = run([command[0], "-PPO", *command[1:]], capture_output=True, check=check)
        scripts.append(expanded.stdout.decode(errors="replace"))

    monkeypatch.setattr(subprocess, "run", expand)
    windows.compile_installer(application, tmp_path / "setup.exe", tmp_path)
    programs = ["RailModal.exe", product.program(application, "win32").name]
    assert re.findall(r"FileOpen \$0 .?\$INSTDIR.([\w.-]+)", scripts[0]) == 2 * programs


def test_uninstalling_removes_only_what_was_installed(application):
    assert set(windows.removal_script(application).splitlines()) == {
        r'Delete "$INSTDIR\RailModal.exe"',
        r'RMDir /r "$INSTDIR\_internal"',
    }


@needs_links
def test_the_disk_image_keeps_links_and_is_unsigned_by_default(application, tmp_path, apple_tools):
    (application / "link").symlink_to("_internal/library")
    macos.package(application, tmp_path)
    assert str((tmp_path / "volume/RailModal/link").readlink()) == "_internal/library"
    assert str((tmp_path / "volume/Applications").readlink()) == "/Applications"
    assert apple_tools[1:] == ["hdiutil create"]


@needs_links
def test_signing_and_notarisation(application, tmp_path, apple_tools, monkeypatch):
    monkeypatch.setenv("RAILMODAL_SIGNING_IDENTITY", "Developer ID Application")
    macos.package(application, tmp_path)
    assert apple_tools[2:] == ["codesign --timestamp", "xcrun notarytool", "xcrun stapler"]
    apple_tools[0] = "Invalid"
    with pytest.raises(SystemExit, match="Invalid"):
        macos.package(application, tmp_path)


@needs_links
def test_a_busy_volume_is_tried_again_but_not_for_ever(application, tmp_path, monkeypatch):
    failures = [1, 2]

    def run(*command):
        if failures:
            raise subprocess.CalledProcessError(failures.pop(), command)

    monkeypatch.delenv("RAILMODAL_SIGNING_IDENTITY", raising=False)
    monkeypatch.setattr(macos, "_run", run)
    monkeypatch.setattr(macos, "_PAUSES_S", (0, 0))
    assert [image.suffix for image in macos.package(application, tmp_path)] == [".dmg"]
    failures += [1, 2, 3]
    with pytest.raises(subprocess.CalledProcessError):
        macos.package(application, tmp_path)


def test_finder_is_told_that_projects_are_ours():
    plist = plistlib.loads(plistlib.dumps(macos.info_plist("railmodal.icns")))
    [document], [declared] = plist["CFBundleDocumentTypes"], plist["UTExportedTypeDeclarations"]
    assert document["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["railmodal"]


@needs_links
def test_the_linux_archive_keeps_links(application):
    (application / "link").symlink_to("_internal/library")
    with tarfile.open(linux.package(application)[0]) as archive:
        assert archive.getmember("RailModal/link").linkname == "_internal/library"


@pytest.mark.parametrize(("system", "width"), [("win32", 16), ("darwin", 32), ("linux", 256)])
def test_another_reader_can_draw_the_icon(qapp, tmp_path, system, width):
    path = icons.write_icon(tmp_path, system)
    image = QImage(str(path))
    assert image.width() == width
    assert image.pixelColor(width // 2, width // 2).alpha() == 255
    if system == "darwin":
        assert struct.unpack(">4sI", path.read_bytes()[:8]) == (b"icns", path.stat().st_size)
