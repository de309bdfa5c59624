"""The drawn map, kept as a pixmap so that pointing and dragging need not draw it again."""

import time

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from railmodal import Scenario

from .basemap import draw_base_map
from .framing import Framing
from .geometry import geometry_of
from .projection import Viewport
from .renderer import draw_map
from .style import MapPalette, MapStyle

_FRAME_SECONDS = 0.025
_PATIENCE = 5
_latest_ground: list[tuple[object, QImage]] = []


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
        on_earth = geometry_of(scenario).on_earth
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
                ground=_ground(widget, framing.viewport, self._palette) if on_earth else None,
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


def _ground(widget: QWidget, viewport: Viewport, palette: MapPalette) -> QImage:
    """Land and sea take half the time of a picture, and stay while only the traffic changes."""
    ratio = widget.devicePixelRatioF()
    key = (widget.size(), ratio, viewport, palette)
    if not _latest_ground or _latest_ground[0][0] != key:
        image = QImage(widget.size() * ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_base_map(painter, QRectF(widget.rect()), viewport, palette)
        _latest_ground[:] = [(key, image)]
    return _latest_ground[0][1]
