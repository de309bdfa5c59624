"""The Lines tab: the map, and beside it the lines by corridor or as a table."""

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from ...widgets.map.pane import side_by_side
from ...widgets.map.scene import ids_among
from ...widgets.tables.editor import TableEditor
from ...widgets.tables.form import RecordForm
from ...widgets.tables.live import LiveWidget
from ...workspace import Workspace
from .derived import line_columns
from .line_card import LineCard
from .line_map import LineMap
from .line_tree import LineTree


class LinesTab(LiveWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.map = LineMap(workspace)
        self.tree = LineTree(workspace)
        self.form = RecordForm(workspace, ("lines",))
        self.form.hint.setText(self.tr("Select a line, or a corridor to edit its lines together."))
        self.card = LineCard()
        self.table = TableEditor(workspace, "lines", line_columns())
        self.tabs = QTabWidget()
        self.tabs.addTab(self._by_corridor(), self.tr("By corridor"))
        self.tabs.addTab(self.table, self.tr("Table"))
        splitter = side_by_side(self.map, self.tabs, 620)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 0)
        column.addLayout(self.map.tool_row)
        column.addWidget(splitter, 1)
        self.document.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        self.map.refresh()
        self.tree.refresh()
        self.card.show_lines(self.document.scenario, ids_among(self.document.selection, "lines"))

    def _by_corridor(self) -> QWidget:
        details, panel = QVBoxLayout(), QWidget()
        details.addWidget(self.form, 1)
        details.addWidget(self.card)
        row = QHBoxLayout(panel)
        row.setContentsMargins(0, 6, 0, 0)
        row.setSpacing(10)
        row.addWidget(self.tree, 6)
        row.addLayout(details, 5)
        return panel

    def _follow_selection(self) -> None:
        self.invalidate()
        if self.isVisible() and not self.map.view.hasFocus():
            self.map.show_selected()
