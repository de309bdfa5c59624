"""The files opened or saved last."""

from pathlib import Path

from PySide6.QtCore import QSettings

_KEY = "recent/files"
_MOST = 8


def recent_paths() -> list[Path]:
    stored = QSettings().value(_KEY) or []
    # A list of one comes back from the file as a plain string.
    return [Path(str(name)) for name in (stored if isinstance(stored, list) else [stored])]


def remember(path: Path) -> None:
    _store([path, *(other for other in recent_paths() if other != path)])


def forget(path: Path) -> None:
    _store([other for other in recent_paths() if other != path])


def _store(paths: list[Path]) -> None:
    QSettings().setValue(_KEY, [str(path) for path in paths[:_MOST]])
