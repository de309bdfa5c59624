"""Draws a line: each click adds a stop, and the way between stops is the shortest of one gauge."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QPointF, Qt
from PySide6.QtGui import QPainter

from railmodal._scenario import WayFinder

from ...widgets.map.style import MapPalette
from ...widgets.map.tool import MapTool
from ...widgets.map.view import MapView
from .styles import tracks_along


class LineTool(MapTool):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(
        self, view: MapView, changed: Callable[[], None], finish: Callable[[], None]
    ) -> None:
        self._view, self._changed, self._finish = view, changed, finish
        self._finder: WayFinder | None = None
        self._hovered: str | None = None
        self._preview: tuple[str, ...] = ()
        self.stops: list[str] = []
        self.way: tuple[str, ...] = ()
        self.refusal = ""
        """Why the last click or attempt to finish was not taken."""

    def start(self) -> None:
        """With the network as it is now. Stops that still exist and join up are kept."""
        self._finder = WayFinder(self._view.scenario)
        self._take(self.stops if self._way(self.stops) else [])

    def add_stop(self, node: str) -> None:
        scenario = self._view.scenario
        name = scenario.display_name("nodes", node)
        if self.stops[-1:] == [node]:
            return
        if not self.stops and self._is_junction(node):
            refusal = QCoreApplication.translate(
                "LineTool", "{} is a junction. A line starts at a terminal or a yard."
            )
        elif self._way([*self.stops, node]):
            self._take([*self.stops, node])
            return
        elif self.stops and self._finder and self._finder.joined(self.stops[-1], node):
            refusal = QCoreApplication.translate(
                "LineTool",
                "No way of one gauge leads on to {}. End this line at the yard where the gauge "
                "changes, and draw another from there.",
            )
        else:
            refusal = QCoreApplication.translate(
                "LineTool", "No track leads to {}. Draw the missing tracks on the Network page."
            )
        self._refuse(refusal.format(name))

    def finished_way(self) -> tuple[str, ...] | None:
        """None, with a refusal, unless it leads from one yard to another."""
        if len(self.stops) < 2 or self.way[0] == self.way[-1]:
            text = QCoreApplication.translate("LineTool", "Click the yard where the line ends.")
            self._refuse(text)
        elif self._is_junction(self.way[-1]):
            text = QCoreApplication.translate(
                "LineTool", "{} is a junction. Go on to a terminal or a yard."
            )
            self._refuse(text.format(self._view.scenario.display_name("nodes", self.way[-1])))
        else:
            return self.way
        return None

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (node := self._view.scene.node_at(point)) is not None:
            self.add_stop(node)

    def double_click(self, point: QPointF) -> None:
        if self.stops[-1:] == [self._view.scene.node_at(point)]:
            self._finish()

    def hover(self, point: QPointF) -> None:
        if (node := self._view.scene.node_at(point)) != self._hovered:
            self._hovered = node
            self._preview = self._way([*self.stops, node]) if node and self.stops else ()

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self._take(self.stops[:-1])
        else:
            return False
        return True

    def paint(self, painter: QPainter, palette: MapPalette) -> None:
        scene, scenario = self._view.scene, self._view.scenario
        scene.highlight(painter, tracks_along(scenario, self._preview), palette, 130)
        stops = [("nodes", (stop,)) for stop in self.stops]
        scene.highlight(painter, [*tracks_along(scenario, self.way), *stops], palette, 255)

    def _way(self, stops: list[str]) -> tuple[str, ...]:
        return (self._finder.through(stops) if self._finder and stops else None) or ()

    def _is_junction(self, node: str) -> bool:
        return bool(self._view.scenario.by_id("nodes")[node].kind == "junction")

    def _take(self, stops: list[str]) -> None:
        self.stops, self.way, self._preview, self.refusal = stops, self._way(stops), (), ""
        self._view.update()
        self._changed()

    def _refuse(self, refusal: str) -> None:
        self.refusal = refusal
        self._changed()
