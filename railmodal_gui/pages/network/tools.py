"""What the pointer does on the Network page: select and drag, add places, draw tracks and legs."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from railmodal._scenario import proposed_length_km

from ...document import Item
from ...formatting import quantity
from ...widgets.map.scene import ids_among
from ...widgets.map.style import MapPalette, Stroke
from ...widgets.map.symbols import draw_nodes, map_font, stroke_pen, translucent
from ...widgets.map.tool import MapTool
from ...widgets.map.view import MapView
from .commands import NetworkCommands

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_GHOST = Stroke(width=2, dashed=True)


def item_at(view: MapView, point: QPointF) -> Item | None:
    """A lorry leg too, listed or not, where there is nothing else."""
    scene = view.scene
    if place := scene.place_at(point):
        return place
    if track := scene.track_at(point):
        return "tracks", (track,)
    link = scene.link_at(point, view.map_style.links)
    return None if link is None else ("access", (link.start, link.end))


class _NetworkTool(MapTool):
    def __init__(self, commands: NetworkCommands) -> None:
        self.commands, self.view, self.document = commands, commands.view, commands.document


class SelectTool(_NetworkTool):
    def __init__(self, commands: NetworkCommands) -> None:
        super().__init__(commands)
        self._from: QPointF | None = None
        self._to = QPointF()
        self._moving: set[str] = set()

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        item = item_at(self.view, point)
        clicked = set() if item is None else {item}
        self.document.select(self.document.selection ^ clicked if modifiers & _ADDING else clicked)

    def double_click(self, point: QPointF) -> None:
        if self.view.scene.item_at(point) is None:
            self.view.zoom(2, point)

    def begin_drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> bool:
        self._moving = set()
        if not modifiers & _ADDING:
            if (place := self.view.scene.place_at(point)) is None:
                return False
            if place not in self.document.selection:
                self.document.select([place])
            self._moving = ids_among(self.document.selection, "nodes", "zones")
        self._from = self._to = point
        return True

    def drag(self, point: QPointF) -> None:
        self._to = point

    def end_drag(self, point: QPointF) -> None:
        start, self._from = self._from, None
        if start is None:
            return
        if not self._moving:
            boxed = self.view.scene.items_in(QRectF(start, point).normalized())
            self.document.select(self.document.selection | boxed)
        elif nodes := self._still_there():
            self.commands.move(nodes, point - start)

    def cancel(self) -> bool:
        dragging, self._from = self._from is not None, None
        return dragging

    def paint(self, painter: QPainter, palette: MapPalette) -> None:
        if self._from is None:
            return
        if not self._moving:
            painter.setPen(QPen(palette.selection, 1.5))
            painter.setBrush(translucent(palette.selection, 40))
            painter.drawRect(QRectF(self._from, self._to).normalized())
            return
        scene, moving, shift = self.view.scene, self._still_there(), self._to - self._from
        painter.setPen(stroke_pen(_GHOST, palette))
        for track in scene.geometry.tracks:
            if track.start in moving or track.end in moving:
                start, end = (
                    scene.node_point(node) + (shift if node in moving else QPointF())
                    for node in (track.start, track.end)
                )
                painter.drawLine(start, end)
        for node in moving:
            point = scene.node_point(node) + shift
            kind = getattr(self.view.scenario.place(node), "kind", "zone")
            draw_nodes(painter, kind, [(point.x(), point.y())], palette)

    def _still_there(self) -> set[str]:
        """An undo during the drag may have taken some away."""
        return self._moving & self.view.scene.geometry.index.keys()


class NodeTool(_NetworkTool):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, commands: NetworkCommands, kind: str) -> None:
        super().__init__(commands)
        self._kind = kind

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (node := self.view.scene.node_at(point)) is None:
            self.commands.add_node(self._kind, point)
            return
        if self.view.scenario.by_id("nodes")[node].kind == "junction":
            self.commands.set_kind(node, self._kind)
        self.document.select([("nodes", (node,))])


class ZoneTool(_NetworkTool):
    cursor = Qt.CursorShape.CrossCursor

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (zone := self.view.scene.zone_at(point)) is None:
            self.commands.add_zone(point)
        else:
            self.document.select([("zones", (zone,))])


class LegTool(_NetworkTool):
    """A click on a zone, and then one on each terminal that its lorries reach."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, commands: NetworkCommands) -> None:
        super().__init__(commands)
        self._zone: str | None = None
        self._pointer = QPointF()

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        scene, self._pointer = self.view.scene, point
        node = self.view.scenario.by_id("nodes").get(scene.node_at(point) or "")
        if self._zone and self._zone in scene.geometry.index and node and node.kind == "terminal":
            self.commands.add_leg(self._zone, node.id)
        else:
            self._zone = scene.zone_at(point)

    def hover(self, point: QPointF) -> None:
        self._pointer = point

    def cancel(self) -> bool:
        drawing, self._zone = self._zone is not None, None
        return drawing

    def paint(self, painter: QPainter, palette: MapPalette) -> None:
        scene = self.view.scene
        if self._zone and self._zone in scene.geometry.index:
            painter.setPen(stroke_pen(_GHOST, palette))
            painter.drawLine(scene.node_point(self._zone), self._pointer)
            scene.highlight(painter, [("zones", (self._zone,))], palette, 255)


class TrackTool(_NetworkTool):
    """Click after click draws a chain of tracks; a drag from node to node draws one."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, commands: NetworkCommands) -> None:
        super().__init__(commands)
        self._last: str | None = None
        self._pointer = QPointF()

    @property
    def _start(self) -> str | None:
        return self._last if self._last in self.view.scene.geometry.node_index else None

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        node, start, self._pointer = self.view.scene.node_at(point), self._start, point
        if start is None:
            on_track = node is None and self.view.scene.track_at(point) is not None
            self._last = self.commands.add_node("junction", point) if on_track else node
        else:
            self._last = None if node == start else self.commands.add_track(start, point)

    def double_click(self, point: QPointF) -> None:
        self._last = None

    def hover(self, point: QPointF) -> None:
        self._pointer = point

    drag = hover

    def begin_drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> bool:
        node = self.view.scene.node_at(point)
        self._last = self._last if node is None else node
        return node is not None

    def end_drag(self, point: QPointF) -> None:
        if (start := self._start) is not None:
            self.commands.add_track(start, point)
        self._last = None

    def cancel(self) -> bool:
        drawing, self._last = self._start is not None, None
        return drawing

    def paint(self, painter: QPainter, palette: MapPalette) -> None:
        if (start := self._start) is None:
            return
        scene = self.view.scene
        node = scene.node_at(self._pointer)
        end = self._pointer if node is None else scene.node_point(node)
        painter.setPen(stroke_pen(_GHOST, palette))
        painter.drawLine(scene.node_point(start), end)
        scene.highlight(painter, [("nodes", (start,))], palette, 255)
        if node != start:
            km = scene.geometry.straight_km(scene.geometry.place_of(start), scene.to_world(end))
            text = quantity(proposed_length_km(km), "km", 0 if km >= 10 else 1)
            painter.setFont(map_font(self.view.font(), 12, bold=True))
            box = QFontMetricsF(painter.font()).boundingRect(text).adjusted(-4, -2, 4, 2)
            box.moveBottomLeft(end + QPointF(12, -8))
            painter.fillRect(box, palette.ink)
            painter.setPen(palette.land)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
