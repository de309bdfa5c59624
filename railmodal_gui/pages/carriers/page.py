"""The Carriers page: the services that run, and a tab for each of its tables."""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from railmodal._scenario import TABLES

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.tables.editor import TableEditor
from ...workspace import Page, Workspace
from .guide import Guide
from .lines_tab import LinesTab
from .routes_tab import RoutesTab
from .services_tab import ServicesTab


class CarriersPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.guide = Guide(workspace)
        self.lines, self.routes = LinesTab(workspace), RoutesTab(workspace)
        self.tables = {"lines": self.lines.table, "routes": self.routes.table}
        self._panels: dict[str, QWidget] = {"lines": self.lines, "routes": self.routes}
        for table, explanation in self._explanations().items():
            self.tables[table] = TableEditor(workspace, table)
            self._panels[table] = _explained(self.tables[table], explanation)
        self.services = ServicesTab(workspace)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.services, self.tr("Services"))
        for table, panel in self._panels.items():
            self.tabs.addTab(panel, TABLES[table].label)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 8, 16, 8)
        column.addWidget(self.guide)
        column.addWidget(self.tabs, 1)
        self.document.scenario_changed.connect(self.invalidate)

    def refresh(self) -> None:
        self.guide.refresh()

    def show_table(self, table: str) -> None:
        self.tabs.setCurrentWidget(self._panels[table])

    def reveal(self, table: str, index: int, column: str) -> None:
        self.show_table(table)
        if table == "lines":
            self.lines.tabs.setCurrentWidget(self.lines.table)
        self.tables[table].reveal(index, column)

    def _explanations(self) -> dict[str, str]:
        return {
            "carriers": self.tr(
                "A route with no price of its own costs the tariff per tonne, plus the tariff per "
                "tonne-km for its length, plus a multiple of a full train's cost per tonne. Only "
                "that last part passes fees, speeds and train lengths on to shippers."
            ),
            "fleet": self.tr(
                "A carrier can use only the wagon and locomotive types that are listed for it here."
            ),
            "wagons": self.tr("Wagon types. One runs on the lines that have one of its gauges."),
            "loads": self.tr("A wagon type carries only the products that are listed for it here."),
            "locomotives": self.tr(
                "Locomotive types. One runs on the lines that have one of its gauges."
            ),
            "yard_costs": self.tr(
                "Only for exceptions: a carrier that pays other than the node's costs "
                "to form and break up trains."
            ),
        }


def _explained(editor: TableEditor, explanation: str) -> QWidget:
    panel = QWidget()
    column = QVBoxLayout(panel)
    column.setContentsMargins(0, 8, 0, 0)
    column.setSpacing(2)
    column.addWidget(with_role(plain_label(explanation, wrap=True), "muted"))
    column.addWidget(editor, 1)
    return panel
