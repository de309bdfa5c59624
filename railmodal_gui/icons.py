"""The line icons of resources/icons, in any colour."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from railmodal._resources import resource_path

# Readable on both the light and the dark theme, so that icons need not follow a change.
_NEUTRAL = QColor("#748191")
_SIZES = (16, 20, 24, 32, 40, 48, 64)


def icon(name: str, colour: QColor = _NEUTRAL) -> QIcon:
    drawing = resource_path("icons", f"{name}.svg").read_bytes()
    drawn = QIcon()
    for mode, ink, opacity in (
        (QIcon.Mode.Normal, colour, 1),
        (QIcon.Mode.Disabled, _NEUTRAL, 0.4),
    ):
        renderer = QSvgRenderer(drawing.replace(b"currentColor", ink.name().encode()))
        for size in _SIZES:
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                renderer.render(painter)
            drawn.addPixmap(pixmap, mode)
    return drawn


def application_icon() -> QIcon:
    return QIcon(str(resource_path("icons", "railmodal.svg")))
