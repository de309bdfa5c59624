"""The Windows downloads: a per-user installer and a portable zip."""

import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

from icons import write_icon
from product import NAME, PACKAGING, SUFFIX, VERSION, WORK, download, megabytes


def package(application: Path) -> list[Path]:
    archive = download("-portable", "win32")
    zipped = shutil.make_archive(str(archive), "zip", application.parent, application.name)
    return [Path(zipped), compile_installer(application, download("-setup.exe", "win32"), WORK)]


def compile_installer(application: Path, installer: Path, work: Path) -> Path:
    compiler = shutil.which("makensis") or shutil.which(r"C:\Program Files (x86)\NSIS\makensis.exe")
    if compiler is None:
        sys.exit("The installer needs NSIS. Install it, then build again.")
    icon = write_icon(work, "win32")
    removals = work / "removals.nsh"
    removals.write_text(removal_script(application), "utf-8-sig")
    values = {
        "NAME": NAME,
        "VERSION": VERSION,
        "SUFFIX": SUFFIX,
        "FILES": application / "*",
        "KILOBYTES": round(1000 * megabytes(application)),
        "ICON": icon,
        "REMOVALS": removals,
        "INSTALLER": installer,
    }
    definitions = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([compiler, "-V2", "-WX", *definitions, PACKAGING / "installer.nsi"], check=True)
    return installer


def removal_script(application: Path) -> str:
    """Names what was installed, so that uninstalling spares projects saved in the same folder."""
    lines = []
    for path in sorted(application.iterdir()):
        command = "RMDir /r" if path.is_dir() else "Delete"
        lines.append(f'{command} "{PureWindowsPath("$INSTDIR", path.name)}"\n')
    return "".join(lines)


def version_resource(folder: Path = WORK) -> str:
    """The file from which PyInstaller fills in the Details tab of the program's properties."""
    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "FileDescription": NAME,
        "FileVersion": VERSION,
        "ProductName": NAME,
        "ProductVersion": VERSION,
    }
    strings = ", ".join(f"StringStruct({key!r}, {text!r})" for key, text in texts.items())
    path = folder / "version.txt"
    path.write_text(
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{strings}])]),"
        "VarFileInfo([VarStruct('Translation', [0x0409, 1200])])])",
        "utf-8",
    )
    return str(path)
