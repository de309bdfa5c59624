"""The Network page: the map, and beside it the selection's properties or a table."""

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QTabWidget, QVBoxLayout, QWidget

from railmodal._scenario import TABLES

from ...widgets.map.descriptions import overview
from ...widgets.map.pane import side_by_side
from ...widgets.tables.editor import TableEditor
from ...widgets.tables.form import RecordForm
from ...workspace import Page, Workspace
from .editor import NETWORK_TABLES, NetworkEditor
from .import_buttons import ImportButtons
from .zone_card import ZoneCard

_FORM_WIDTH, _TABLE_WIDTH = 330, 640


class NetworkPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.editor = NetworkEditor(workspace)
        self.form = RecordForm(workspace, NETWORK_TABLES, hidden=("shape",))
        self.zone_card = ZoneCard(workspace, self.editor.commands)
        hints = {
            "zones": self.tr(
                "No zones yet. A zone is a region where goods start and end.\n"
                "Draw some with Zone above the map, or paste rows from a spreadsheet."
            ),
            "access": self.tr(
                "No lorry leg is listed, so each zone reaches its nearest terminals.\n"
                "Draw one with Lorry leg above the map, or paste rows from a spreadsheet."
            ),
        }
        self.tables = {
            name: TableEditor(workspace, name, hidden=("shape",), hint=hints.get(name, ""))
            for name in NETWORK_TABLES
        }
        self.tabs = QTabWidget()
        self.imports = ImportButtons(workspace)
        self._selection_tab = QWidget()
        properties = QVBoxLayout(self._selection_tab)
        properties.setContentsMargins(0, 8, 0, 0)
        properties.addWidget(self.imports)
        properties.addWidget(self.form, 1)
        properties.addWidget(self.zone_card)
        self.tabs.addTab(self._selection_tab, self.tr("Selection"))
        self.tabs.addTab(self.tables["nodes"], self.tr("Nodes"))
        self.tabs.addTab(self.tables["tracks"], self.tr("Tracks"))
        self.tabs.addTab(self.tables["zones"], self.tr("Zones"))
        self.tabs.addTab(self.tables["access"], self.tr("Legs"))
        self.tabs.setTabToolTip(self.tabs.count() - 1, self.tr("The listed lorry legs"))
        self.tabs.setMinimumWidth(_FORM_WIDTH - 40)
        self._splitter = side_by_side(self.editor, self.tabs, _FORM_WIDTH)
        self._widths = {True: _FORM_WIDTH, False: _TABLE_WIDTH}
        self._splitter.splitterMoved.connect(self._remember_width)
        self.tabs.currentChanged.connect(self._give_room)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 12, 16, 8)
        column.addWidget(self.editor.tool_bar)
        column.addWidget(self._splitter, 1)
        QShortcut(QKeySequence.StandardKey.Find, self, self.editor.search.setFocus)
        self.editor.name_typed.connect(self._begin_name)
        self.document.scenario_changed.connect(self.invalidate)
        self.document.selection_changed.connect(self._show_selection)

    def refresh(self) -> None:
        self.editor.refresh()
        self.imports.setVisible(not self.document.scenario.nodes)
        self.form.hint.setText(overview(self.document.scenario))
        self.editor.view.set_selection(self.editor.selected())

    def reveal(self, table: str, index: int, column: str) -> None:
        self.tabs.setCurrentWidget(self.tables[table])
        self.tables[table].reveal(index, column)
        rows = self.document.scenario.rows(table)
        if 0 <= index < len(rows):
            self.editor.go_to((table, TABLES[table].key(rows[index])))

    def take_tool(self, name: str) -> None:
        self.tabs.setCurrentWidget(self._selection_tab)
        self.editor.tool_bar.buttons[name].setChecked(True)
        self.editor.view.setFocus()

    def _begin_name(self, letter: str) -> None:
        self.tabs.setCurrentWidget(self._selection_tab)
        if isinstance(field := self.form.input("name"), QLineEdit):
            field.setFocus()
            field.selectAll()
            field.insert(letter)

    def _show_selection(self) -> None:
        view, selected = self.editor.view, self.editor.selected()
        view.set_selection(selected)
        if any(table.view.hasFocus() for table in self.tables.values()):
            view.show_items(selected, closer=False)
        elif view.hasFocus() and self.tabs.currentWidget() is not self._selection_tab:
            # The table on show follows what is picked on the map.
            kinds = {table for table, _ in selected}
            if len(kinds) == 1:
                self.tabs.setCurrentWidget(self.tables[kinds.pop()])

    def _remember_width(self) -> None:
        self._widths[self.tabs.currentWidget() is self._selection_tab] = self._splitter.sizes()[1]

    def _give_room(self) -> None:
        """A table needs more room than the form."""
        width = self._widths[self.tabs.currentWidget() is self._selection_tab]
        self._splitter.setSizes([max(sum(self._splitter.sizes()) - width, 0), width])
