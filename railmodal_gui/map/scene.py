"""A network as it lies on screen: where its items are, and which lie under the pointer."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ..document import Item
from .geometry import Geometry
from .projection import Points, Viewport
from .shapes import nearest_on_segments, polygon, within
from .style import MapPalette, Stroke
from .symbols import ROOM_FOR_DOTS, room_per_node, stroke_pen, translucent

_NODE_REACH = 10.0
_TRACK_REACH = 6.0
_JUNCTION_HANDICAP = 3.5


@dataclass(frozen=True)
class Scene:
    geometry: Geometry
    viewport: Viewport
    rect: QRectF

    def node_point(self, node_id: str) -> QPointF:
        return QPointF(*self._on_screen(self.geometry.points_of([node_id]))[0])

    def course(self, track_id: str) -> Points:
        index = self.geometry.track_index[track_id]
        return self._on_screen(self.geometry.course(index, 0.5 / self.viewport.scale))

    def to_world(self, point: QPointF) -> tuple[float, float]:
        return self.viewport.to_world(point, self.rect)

    def node_at(self, point: QPointF, *, hidden: bool = True) -> str | None:
        """``hidden`` counts the junctions that a crowded map leaves out. Yards reach further."""
        places = self._on_screen(self.geometry.places)
        junctions = self.geometry.kinds == "junction"
        gaps = np.hypot(*(places - (point.x(), point.y())).T) + junctions * _JUNCTION_HANDICAP
        if not hidden and room_per_node(places, self.rect) < ROOM_FOR_DOTS:
            gaps[junctions] = np.inf
        if not len(gaps) or gaps.min() > _NODE_REACH:
            return None
        return self.geometry.nodes[int(gaps.argmin())].id

    def track_at(self, point: QPointF) -> str | None:
        starts, ends, owners = self.geometry.segments(0.5 / self.viewport.scale)
        gaps, _ = nearest_on_segments(np.array(self.to_world(point)), starts, ends)
        if not len(gaps) or gaps.min() * self.viewport.scale > _TRACK_REACH:
            return None
        return self.geometry.tracks[int(owners[gaps.argmin()])].id

    def item_at(self, point: QPointF) -> Item | None:
        if (node := self.node_at(point, hidden=False)) is not None:
            return "nodes", (node,)
        track = self.track_at(point)
        return None if track is None else ("tracks", (track,))

    def items_in(self, box: QRectF) -> set[Item]:
        """The nodes in the box, and the tracks with both ends in it."""
        geometry = self.geometry
        inside = within(self._on_screen(geometry.places), box)
        tracks = np.flatnonzero(inside[geometry.ends].all(axis=1))
        return {("nodes", (geometry.nodes[index].id,)) for index in np.flatnonzero(inside)} | {
            ("tracks", (geometry.tracks[index].id,)) for index in tracks
        }

    def shows(self, points: Points) -> bool:
        return bool(within(self._on_screen(points), self.rect.adjusted(8, 8, -8, -8)).all())

    def highlight(
        self, painter: QPainter, items: Iterable[Item], palette: MapPalette, alpha: int
    ) -> None:
        colour: QColor = translucent(palette.selection, alpha)
        nodes, tracks = ids_among(items, "nodes"), ids_among(items, "tracks")
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(stroke_pen(Stroke(translucent(colour, alpha // 2), 8), palette))
        for track_id in tracks & self.geometry.track_index.keys():
            painter.drawPolyline(polygon(self.course(track_id)))
        painter.setPen(stroke_pen(Stroke(colour, 3), palette))
        places = self._on_screen(self.geometry.points_of(nodes))
        for x, y in places[within(places, self.rect)].tolist():
            painter.drawEllipse(QPointF(x, y), 9, 9)

    def _on_screen(self, points: Points) -> Points:
        return self.viewport.to_screen(points, self.rect)


def ids_among(items: Iterable[Item], table: str) -> set[str]:
    return {key[0] for name, key in items if name == table}
