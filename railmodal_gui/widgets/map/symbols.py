"""The marks that the map and its legend share."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from .projection import Points
from .shapes import within
from .style import LORRY, MapPalette, Stroke

RADIUS = {"terminal": 5.0, "yard": 4.0, "junction": 2.2, "zone": 6.5}
RING_RADIUS = 9.0
# The room per node from which junctions get a dot, their name, and their id for want of a name.
ROOM_FOR_DOTS, ROOM_FOR_NAMES, ROOM_FOR_IDS = 900, 2_500, 12_000


def room_per_node(places: Points, rect: QRectF) -> float:
    """Square pixels of map for each of these nodes that is in view."""
    return rect.width() * rect.height() / max(int(within(places, rect).sum()), 1)


def map_font(base: QFont, pixels: int = 11, *, bold: bool = False) -> QFont:
    """Unhinted and sized in pixels, so that it measures the same on every device."""
    font = QFont(base)
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    font.setItalic(False)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def stroke_pen(stroke: Stroke, palette: MapPalette) -> QPen:
    colour = palette.track if stroke.colour is None else stroke.colour
    if colour not in (palette.track, palette.faint_track):
        colour = palette.visible(colour)
    pen = QPen(colour, stroke.width)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    # Round ends cost twice the time, and show only on wide strokes.
    rounded = stroke.width > 2.5 and not stroke.dashed
    pen.setCapStyle(Qt.PenCapStyle.RoundCap if rounded else Qt.PenCapStyle.FlatCap)
    if stroke.dashed:
        pen.setDashPattern([2.5, 1.5])
    return pen


def translucent(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def draw_nodes(
    painter: QPainter,
    kind: str,
    places: Iterable[Sequence[float]],
    palette: MapPalette,
    size: float = 1.0,
) -> None:
    """A terminal is a full square, a yard an open circle, a junction a dot and a zone a diamond."""
    radius = RADIUS.get(kind, RADIUS["junction"]) * size
    if kind == "zone":
        painter.setPen(QPen(palette.visible(LORRY), 1.4))
        painter.setBrush(LORRY.lighter(215))
        for x, y in places:
            corners = ((x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius))
            painter.drawPolygon([QPointF(*corner) for corner in corners])
        return
    if kind == "terminal":
        painter.setPen(QPen(palette.land, 1))
        painter.setBrush(palette.ink)
    elif kind == "yard":
        painter.setPen(QPen(palette.ink, 1.6 * size))
        painter.setBrush(palette.land)
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(palette.muted_ink)
    draw = painter.drawRect if kind == "terminal" else painter.drawEllipse
    for x, y in places:
        draw(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))


def draw_ring(painter: QPainter, centre: QPointF, colour: QColor, palette: MapPalette) -> None:
    painter.setPen(QPen(palette.visible(colour), 2.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawEllipse(centre, RING_RADIUS, RING_RADIUS)
