"""The towns found for the names of nodes and zones, the doubtful ones first."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from railmodal import Scenario
from railmodal._places import Doubt, Match, Town, with_positions
from railmodal._scenario import coordinates

from ...colours import ERROR
from ...formatting import number, plain_label
from ...icons import icon
from ...widgets.map.style import MapStyle
from ...widgets.map.view import MapView


class PositionsDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, scenario: Scenario, matches: Sequence[Match]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Positions from names"))
        self._scenario, self._matches = scenario, matches
        self.towns: dict[str, Town] = {m.place.id: m.towns[0] for m in matches if m.towns}
        doubtful = sum(1 for match in matches if match.towns and match.doubt)
        text = self.tr(
            "Places with no position: {}. Found by name: {}, of which {} are doubtful. "
            "Click a row to see it on the map, or to choose another town."
        )
        counts = map(number, (len(matches), len(self.towns), doubtful))
        self.summary = plain_label(text.format(*counts), wrap=True)
        self.rows = QTreeWidget()
        self.rows.setRootIsDecorated(False)
        self.rows.setUniformRowHeights(True)
        self.rows.setHeaderLabels([self.tr("Name"), self.tr("Town"), self.tr("Doubt")])
        self.rows.setAccessibleName(self.windowTitle())
        self.rows.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.rows.addTopLevelItems(list(map(self._item, matches)))
        self.choice = QComboBox()
        self.choice.setAccessibleName(self.tr("Town for the chosen row"))
        self.map = MapView()
        buttons = QDialogButtonBox()
        self.use_button = buttons.addButton(self.tr("Use these"), buttons.ButtonRole.AcceptRole)
        buttons.addButton(self.tr("Leave them all without"), buttons.ButtonRole.RejectRole)
        self.use_button.setDefault(True)
        layout = QGridLayout(self)
        layout.addWidget(self.summary, 0, 0, 1, 2)
        layout.addWidget(self.rows, 1, 0)
        layout.addWidget(self.choice, 2, 0)
        layout.addWidget(self.map, 1, 1, 2, 1)
        layout.addWidget(buttons, 3, 0, 1, 2)
        layout.setColumnStretch(0, 1)
        layout.setColumnStretch(1, 1)
        self.resize(self.screen().availableSize().boundedTo(QSize(1200, 640)))

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.rows.currentItemChanged.connect(self._show_row)
        self.choice.activated.connect(self._choose)
        self.rows.setCurrentIndex(self.rows.model().index(0, 0))

    @property
    def _match(self) -> Match:
        return self._matches[self.rows.currentIndex().row()]

    def _item(self, match: Match) -> QTreeWidgetItem:
        doubts = {
            None: "",
            Doubt.NOT_FOUND: self.tr("No such town is known"),
            Doubt.SPELLING: self.tr("Spelt differently"),
            Doubt.PART_OF_NAME: self.tr("May not be a town's name"),
            Doubt.FAR_AWAY: self.tr("Far from the others"),
            Doubt.OTHER_COUNTRY: self.tr("Not in the stated country"),
            Doubt.NAMESAKES: self.tr("Several of that name"),
        }
        town = match.towns[0].label if match.towns else ""
        item = QTreeWidgetItem([match.place.name or match.place.id, town, doubts[match.doubt]])
        if match.doubt:
            item.setIcon(2, icon("warning"))
        return item

    def _show_row(self) -> None:
        match = self._match
        self.choice.clear()
        self.choice.addItems([f"{town.label} · {number(town.people)}" for town in match.towns])
        self.choice.addItem(self.tr("No position"))
        town = self.towns.get(match.place.id)
        self.choice.setCurrentIndex(match.towns.index(town) if town else len(match.towns))
        rings = {match.place.id: ERROR} if town else {}
        placed = with_positions(self._scenario, self.towns)
        # Places with no position would be drawn at made-up ones.
        for table in ("nodes", "zones"):
            placed = placed.with_rows(table, [p for p in placed.rows(table) if coordinates(p)])
        self.map.set_map(placed, MapStyle(rings=rings, railways=True))

    def _choose(self, index: int) -> None:
        match = self._match
        self.towns.pop(match.place.id, None)
        if index < len(match.towns):
            self.towns[match.place.id] = match.towns[index]
        town = self.towns.get(match.place.id)
        if item := self.rows.currentItem():
            item.setText(1, town.label if town else "")
        self._show_row()
