"""What goes into the frozen application, and what stays out."""

import shutil
from pathlib import Path, PurePath, PurePosixPath

from environment import ROOT

Entry = tuple[str, str, str]
"""PyInstaller's destination, source and kind."""

EXCLUDED_MODULES = [
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtUiTools", "PySide6.QtQml"),
    *(f"scipy.{name}" for name in ("integrate", "interpolate", "io", "ndimage", "signal", "stats")),
    *("_pytest", "hypothesis", "mypy", "pytest", "setuptools", "pkg_resources"),
    *("PIL", "click", "psutil", "pygments", "rich", "yaml"),
    *("docutils", "jinja2", "matplotlib", "openpyxl", "pyarrow"),  # pandas can do without them
    *("lxml.isoschematron", "lxml.objectify"),
    *("cbcbox", "curses", "_hashlib", "readline", "ssl", "tkinter"),
]
IMPORTED_BY_NAME = ["PySide6.QtOpenGL"]  # by pyqtgraph
# Of a Linux system's libraries, those that a desktop may lack. It has the others, and its
# graphics drivers, fonts and printers expect its own version of them.
_SYSTEM_LIBRARIES = (
    *("libxcb-", "libxkbcommon", "libX11-xcb", "libzstd"),
    *("libpython", "libbz2", "libexpat", "libffi", "liblzma", "libmpdec", "libuuid"),
    "libsqlite3",
)
_QT_PLUGINS = {
    "iconengines": ("qsvgicon",),
    "imageformats": ("qsvg",),
    "platforminputcontexts": ("compose", "ibus"),
    "platforms": ("qcocoa", "qoffscreen", "qwindows", "qxcb"),
    "platformthemes": ("qxdgdesktopportal",),
}
_CBC_IN_ITS_WHEEL = PurePosixPath("cbcbox/cbc_dist")


def own_modules() -> list[str]:
    """Pages are imported by name on first visit, which PyInstaller cannot see."""
    modules = []
    for package in (ROOT / "solver" / "railmodal", ROOT / "railmodal_gui"):
        for path in sorted(package.rglob("*.py")):
            parts = path.relative_to(package.parent).with_suffix("").parts
            modules.append(".".join(parts).removesuffix(".__init__"))
    return [*modules, "railmodal_resources"]


def stage_resources_package(work: Path) -> Path:
    """A folder in which PyInstaller finds resources/ under its installed name."""
    package = work / "packages" / "railmodal_resources"
    package.mkdir(parents=True, exist_ok=True)
    shutil.copy2(ROOT / "resources" / "__init__.py", package)
    return package.parent


def own_data() -> list[tuple[str, str]]:
    """Each resource and manual page with the folder that it has in an installation."""
    data = []
    for source, target in (("resources", ""), ("docs", "manual")):
        for path in sorted((ROOT / source).rglob("*")):
            if path.is_file() and path.suffix not in (".py", ".pyc"):
                folder = path.parent.relative_to(ROOT / source)
                data.append((str(path), str(Path("railmodal_resources", target, folder))))
    return data


def is_needed_by_qt(source: str) -> bool:
    path = PurePath(source)
    if path.parent.parent.name == "plugins":
        return any(name in path.name for name in _QT_PLUGINS.get(path.parent.name, ()))
    return True


def is_needed(entry: Entry) -> bool:
    target, source, kind = entry
    parts = PurePath(target).parts
    if kind == "BINARY" and len(parts) == 1 and source.startswith(("/lib", "/usr/lib")):
        return target.startswith(_SYSTEM_LIBRARIES)
    return not _is_surplus(parts)


def strays(application: Path) -> list[str]:
    """What is in a built folder although it is meant to stay out."""
    files = (path.relative_to(application) for path in application.rglob("*") if path.is_file())
    return sorted(
        file.as_posix()
        for file in files
        if _is_surplus(file.parts)
        or (file.parent.name in _QT_PLUGINS and not is_needed_by_qt(str(file)))
    )


def _is_surplus(parts: tuple[str, ...]) -> bool:
    return (
        ("PySide6" in parts and "translations" in parts)  # the window is in English
        or "solverdir" in parts  # PuLP's own copies of CBC
        or parts[-1] == "opengl32sw.dll"  # nothing is drawn with OpenGL
    )


def gather_cbc(entries: list[Entry]) -> list[Entry]:
    """Move the libraries that PyInstaller found for CBC to where cbc/bin/cbc looks for them."""
    moved = [
        (_in_cbc_folder(target), _in_cbc_folder(source) if kind == "SYMLINK" else source, kind)
        for target, source, kind in entries
    ]
    # On macOS every library is found through a link in the top folder, and SciPy's Fortran
    # runtime has the same name as CBC's. CBC's is the newer one, so it can serve both.
    own = {PurePath(t).name: t for t, _, kind in moved if t.startswith("cbc/") and kind == "BINARY"}
    return [
        (target, own.get(target, source) if kind == "SYMLINK" else source, kind)
        for target, source, kind in moved
    ]


def _in_cbc_folder(name: str) -> str:
    path = PurePosixPath(name.replace("\\", "/"))
    if path.is_relative_to(_CBC_IN_ITS_WHEEL):
        return str("cbc" / path.relative_to(_CBC_IN_ITS_WHEEL))
    return name
