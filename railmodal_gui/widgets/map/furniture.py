"""The legend and the scale bar."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from ...formatting import quantity
from .projection import Viewport, km_per_unit
from .style import LegendEntry, MapPalette, MapStyle, Stroke
from .symbols import RING_RADIUS, draw_nodes, draw_ring, map_font, stroke_pen, translucent

_MARGIN = 8.0
_ROW = 17.0
_SAMPLE = 24.0
_WIDEST_TEXT = 220.0
_LONGEST_BAR = 110.0
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip


def legend_box(style: MapStyle, font: QFont, rect: QRectF, corner: Qt.Corner) -> QRectF:
    if not style.legend:
        return QRectF()
    plain, bold = QFontMetricsF(map_font(font)), QFontMetricsF(map_font(font, bold=True))
    text = max(plain.horizontalAdvance(entry.text) for entry in style.legend)
    width = max(text + _SAMPLE + _MARGIN, bold.horizontalAdvance(style.legend_title))
    height = sum(map(_row_height, style.legend)) + (_ROW if style.legend_title else 0)
    size = QSizeF(min(width, _WIDEST_TEXT + _SAMPLE) + 2 * _MARGIN + 2, height + _MARGIN)
    box = QRectF(rect.topLeft() + QPointF(_MARGIN, _MARGIN), size)
    if corner == Qt.Corner.BottomRightCorner:
        box.moveBottomRight(rect.bottomRight() - QPointF(_MARGIN, _MARGIN))
    return box


def draw_legend(
    painter: QPainter, box: QRectF, style: MapStyle, palette: MapPalette, font: QFont
) -> None:
    def write(text: str, left: float, top: float, height: float, *, bold: bool = False) -> None:
        painter.setFont(map_font(font, bold=bold))
        painter.setPen(palette.ink)
        room = QRectF(left, top, box.right() - _MARGIN - left, height)
        metrics = QFontMetricsF(painter.font())
        shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room.width())
        painter.drawText(room, _LEFT, shown)

    painter.setPen(QPen(palette.border, 0.8))
    painter.setBrush(translucent(palette.land, 235))
    painter.drawRoundedRect(box, 4, 4)
    left, top = box.left() + _MARGIN, box.top() + _MARGIN / 2
    if style.legend_title:
        write(style.legend_title, left, top, _ROW, bold=True)
        top += _ROW
    for entry in style.legend:
        height = _row_height(entry)
        x, y = left + _SAMPLE / 2, top + height / 2
        if entry.kind:
            draw_nodes(painter, entry.kind, [(x, y)], palette)
        elif entry.ring is not None:
            draw_ring(painter, QPointF(x, y), entry.ring, palette)
        else:
            pen = stroke_pen(entry.stroke or Stroke(palette.faint_track, 1), palette)
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(pen)
            painter.drawLine(QLineF(left, y, left + _SAMPLE, y))
        write(entry.text, left + _SAMPLE + _MARGIN, top, height)
        top += height


def scale_bar_box(rect: QRectF) -> QRectF:
    return QRectF(rect.left() + _MARGIN + 2, rect.bottom() - 28, _LONGEST_BAR, 20)


def scale_bar_length(viewport: Viewport) -> tuple[float, float]:
    """A round number of km, and its pixels at the latitude of the map's middle."""
    km_per_pixel = km_per_unit(viewport.y) / viewport.scale
    most = _LONGEST_BAR * km_per_pixel
    power = 10.0 ** math.floor(math.log10(most))
    km = max((step * power for step in (2, 5) if step * power <= most), default=power)
    return km, km / km_per_pixel


def draw_scale_bar(
    painter: QPainter, rect: QRectF, viewport: Viewport, palette: MapPalette, font: QFont
) -> None:
    km, pixels = scale_bar_length(viewport)
    box = scale_bar_box(rect)
    left, right, y = box.left(), box.left() + pixels, box.bottom()
    painter.setPen(QPen(palette.muted_ink, 1.2))
    corners = [(left, y - 5), (left, y), (right, y), (right, y - 5)]
    painter.drawPolyline([QPointF(*corner) for corner in corners])
    painter.setFont(map_font(font, 10))
    text = quantity(km, "km") if km >= 1 else quantity(km * 1000, "m")
    painter.drawText(QPointF(left + 5, y - 4), text)


def _row_height(entry: LegendEntry) -> float:
    if entry.ring is not None:
        return 2 * RING_RADIUS + 6
    return max(_ROW, entry.stroke.width + 4 if entry.stroke else 0)
