"""The result's map, with its views and filters. A click chooses a track or place."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from railmodal._analysis.figures import Analysis, Users

from ...document import Document, Item
from ...icons import icon
from ...widgets.charts.pictures import export_picture
from ...widgets.map.tool import MapTool
from ...widgets.map.view import MapView
from ...widgets.results.flow_map import FlowMap
from ...widgets.results.place_maps import CatchmentMap, RoadMap, UsersMap
from ...widgets.results.result_map import ResultMap
from ...widgets.results.what_if_map import WhatIfMap
from .reading import Reading

_BADGE_REACH = 9
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_RAIL_VIEWS = {
    "tonnes": ("tonnes", "track"),
    "trains": ("trains", "track"),
    "slots": ("trains", "slots"),
}
"""What gives the bands their width, and what their colour."""


class MapPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.shown_map: ResultMap | None = None
        self._reading: Reading | None = None
        self._users: Users | None = None
        self.view = MapView()
        self.view.picks_zones = True
        self.view.set_tool(_Choosing(self.view, document))
        self.view.setAccessibleDescription(self.tr("Click a track or terminal; Shift adds more"))
        self.kind = self._chooser(self.tr("What the map shows"))
        self.carrier = self._chooser(self.tr("Carrier"))
        self.product = self._chooser(self.tr("Product"))
        self.save = QToolButton()
        self.save.setIcon(icon("save"))
        self.save.setText(self.tr("Save picture…"))
        self.save.setToolTip(self.save.text())
        self.save.clicked.connect(self._save)
        layout, bar = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        for chooser, share in ((self.kind, 4), (self.carrier, 3), (self.product, 3)):
            bar.addWidget(chooser, share)
        bar.addWidget(self.save)
        layout.addLayout(bar)
        layout.addWidget(self.view, 1)

    def show_reading(self, reading: Reading, users: Users | None) -> None:
        analysis, had_answer = reading.analysis, self._reading and self._reading.answer
        self._reading, self._users, names = reading, users, analysis.names
        kinds = {
            "change": self.tr("Change in tonnes") if reading.answer else "",
            "tonnes": self.tr("Tonnes and track use"),
            "trains": self.tr("Trains and track use"),
            "slots": self.tr("Trains and slot use"),
            "road": self.tr("Road and rail"),
            "catchments": self.tr("Terminals' catchments"),
        }
        chosen = self.kind.currentData()
        if reading.answer and not had_answer and chosen in ("tonnes", None):
            chosen = "change"
        _offer(self.kind, {key: name for key, name in kinds.items() if name}, chosen)
        carriers = {carrier.id: names.carrier(carrier.id) for carrier in analysis.carriers}
        products = {product: names.product(product) for product in analysis.product_tonnes}
        _offer(self.carrier, {"": self.tr("All carriers"), **carriers}, self.carrier.currentData())
        _offer(self.product, {"": self.tr("All products"), **products}, self.product.currentData())
        self._draw()

    def _chooser(self, name: str) -> QComboBox:
        chooser = QComboBox(minimumContentsLength=8)
        chooser.setAccessibleName(name)
        chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        chooser.currentIndexChanged.connect(self._draw)
        return chooser

    def _draw(self) -> None:
        if (reading := self._reading) is None:
            return
        self.kind.setEnabled(self._users is None)
        for chooser in (self.carrier, self.product):
            chooser.setEnabled(self._users is None and self.kind.currentData() in _RAIL_VIEWS)
        self.shown_map = self._map(reading, reading.analysis)
        self.view.describe = self.shown_map.describe
        # No lever moves a place, and one network for all spares the map laying it out again.
        self.view.set_map(reading.kept.result.scenario, self.shown_map.style)

    def _map(self, reading: Reading, analysis: Analysis) -> ResultMap:
        kind = self.kind.currentData()
        if self._users:
            return UsersMap(self._users)
        if kind == "change" and reading.answer:
            return WhatIfMap(reading.answer.before, reading.answer.after)
        if kind in _RAIL_VIEWS:
            carrier, product = self.carrier.currentData(), self.product.currentData()
            measure, limit = _RAIL_VIEWS[kind]
            return FlowMap(analysis, measure, carrier or None, product or None, limit)
        return RoadMap(analysis) if kind == "road" else CatchmentMap(analysis)

    def _save(self) -> None:
        if self.shown_map and self._reading:
            self.shown_map.framing = self.view.framing
            export_picture(self, self.shown_map, self.view.size(), self._reading.source)


class _Choosing(MapTool):
    def __init__(self, view: MapView, document: Document) -> None:
        self._view, self._document = view, document

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        clicked = {item} if (item := self._item_at(point)) else set()
        self._document.select(
            self._document.selection ^ clicked if modifiers & _ADDING else clicked
        )

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self._document.select(())
        return key == Qt.Key.Key_Escape

    def _item_at(self, point: QPointF) -> Item | None:
        """A badge lies on top of all, and junctions are not drawn here."""
        scene = self._view.scene
        gaps = {
            key: math.dist(
                scene.viewport.to_screen(scene.geometry.middle(key), scene.rect)[0],
                (point.x(), point.y()),
            )
            for key in self._view.map_style.track_badges
            if key in scene.geometry.track_index
        }
        if gaps and gaps[nearest := min(gaps, key=gaps.__getitem__)] <= _BADGE_REACH:
            return "tracks", (nearest,)
        item = scene.item_at(point)
        node = item and item[0] == "nodes" and self._view.scenario.by_id("nodes")[item[1][0]]
        if node and node.kind == "junction" and (track := scene.track_at(point)):
            return "tracks", (track,)
        return item


def _offer(chooser: QComboBox, choices: Mapping[str, str], chosen: str | None) -> None:
    """A list that stays the same is left alone, as it may be open."""
    present = {chooser.itemData(i): chooser.itemText(i) for i in range(chooser.count())}
    chooser.blockSignals(True)
    if list(present.items()) != list(choices.items()):
        chooser.clear()
        for key, name in choices.items():
            chooser.addItem(name, key)
    chooser.setCurrentIndex(max(0, chooser.findData(chosen)))
    chooser.blockSignals(False)
