"""Turns the mouse, wheel, touchpad and keys on a map into panning, zooming and tool calls."""

from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QInputDevice, QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent

from .tool import MapTool

ZOOM_STEP = 1.5
_LEAST_DRAG_PX = 5
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (80, 0),
    Qt.Key.Key_Right: (-80, 0),
    Qt.Key.Key_Up: (0, 80),
    Qt.Key.Key_Down: (0, -80),
}


class Steered(Protocol):
    """What gestures ask of a map."""

    tool: MapTool

    def pan(self, pixels: QPointF) -> None: ...
    def zoom(self, factor: float, about: QPointF | None = None) -> None: ...
    def fit(self) -> None: ...
    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None: ...
    def hover(self, point: QPointF) -> None: ...
    def update(self) -> None: ...
    def setCursor(self, cursor: Qt.CursorShape, /) -> None: ...


class Gestures:
    def __init__(self, view: Steered) -> None:
        self._view = view
        self._pressed: QPointF | None = None
        self._last = QPointF()
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._dragging = self._claimed = False

    def handle(self, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            return self._mouse(event)
        if isinstance(event, QWheelEvent):
            self._wheel(event)
            return True
        if isinstance(event, QKeyEvent) and kind == QEvent.Type.KeyPress:
            self._view.update()
            return self._view.tool.key(event.key()) or self._key(event.key())
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self._view.zoom(1 + event.value(), event.position())
            return True
        return False

    def _mouse(self, event: QMouseEvent) -> bool:
        kind, point, left = event.type(), event.position(), Qt.MouseButton.LeftButton
        if kind == QEvent.Type.MouseMove:
            self._move(event)
        elif event.button() not in (left, Qt.MouseButton.MiddleButton):
            return False
        elif kind == QEvent.Type.MouseButtonPress:
            self._pressed = self._last = point
            self._modifiers = event.modifiers()
            self._dragging = self._claimed = False
        elif kind == QEvent.Type.MouseButtonDblClick:
            self._pressed = None
            self._view.tool.double_click(point)
        elif self._pressed is not None:
            self._pressed = None
            self._view.setCursor(self._view.tool.cursor)
            if self._claimed:
                self._view.tool.end_drag(point)
            elif not self._dragging and event.button() == left:
                self._view.click(point, event.modifiers())
        self._view.update()
        return True

    def _move(self, event: QMouseEvent) -> None:
        view, point = self._view, event.position()
        if self._pressed is None or event.buttons() == Qt.MouseButton.NoButton:
            view.hover(point)
            return
        if not self._dragging:
            if (point - self._pressed).manhattanLength() < _LEAST_DRAG_PX:
                return
            left = event.buttons() == Qt.MouseButton.LeftButton
            self._dragging = True
            self._claimed = left and view.tool.begin_drag(self._pressed, self._modifiers)
        if self._claimed:
            view.tool.drag(point)
        else:
            view.setCursor(Qt.CursorShape.ClosedHandCursor)
            view.pan(point - self._last)
        self._last = point

    def _wheel(self, event: QWheelEvent) -> None:
        touchpad = event.device().type() == QInputDevice.DeviceType.TouchPad
        if touchpad and not event.pixelDelta().isNull() and not event.modifiers():
            self._view.pan(QPointF(event.pixelDelta()))
        else:
            self._view.zoom(1.25 ** (event.angleDelta().y() / 120), event.position())
        event.accept()

    def _key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            return self._view.tool.cancel()
        if key in _ARROWS:
            self._view.pan(QPointF(*_ARROWS[key]))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self._view.zoom(ZOOM_STEP)
        elif key == Qt.Key.Key_Minus:
            self._view.zoom(1 / ZOOM_STEP)
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_0):
            self._view.fit()
        else:
            return False
        return True
