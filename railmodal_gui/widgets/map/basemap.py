"""Coasts and borders, cut to the view and no finer than it can show."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from railmodal._resources import resource_path

from .projection import Points, Viewport
from .shapes import clip_polygon, clip_segments, draw_segments, overlapping, polygon
from .style import MapPalette

STEP = 0.004
"""The file counts in steps of this many world units."""
FINEST = 0.012
"""Level n of the file is true to FINEST × 2ⁿ world units."""
_COARSEST_LEVEL = 7
_TOLERANCE_PX = 1.1
_SMALLEST_ISLAND_PX = 3.0


class _Outlines:
    """One layer of the file at one level of detail."""

    def __init__(self, layer: str, level: int) -> None:
        points, levels, sizes = _read(layer)
        kept = levels >= level
        self.points = points[kept]
        self.ends = np.cumsum(kept)[np.cumsum(sizes) - 1]
        self.starts = np.concatenate([[0], self.ends[:-1]])
        self.low = np.minimum.reduceat(self.points, self.starts)
        self.high = np.maximum.reduceat(self.points, self.starts)

    def in_view(self, view: QRectF, smallest: float = 0) -> Iterator[Points]:
        large = np.maximum(*(self.high - self.low).T) >= smallest
        for index in np.flatnonzero(large & overlapping(self.low, self.high, view)):
            yield self.points[self.starts[index] : self.ends[index]]


def draw_base_map(painter: QPainter, rect: QRectF, viewport: Viewport, palette: MapPalette) -> None:
    level = int(min(max(math.log2(_TOLERANCE_PX / viewport.scale / FINEST), 0), _COARSEST_LEVEL))
    view = QRectF(
        QPointF(*viewport.to_world(rect.topLeft(), rect)),
        QPointF(*viewport.to_world(rect.bottomRight(), rect)),
    )
    painter.fillRect(rect, palette.sea)
    painter.setPen(Qt.PenStyle.NoPen)
    for layer, colour in (("land", palette.land), ("lakes", palette.sea)):
        painter.setBrush(colour)
        for ring in _outlines(layer, level).in_view(view, _SMALLEST_ISLAND_PX / viewport.scale):
            if len(clipped := clip_polygon(ring, view)) > 2:
                painter.drawPolygon(polygon(viewport.to_screen(clipped, rect)))
    painter.setPen(QPen(palette.border, 0.8))
    if borders := list(_outlines("borders", level).in_view(view)):
        points = viewport.to_screen(np.concatenate(borders), rect)
        owners = np.repeat(np.arange(len(borders)), list(map(len, borders)))
        steps = np.flatnonzero(owners[:-1] == owners[1:])
        lines, kept = clip_segments(points[steps], points[steps + 1], rect)
        draw_segments(painter, lines, owners[steps[kept]])


@cache
def _outlines(layer: str, level: int) -> _Outlines:
    return _Outlines(layer, level)


@cache
def _read(layer: str) -> tuple[Points, NDArray[np.uint8], NDArray[np.int32]]:
    with np.load(resource_path("basemap", "world.npz")) as file:
        points = np.cumsum(file[f"{layer}_steps"], axis=1).T * STEP
        return points, file[f"{layer}_levels"], file[f"{layer}_sizes"]
