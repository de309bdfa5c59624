"""The Routes tab: the table, and the selected routes on a map."""

from PySide6.QtWidgets import QVBoxLayout

from railmodal._scenario import Line, Route, route_facts

from ...widgets.map.pane import MapPane, side_by_side
from ...widgets.map.scene import ids_among
from ...widgets.tables.editor import TableEditor
from ...widgets.tables.live import LiveWidget
from ...workspace import Workspace
from .derived import facts_of, route_columns
from .styles import chosen_style, lines_named, nodes_of, yards_passed


class RoutesTab(LiveWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        hint = self.tr(
            "No route is listed. A route is a carrier's offer for one demand row: a chain of its "
            "lines, at a price. With automatic services you need list none."
        )
        self.table = TableEditor(workspace, "routes", route_columns(), hint=hint)
        self.map = MapPane()
        self.map.setContentsMargins(0, 6, 0, 0)
        splitter = side_by_side(self.table, self.map, 340)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(splitter)
        self.document.opened.connect(self.map.view.fit)
        self.document.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        scenario, routes = self.document.scenario, self._selected()
        self.map.view.set_map(scenario, chosen_style(scenario, self._lines()))
        if len(routes) != 1:
            self.map.hint.setText(self.tr("Select a route to see it on the map."))
        elif facts := route_facts(scenario, routes[0], facts_of.lines(scenario)):
            self.map.hint.setText(yards_passed(scenario, facts))
        else:
            self.map.hint.setText(self.tr("Its lines do not lead from origin to destination."))

    def _selected(self) -> list[Route]:
        ids = ids_among(self.document.selection, "routes")
        return [route for route in self.document.scenario.routes if route.id in ids]

    def _lines(self) -> list[Line]:
        ids = (line_id for route in self._selected() for line_id in route.lines)
        return lines_named(self.document.scenario, ids)

    def _follow_selection(self) -> None:
        self.invalidate()
        if self.isVisible():
            self.map.view.show_items(nodes_of(self._lines()))
