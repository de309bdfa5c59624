"""The lines, grouped by corridor. Selecting a corridor selects its lines."""

from collections import defaultdict

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from railmodal import Scenario

from ...colours import carrier_colour
from ...formatting import number, tooltip
from ...icons import icon
from ...widgets.map.descriptions import way_name
from ...widgets.map.scene import ids_among
from ...widgets.tables.deleting import confirm_and_delete
from ...workspace import Workspace
from .derived import facts_of

_IDS = Qt.ItemDataRole.UserRole
_ROWS_IN_VIEW = 14

_Row = tuple[str, str, str, str, float | None]
"""A line's id, title, carrier's name and colour, and km."""


class LineTree(QTreeWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._groups: dict[str, list[_Row]] = {}
        self._items: dict[str, QTreeWidgetItem] = {}
        self._following = False
        self.setAccessibleName(self.tr("Lines by corridor"))
        self.setHeaderLabels([self.tr("Corridor and line"), "km"])
        self.headerItem().setTextAlignment(1, Qt.AlignmentFlag.AlignRight)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setUniformRowHeights(True)
        self.setIndentation(12)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setIconSize(QSize(16, 16))
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance("00,000") + 12)
        self.itemSelectionChanged.connect(self._share_selection)

    def refresh(self) -> None:
        self._following = True
        if (groups := self._grouped(self._document.scenario)) != self._groups:
            self._fill(groups)
        wanted = ids_among(self._document.selection, "lines") & self._items.keys()
        if wanted != self._selected_ids():
            self._select([self._items[line_id] for line_id in sorted(wanted)])
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._selected_ids():
            lines = [("lines", (line_id,)) for line_id in self._selected_ids()]
            confirm_and_delete(self, self._workspace, lines)
        else:
            super().keyPressEvent(event)

    def _grouped(self, scenario: Scenario) -> dict[str, list[_Row]]:
        groups, facts = defaultdict(list), facts_of.lines(scenario)
        owners = {line.carrier for line in scenario.lines}
        colours = {owner: carrier_colour(scenario, owner).name() for owner in owners}
        no_corridor = self.tr("{}, no corridor")
        for line in scenario.lines:
            carrier = scenario.display_name("carriers", line.carrier)
            ends = way_name(scenario, line.nodes[0], line.nodes[-1]) if line.nodes else ""
            km = facts[line.id].km if line.id in facts else None
            row = (line.id, f"{line.id}  {ends}", carrier, colours[line.carrier], km)
            groups[line.corridor or no_corridor.format(carrier)].append(row)
        return dict(sorted(groups.items(), key=lambda group: group[0].casefold()))

    def _fill(self, groups: dict[str, list[_Row]]) -> None:
        tops = filter(None, map(self.topLevelItem, range(self.topLevelItemCount())))
        was_open = {top.text(0): top.isExpanded() for top in tops}
        scrolled, bold = self.verticalScrollBar().value(), self.font()
        bold.setBold(True)
        self.clear()
        self._groups, self._items = groups, {}
        colours = {row[3] for rows in groups.values() for row in rows}
        icons = {colour: icon("junction", QColor(colour)) for colour in colours}
        for corridor, rows in groups.items():
            top = _item(corridor, sum(km or 0 for *_, km in rows), [row[0] for row in rows])
            top.setFont(0, bold)
            for line_id, title, carrier, colour, km in rows:
                item = self._items[line_id] = _item(title, km, [line_id])
                item.setIcon(0, icons[colour])
                item.setToolTip(0, tooltip(f"{title}\n{carrier}"))
                top.addChild(item)
            self.addTopLevelItem(top)
            top.setExpanded(was_open.get(corridor, len(self._items) - len(rows) < _ROWS_IN_VIEW))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _select(self, items: list[QTreeWidgetItem]) -> None:
        selection, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
        for item in items:
            selection.select(self.indexFromItem(item, 0), self.indexFromItem(item, 1))
        self.selectionModel().select(selection, flags.ClearAndSelect)
        if items:
            self.setCurrentItem(items[0], 0, flags.NoUpdate)
            self.scrollToItem(items[0])

    def _selected_ids(self) -> set[str]:
        return {line_id for item in self.selectedItems() for line_id in item.data(0, _IDS)}

    def _share_selection(self) -> None:
        if not self._following:
            self._document.select(("lines", (line_id,)) for line_id in self._selected_ids())


def _item(title: str, km: float | None, ids: list[str]) -> QTreeWidgetItem:
    item = QTreeWidgetItem([title, "" if km is None else number(km)])
    item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    item.setSizeHint(0, QSize(0, 24))
    item.setData(0, _IDS, ids)
    return item
