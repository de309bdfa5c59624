"""The drawn map, kept as a pixmap so that pointing and dragging need not draw it again."""

import time

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from railmodal import Scenario

from .framing import Framing
from .projection import Viewport
from .renderer import draw_map
from .style import MapPalette, MapStyle

_FRAME_SECONDS = 0.025
_PATIENCE = 5


class Picture:
    def __init__(
        self,
        widget: QWidget,
        scenario: Scenario,
        style: MapStyle,
        framing: Framing,
        covered: QRectF,
    ) -> None:
        started, ratio = time.perf_counter(), widget.devicePixelRatioF()
        self.viewport, self._rect = framing.viewport, QRectF(widget.rect())
        self._palette = MapPalette.for_screen(widget.palette())
        self._pixmap = QPixmap(widget.size() * ratio)
        self._pixmap.setDevicePixelRatio(ratio)
        self._pixmap.fill(self._palette.land)
        with QPainter(self._pixmap) as painter:
            painter.setFont(widget.font())
            draw_map(
                painter,
                self._rect,
                scenario,
                style,
                self._palette,
                framing=framing,
                covered=covered,
            )
        self._finished = time.perf_counter()
        self._seconds = self._finished - started

    def is_worth_redrawing(self) -> bool:
        """During a gesture: at every frame if that is quick, and else now and then."""
        age = time.perf_counter() - self._finished
        return self._seconds < _FRAME_SECONDS or age > _PATIENCE * self._seconds

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        """For another viewport than its own, it is shifted and stretched to stand in."""
        if viewport == self.viewport:
            painter.drawPixmap(0, 0, self._pixmap)
            return
        target = QRectF(QPointF(), self._rect.size() * (viewport.scale / self.viewport.scale))
        shift = QPointF(self.viewport.x - viewport.x, self.viewport.y - viewport.y)
        target.moveCenter(self._rect.center() + shift * viewport.scale)
        painter.fillRect(self._rect, self._palette.land)
        painter.drawPixmap(target, self._pixmap, QRectF(self._pixmap.rect()))
