"""The report's own typeface, so that it looks the same everywhere, even with no system fonts."""

import sys
from functools import cache

from PySide6.QtGui import QFont, QFontDatabase

from railmodal._resources import resource_path


def windowless_platform() -> list[str]:
    """Qt's arguments for drawing with no display, and with the system's fonts for other scripts.

    Off screen, Qt finds no fonts on Windows, whose own platform needs no display.
    """
    return [] if sys.platform == "win32" else ["-platform", "offscreen"]


@cache
def bundled_family() -> str:
    """Registers Source Sans 3; needs a QGuiApplication."""
    families = []
    for path in sorted(resource_path("fonts").glob("*.ttf")):
        handle = QFontDatabase.addApplicationFontFromData(path.read_bytes())
        families += QFontDatabase.applicationFontFamilies(handle)
    return families[0] if families else QFont().family()


def report_font(pixels: int, *, bold: bool = False) -> QFont:
    font = QFont(bundled_family())
    font.setPixelSize(pixels)
    font.setBold(bold)
    # Hinting rounds each letter's width to a pixel, which shows as uneven spacing on paper.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would be searched for and copied as one odd character.
    font.setFeature(QFont.Tag("liga"), 0)
    font.setFeature(QFont.Tag("tnum"), 1)
    return font
