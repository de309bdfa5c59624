"""Draws a scenario's network on any painter: a widget, an image, SVG or PDF."""

from collections import defaultdict
from functools import lru_cache
from itertools import groupby, pairwise, starmap

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen

from railmodal import Scenario

from .basemap import draw_base_map
from .framing import Framing, frame
from .furniture import draw_legend, draw_scale_bar, legend_box, scale_bar_box
from .geometry import geometry_of
from .labels import LabelRoom
from .projection import Points
from .railways import draw_railways
from .shapes import clip_segments, draw_segments, within
from .style import LORRY, MapPalette, MapStyle, Stroke
from .symbols import (
    RADIUS,
    RING_RADIUS,
    ROOM_FOR_DOTS,
    ROOM_FOR_IDS,
    ROOM_FOR_NAMES,
    draw_nodes,
    draw_ring,
    map_font,
    room_per_node,
    stroke_pen,
    translucent,
)

_SMALLEST_BEND_PX = 0.6
_MOST_NAMES_TRIED = 160
_LONGEST_NAME_PX = 150
_LABEL_GAP = 18
_ROOM_FOR_A_ZONE = 14_000
"""Square pixels of map for each zone that is named."""


def draw_map(
    painter: QPainter,
    rect: QRectF,
    scenario: Scenario,
    style: MapStyle,
    palette: MapPalette,
    *,
    framing: Framing | None = None,
    unit: float = 1.0,
    covered: QRectF | None = None,
    ground: QImage | None = None,
) -> dict[str, QRectF]:
    """Shows the whole network unless a framing is given, in the painter's font family.

    Sizes are meant for 96 pixels an inch; ``unit`` is the painter's units to one such pixel.
    No name is put in ``covered``, a part that something else will hide.
    ``ground`` is the base map for this framing, if it has been drawn already.
    Returns the boxes of the names that found room, by node or zone, in those pixels.
    """
    painter.save()
    painter.scale(unit, unit)
    rect = QRectF(rect.topLeft() / unit, rect.size() / unit)
    painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    framing = framing or frame(geometry_of(scenario).all_points(), rect, style, painter.font())
    try:
        return _Drawing(painter, rect, scenario, style, palette, framing).draw(covered, ground)
    finally:
        painter.restore()


