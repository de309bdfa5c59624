"""What the pointer does on a map, besides panning and zooming."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from .style import MapPalette


class MapTool:
    """Does nothing. A drag that ``begin_drag`` does not claim pans the map."""

    cursor = Qt.CursorShape.ArrowCursor

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None: ...

    def double_click(self, point: QPointF) -> None: ...

    def hover(self, point: QPointF) -> None: ...

    def begin_drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> bool:
        return False

    def drag(self, point: QPointF) -> None: ...

    def end_drag(self, point: QPointF) -> None: ...

    def cancel(self) -> bool:
        """Drop what is half done. Whether there was anything."""
        return False

    def key(self, key: int) -> bool:
        """Whether the key was used."""
        return False

    def paint(self, painter: QPainter, palette: MapPalette) -> None: ...
