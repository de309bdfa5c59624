"""Fits a network into a rectangle, clear of the legend."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont

from .furniture import legend_box
from .projection import Points, Viewport, project
from .shapes import within
from .style import MapStyle

_EUROPE = project([-10, 30], [37, 58])
_AROUND_ONE_POINT = 1.5
_LEAST_SPAN = 0.01
_ROOM_FOR_A_NAME = 110
_CORNERS = (Qt.Corner.TopLeftCorner, Qt.Corner.BottomRightCorner)


@dataclass(frozen=True)
class Framing:
    viewport: Viewport
    legend_corner: Qt.Corner = Qt.Corner.TopLeftCorner


def frame(
    points: Points,
    rect: QRectF,
    style: MapStyle,
    font: QFont,
    least: float = 0,
    covered: QRectF | None = None,
) -> Framing:
    """The closest view of all the points that is at least ``least`` world units across.

    They keep clear of ``covered``, a box at the top edge.
    """
    points = points if len(points) else _EUROPE
    least = least or (_AROUND_ONE_POINT if (points == points[0]).all() else _LEAST_SPAN)
    side, top = min(48, rect.width() / 8), min(36, rect.height() / 8)
    free = rect.adjusted(side, top, -side, -top)
    if covered is not None:
        places = Viewport.around(points, rect, free, least).to_screen(points, rect)
        if within(places, covered.adjusted(-8, 0, 0, 8)).any():
            free.setTop(covered.bottom() + 8)
    whole = Viewport.around(points, rect, free, least)
    places = whole.to_screen(points, rect)
    boxes = {corner: legend_box(style, font, rect, corner) for corner in _CORNERS}
    for gap in (_ROOM_FOR_A_NAME, 12):
        for corner, box in boxes.items():
            if not style.legend or not within(places, box.adjusted(-gap, -12, gap, 12)).any():
                return Framing(whole, corner)
    choices = []
    for corner, legend in boxes.items():
        box = legend.adjusted(-12, -12, 12, 12)
        beside, clear = QRectF(free), QRectF(free)
        if corner == Qt.Corner.TopLeftCorner:
            beside.setLeft(box.right())
            clear.setTop(box.bottom())
        else:
            beside.setRight(box.left())
            clear.setBottom(box.top())
        for part in (beside, clear):
            if part.width() > free.width() / 3 and part.height() > free.height() / 3:
                choices.append(Framing(Viewport.around(points, rect, part, least), corner))
    return max(choices, key=lambda choice: choice.viewport.scale, default=Framing(whole))