class _Drawing:
    def __init__(
        self,
        painter: QPainter,
        rect: QRectF,
        scenario: Scenario,
        style: MapStyle,
        palette: MapPalette,
        framing: Framing,
    ) -> None:
        self.painter, self.rect, self.style, self.palette = painter, rect, style, palette
        self.scenario, self.geometry = scenario, geometry_of(scenario)
        self.viewport, self.font = framing.viewport, QFont(painter.font())
        self.legend = legend_box(style, self.font, rect, framing.legend_corner)
        self.places = self.viewport.to_screen(self.geometry.places, rect)
        self.in_view = within(self.places, rect)
        self.yards = np.isin(self.geometry.kinds, ("terminal", "yard"))
        self.room_per_node = room_per_node(self.places, rect)
        room_per_yard = room_per_node(self.places[self.yards], rect)
        self.symbol_size = float(np.clip(np.sqrt(room_per_yard) / 85, 0.55, 1))
        self.room = LabelRoom(rect)

    def draw(self, covered: QRectF | None, ground: QImage | None) -> dict[str, QRectF]:
        if self.geometry.on_earth:
            if ground is None:
                draw_base_map(self.painter, self.rect, self.viewport, self.palette)
            else:
                self.painter.drawImage(self.rect.topLeft(), ground)
            if self.style.railways:
                draw_railways(self.painter, self.rect, self.viewport, self.palette, self.font)
        else:
            self.painter.fillRect(self.rect, self.palette.land)
        self._links()
        self._tracks()
        self._zones()
        self._nodes()
        self._labels(self._badges())
        if covered is not None:
            self.room.block(covered)
        if self.geometry.on_earth:
            self.room.block(scale_bar_box(self.rect))
            draw_scale_bar(self.painter, self.rect, self.viewport, self.palette, self.font)
        if self.style.legend:
            self.room.block(self.legend)
            draw_legend(self.painter, self.legend, self.style, self.palette, self.font)
        return self._zone_names() | self._names()

    def _links(self) -> None:
        for _, run in groupby(self.style.links, lambda link: id(link.stroke)):
            links = list(run)
            starts, ends = self.geometry.spans((link.start, link.end) for link in links)
            lines, kept = clip_segments(self._on_screen(starts), self._on_screen(ends), self.rect)
            self.painter.setPen(stroke_pen(links[0].stroke, self.palette))
            draw_segments(self.painter, lines, kept)

    def _zones(self) -> None:
        places = self._on_screen(self.geometry.zone_places)
        if self.style.zones and len(places := places[within(places, self.rect)]):
            size = max(self.symbol_size, 0.8)
            draw_nodes(self.painter, "zone", places.tolist(), self.palette, size)
            self.room.block_symbols(places, RADIUS["zone"] * size - 1)

    def _tracks(self) -> None:
        starts, ends, owners = self.geometry.segments(_SMALLEST_BEND_PX / self.viewport.scale)
        lines, kept = clip_segments(self._on_screen(starts), self._on_screen(ends), self.rect)
        self.room.avoid_lines(lines)
        owners = owners[kept]
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        for stroke, tracks in self._strokes():
            drawn = np.zeros(len(self.geometry.tracks), bool)
            drawn[tracks] = True
            self.painter.setPen(stroke_pen(stroke, self.palette))
            draw_segments(self.painter, lines[drawn[owners]], owners[drawn[owners]])

    def _strokes(self) -> list[tuple[Stroke, list[int]]]:
        """Each stroke with the indexes of its tracks, in the order of drawing."""
        style, index_of = self.style, self.geometry.track_index
        faint = bool(style.tracks or style.ways)
        plain = Stroke(self.palette.faint_track, 1) if faint else Stroke(width=1.6)
        strokes = [style.tracks.get(track_id, plain) for track_id in index_of]
        tracks = defaultdict(list)
        for index, stroke in enumerate(strokes):
            tracks[id(stroke)].append(index)
        groups = [(strokes[indexes[0]], indexes) for indexes in tracks.values()]
        groups.sort(key=lambda group: (group[0] is not plain, group[0].width))
        for way in style.ways:
            found = starmap(self.scenario.track_between, pairwise(way.nodes))
            groups.append((way.stroke, [index_of[t.id] for t in found if t and t.id in index_of]))
        return groups

    def _nodes(self) -> None:
        if self.style.junctions and self.room_per_node >= ROOM_FOR_DOTS:
            dots = self.places[self.in_view & ~self.yards].tolist()
            size = 1 if self.room_per_node >= ROOM_FOR_NAMES else 0.75
            draw_nodes(self.painter, "junction", dots, self.palette, size)
        for kind in ("yard", "terminal"):
            places = self.places[self.in_view & (self.geometry.kinds == kind)]
            draw_nodes(self.painter, kind, places.tolist(), self.palette, self.symbol_size)
            self.room.block_symbols(places, RADIUS[kind] * self.symbol_size - 1)
        for node_id, colour in self.style.rings.items():
            for x, y in self._on_screen(self.geometry.points_of([node_id])).tolist():
                if self.rect.contains(x, y):
                    draw_ring(self.painter, QPointF(x, y), colour, self.palette)

    def _badges(self) -> list[QRectF]:
        font = map_font(self.font, 10, bold=True)
        self.painter.setFont(font)
        taken, texts = list[QRectF](), list[str]()
        for track_id, text in self.style.track_badges.items():
            if track_id not in self.geometry.track_index:
                continue
            box = self._box_on(track_id, text, font)
            # One that says the same as its neighbour would, if moved, mark the wrong track.
            if any(
                box.intersects(other)
                for other, said in zip(taken, texts, strict=True)
                if said == text
            ):
                continue
            while any(map(box.intersects, taken)):
                box.translate(4, 0)
            if self.rect.contains(box):
                taken.append(box)
                texts.append(text)
                self.room.block(box)
                fill = self.style.badge_colour
                self.painter.setPen(QPen(self.palette.ink if fill is None else QColor("white"), 1))
                self.painter.setBrush(self.palette.land if fill is None else fill)
                self.painter.drawRoundedRect(box, 8, 8)
                self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        return taken

    def _labels(self, badges: list[QRectF]) -> None:
        font, taken = map_font(self.font, 10, bold=True), list[QRectF]()
        self.painter.setFont(font)
        for track_id, text in self.style.track_labels.items():
            if track_id not in self.geometry.track_index:
                continue
            box = self._box_on(track_id, text, font)
            if track_id in self.style.track_badges:
                box.translate(0, box.height() + 2)
            around = box.adjusted(-_LABEL_GAP, -_LABEL_GAP, _LABEL_GAP, _LABEL_GAP)
            crowded = any(map(around.intersects, taken)) or any(map(box.intersects, badges))
            hides_a_yard = within(self.places[self.yards], box.adjusted(-4, -4, 4, 4)).any()
            if self.rect.contains(box) and not crowded and not hides_a_yard:
                taken.append(box)
                self.room.block(box)
                self.painter.setPen(QPen(self.palette.border, 0.8))
                self.painter.setBrush(self.palette.land)
                self.painter.drawRoundedRect(box, 3, 3)
                self.painter.setPen(self.palette.ink)
                self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _box_on(self, track_id: str, text: str, font: QFont) -> QRectF:
        box = QRectF(0, 0, max(QFontMetricsF(font).horizontalAdvance(text) + 8, 16), 16)
        box.moveCenter(QPointF(*self._on_screen(self.geometry.middle(track_id))[0]))
        return box

    def _zone_names(self) -> dict[str, QRectF]:
        """They go first: a planner knows the regions better than the terminals."""
        places, zones = self._on_screen(self.geometry.zone_places), self.geometry.zones
        shown = np.flatnonzero(within(places, self.rect)).tolist() if self.style.zones else []
        shown.sort(key=lambda index: -self.style.importance.get(zones[index].id, 0))
        shown = shown[: int(self.rect.width() * self.rect.height() / _ROOM_FOR_A_ZONE)]
        if not shown:
            return {}
        font, boxes = map_font(self.font), {}
        font.setItalic(True)
        texts = [_measured(font, zones[index].name or zones[index].id) for index in shown]
        sizes = np.array([(width + 4, 13) for _, width, _ in texts])
        gaps, minor = [RADIUS["zone"]] * len(shown), [False] * len(shown)
        on_paper = self.palette.land.lightness() >= 128
        self.painter.setFont(font)
        for place, box in self.room.place(places[shown], sizes, gaps, minor, 1):
            text, _, rise = texts[place]
            self.painter.fillRect(box, translucent(self.palette.land, 170))
            self.painter.setPen(LORRY.darker(130) if on_paper else LORRY.lighter(175))
            self.painter.drawText(QPointF(box.left() + 2, box.center().y() + rise), text)
            boxes[zones[shown[place]].id] = box
        for box in boxes.values():
            self.room.block(box)
        return boxes

    def _names(self) -> dict[str, QRectF]:
        chosen = self._worth_naming()
        if not chosen:
            return {}
        nodes = [self.geometry.nodes[index] for index in chosen]
        fonts = {
            "terminal": map_font(self.font, bold=True),
            "yard": map_font(self.font),
            "": map_font(self.font, 10),
        }
        texts = [
            _measured(
                fonts.get(n.kind, fonts[""]), n.name or n.id, self.style.node_labels.get(n.id)
            )
            for n in nodes
        ]
        gaps = [
            RING_RADIUS if n.id in self.style.rings else RADIUS.get(n.kind, 2) * self.symbol_size
            for n in nodes
        ]
        sizes = np.array([(width + 4, 13) for _, width, _ in texts])
        spacing = 0 if self.room_per_node >= ROOM_FOR_NAMES else 2
        backing, boxes = translucent(self.palette.land, 170), {}
        minor = [n.kind not in fonts and n.id not in self.style.rings for n in nodes]
        for index, box in self.room.place(self.places[chosen], sizes, gaps, minor, spacing):
            node, (text, _, rise) = nodes[index], texts[index]
            self.painter.fillRect(box, backing)
            self.painter.setFont(fonts.get(node.kind, fonts[""]))
            self.painter.setPen(self.palette.ink if node.kind in fonts else self.palette.muted_ink)
            self.painter.drawText(QPointF(box.left() + 2, box.center().y() + rise), text)
            boxes[node.id] = box
        return boxes

    def _worth_naming(self) -> list[int]:
        style, nodes = self.style, self.geometry.nodes
        names = style.junctions and self.room_per_node >= ROOM_FOR_NAMES
        ids = style.junctions and self.room_per_node >= ROOM_FOR_IDS
        # Among named places, a yard's bare id is shown only where there is room to spare.
        nameless = not any(node.name for node in nodes)
        by_id = ("terminal", "yard") if names or nameless else ("terminal",)
        degree = np.bincount(self.geometry.ends.ravel(), minlength=len(nodes)).tolist()
        ranked = []
        for index in np.flatnonzero(self.in_view).tolist():
            node = nodes[index]
            ringed, yard = node.id in style.rings, node.kind in ("terminal", "yard")
            if ringed or ids or (node.name and (yard or names)) or node.kind in by_id:
                importance = style.importance.get(node.id, 0)
                rank = (ringed, node.kind == "terminal", yard, importance, degree[index])
                ranked.append((rank, -index))
        return [-index for _, index in sorted(ranked, reverse=True)[:_MOST_NAMES_TRIED]]

    def _on_screen(self, points: Points) -> Points:
        return self.viewport.to_screen(points, self.rect)


@lru_cache(maxsize=10_000)
def _measured(font: QFont, name: str, label: str | None = None) -> tuple[str, float, float]:
    """The text to show, its width, and how far its baseline lies below its middle."""
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, _LONGEST_NAME_PX)
    text = f"{text} {label}" if label else text
    return text, metrics.horizontalAdvance(text), metrics.capHeight() / 2
