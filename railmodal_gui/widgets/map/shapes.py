"""Arrays of points: clipping and drawing them."""

from itertools import starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPolygonF
from shiboken6 import VoidPtr

from .projection import Points


def polygon(points: Points) -> QPolygonF:
    # Filled through its memory, as pyqtgraph does: a QPointF for each point would take far longer.
    shape = QPolygonF()
    shape.resize(len(points))
    if len(points):
        memory: Any = VoidPtr(shape.data(), 16 * len(points), True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(memory, np.float64).reshape(-1, 2)[:] = points
    return shape


def draw_segments(painter: QPainter, lines: Points, owners: NDArray[np.intp]) -> None:
    """Rows of x1, y1, x2, y2. Those of one owner that follow on are drawn as one line."""
    gaps = np.abs(lines[1:, :2] - lines[:-1, 2:]).sum(axis=1)
    breaks = np.flatnonzero((owners[1:] != owners[:-1]) | (gaps > 0.01)) + 1
    starts, ends = np.append(0, breaks), np.append(breaks, len(lines))
    if straight := lines[starts[ends - starts == 1]].tolist():
        painter.drawLines(list(starmap(QLineF, straight)))
    for start, end in np.column_stack([starts, ends])[ends - starts > 1].tolist():
        painter.drawPolyline(
            polygon(np.concatenate([lines[start : start + 1, :2], lines[start:end, 2:]]))
        )


def within(points: Points, rect: QRectF) -> NDArray[np.bool_]:
    x, y = points.T
    inside: NDArray[np.bool_] = (
        (x >= rect.left()) & (x <= rect.right()) & (y >= rect.top()) & (y <= rect.bottom())
    )
    return inside


def overlapping(low: Points, high: Points, rect: QRectF) -> NDArray[np.bool_]:
    """Which of the boxes from ``low`` to ``high`` reach into the rectangle."""
    return (
        (high[:, 0] >= rect.left())
        & (low[:, 0] <= rect.right())
        & (high[:, 1] >= rect.top())
        & (low[:, 1] <= rect.bottom())
    )


def clip_polygon(points: Points, rect: QRectF) -> Points:
    """Sutherland and Hodgman's method, one side of the rectangle at a time."""
    sides = ((0, rect.left(), 1), (0, rect.right(), -1), (1, rect.top(), 1), (1, rect.bottom(), -1))
    for axis, edge, sign in sides:
        depth = (points[:, axis] - edge) * sign
        inside = depth >= 0
        if inside.all():
            continue
        before = np.flatnonzero(inside != np.roll(inside, -1))
        after = (before + 1) % len(points)
        share = (depth[before] / (depth[before] - depth[after]))[:, None]
        crossings = points[before] + share * (points[after] - points[before])
        points = np.insert(points[inside], np.cumsum(inside)[before], crossings, axis=0)
    return points


def clip_segments(starts: Points, ends: Points, rect: QRectF) -> tuple[Points, NDArray[np.intp]]:
    """Liang and Barsky's method: rows of x1, y1, x2, y2, and the segments that they come from."""
    along = ends - starts
    step = np.where(along == 0, 1e-12, along)
    one = (np.array([rect.left(), rect.top()]) - starts) / step
    other = (np.array([rect.right(), rect.bottom()]) - starts) / step
    enter = np.maximum(np.maximum(*np.minimum(one, other).T), 0)[:, None]
    leave = np.minimum(np.minimum(*np.maximum(one, other).T), 1)[:, None]
    kept = np.flatnonzero(enter <= leave)
    return np.hstack([starts + enter * along, starts + leave * along])[kept], kept
