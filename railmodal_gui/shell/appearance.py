"""The user's choice of light, dark or the system's look."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from ..theme import apply_theme

_KEY = "window/appearance"
_DARK = {"system": None, "light": False, "dark": True}


def appearance() -> str:
    stored = str(QSettings().value(_KEY))
    return stored if stored in _DARK else "system"


def choose_appearance(name: str) -> None:
    QSettings().setValue(_KEY, name)
    apply_appearance()


def apply_appearance() -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    apply_theme(app, _DARK[appearance()])
