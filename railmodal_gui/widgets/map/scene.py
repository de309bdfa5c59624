"""A network as it lies on screen: where its items are, and which lie under the pointer."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from railmodal._polylines import nearest_on_steps

from ...document import Item
from .geometry import Geometry
from .projection import Points, Viewport
from .shapes import clip_segments, draw_segments, within
from .style import Link, MapPalette, Stroke
from .symbols import ROOM_FOR_DOTS, room_per_node, stroke_pen, translucent

_NODE_REACH = 10.0
_TRACK_REACH = 6.0
_RIM = 5.0
_MANY = 20
_JUNCTION_HANDICAP = 3.5


@dataclass(frozen=True)
class Scene:
    geometry: Geometry
    viewport: Viewport
    rect: QRectF
    zones: bool = False
    """Whether zones are among the items under the pointer."""

    def node_point(self, node_id: str) -> QPointF:
        x, y = self.geometry.place_of(node_id)
        offset = QPointF(x - self.viewport.x, y - self.viewport.y)
        return self.rect.center() + offset * self.viewport.scale

    def to_world(self, point: QPointF) -> tuple[float, float]:
        return self.viewport.to_world(point, self.rect)

    def node_at(self, point: QPointF, *, hidden: bool = True) -> str | None:
        """``hidden`` counts the junctions that a crowded map leaves out. Yards reach further."""
        places = self._on_screen(self.geometry.places)
        junctions = self.geometry.kinds == "junction"
        gaps = self._gaps(self.geometry.places, point) + junctions * _JUNCTION_HANDICAP
        if not hidden and room_per_node(places, self.rect) < ROOM_FOR_DOTS:
            gaps[junctions] = np.inf
        if not len(gaps) or gaps.min() > _NODE_REACH:
            return None
        return self.geometry.nodes[int(gaps.argmin())].id

    def zone_at(self, point: QPointF) -> str | None:
        gaps = self._gaps(self.geometry.zone_places, point)
        if not len(gaps) or gaps.min() > _NODE_REACH:
            return None
        return self.geometry.zones[int(gaps.argmin())].id

    def place_at(self, point: QPointF) -> Item | None:
        """The nearer of a drawn node and a zone; of two in one spot, the rim is the zone."""
        node, zone = self.node_at(point, hidden=False), self.zone_at(point) if self.zones else None
        if node is not None and zone is not None:
            to_node, to_zone = self._gaps(self.geometry.points_of([node, zone]), point)
            junction = self.geometry.kinds[self.geometry.node_index[node]] == "junction"
            if to_zone < to_node - 1 or (to_zone < to_node + 1 and to_node > _RIM) or junction:
                node = None
        if node is not None:
            return "nodes", (node,)
        return None if zone is None else ("zones", (zone,))

    def link_at(self, point: QPointF, links: Iterable[Link]) -> Link | None:
        index = self.geometry.index
        drawn = [link for link in links if link.start in index and link.end in index]
        spans = self.geometry.spans((link.start, link.end) for link in drawn)
        _, gaps = nearest_on_steps(np.array(self.to_world(point)), *spans)
        if not len(gaps) or gaps.min() * self.viewport.scale > _TRACK_REACH:
            return None
        return drawn[int(gaps.argmin())]

    def track_at(self, point: QPointF) -> str | None:
        starts, ends, owners = self.geometry.segments(0.5 / self.viewport.scale)
        _, gaps = nearest_on_steps(np.array(self.to_world(point)), starts, ends)
        if not len(gaps) or gaps.min() * self.viewport.scale > _TRACK_REACH:
            return None
        return self.geometry.tracks[int(owners[gaps.argmin()])].id

    def item_at(self, point: QPointF) -> Item | None:
        if place := self.place_at(point):
            return place
        track = self.track_at(point)
        return None if track is None else ("tracks", (track,))

    def items_in(self, box: QRectF) -> set[Item]:
        """The nodes and zones in the box, and the tracks with both ends in it."""
        geometry = self.geometry
        inside = within(self._on_screen(geometry.places), box)
        tracks = np.flatnonzero(inside[geometry.ends].all(axis=1))
        zones = np.flatnonzero(within(self._on_screen(geometry.zone_places), box) & self.zones)
        return {
            *(("nodes", (geometry.nodes[index].id,)) for index in np.flatnonzero(inside)),
            *(("tracks", (geometry.tracks[index].id,)) for index in tracks),
            *(("zones", (geometry.zones[index].id,)) for index in zones),
        }

    def shows(self, points: Points) -> bool:
        return bool(within(self._on_screen(points), self.rect.adjusted(8, 8, -8, -8)).all())

    def highlight(
        self, painter: QPainter, items: Collection[Item], palette: MapPalette, alpha: int
    ) -> None:
        colour: QColor = translucent(palette.selection, alpha)
        nodes, tracks = ids_among(items, "nodes", "zones"), ids_among(items, "tracks")
        legs = [(key[0], key[1]) for table, key in items if table == "access"]
        if not (nodes or tracks or legs):
            return
        radius = 9 if len(nodes) <= _MANY else 4.5
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(stroke_pen(Stroke(translucent(colour, alpha // 2), radius - 1), palette))
        geometry, chosen = self.geometry, np.zeros(len(self.geometry.tracks), bool)
        chosen[[geometry.track_index[track] for track in tracks & geometry.track_index.keys()]] = 1
        starts, ends, owners = geometry.segments(0.5 / self.viewport.scale)
        wanted = chosen[owners]
        starts, ends, owners = starts[wanted], ends[wanted], owners[wanted]
        lines, kept = clip_segments(self._on_screen(starts), self._on_screen(ends), self.rect)
        draw_segments(painter, lines, owners[kept])
        starts, ends = map(self._on_screen, geometry.spans(legs))
        draw_segments(painter, *clip_segments(starts, ends, self.rect))
        painter.setPen(stroke_pen(Stroke(colour, radius / 3), palette))
        places = self._on_screen(geometry.points_of(nodes))
        for x, y in places[within(places, self.rect)].tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)

    def _gaps(self, points: Points, point: QPointF) -> Points:
        gaps: Points = np.hypot(*(self._on_screen(points) - (point.x(), point.y())).T)
        return gaps

    def _on_screen(self, points: Points) -> Points:
        return self.viewport.to_screen(points, self.rect)


def ids_among(items: Iterable[Item], *tables: str) -> set[str]:
    return {key[0] for name, key in items if name in tables}
