"""The map of the lines, where one is picked or drawn, and the tools above it."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QPushButton

from railmodal import Scenario
from railmodal._scenario import Line, add_rows, line_facts

from ...document import Item
from ...formatting import quantity
from ...theme import with_role
from ...widgets.map.colouring import network_style
from ...widgets.map.descriptions import describe, way_name
from ...widgets.map.pane import MapPane
from ...widgets.map.scene import ids_among
from ...widgets.map.search import NodeSearch
from ...widgets.map.tool import MapTool
from ...widgets.tables import commands
from ...widgets.tables.deleting import confirm_and_delete
from ...workspace import Workspace
from .line_tool import LineTool
from .styles import lines_named, lines_style, nodes_of


class LineMap(MapPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._tool: LineTool | None = None
        self._redrawn: str | None = None
        self.carrier = QComboBox()
        self.carrier.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.carrier.setMaximumWidth(200)
        self.carrier.setPlaceholderText(self.tr("None yet"))
        self.draw_button = QPushButton(self.tr("Draw a line"))
        self.redraw_button = QPushButton(self.tr("Redraw"))
        self.redraw_button.setToolTip(self.tr("Give the selected line another way."))
        self.finish_button = with_role(QPushButton(self.tr("Finish the line")), "primary")
        self.cancel_button = QPushButton(self.tr("Cancel"))
        self.search = NodeSearch(lambda: self._document.scenario)
        self.tool_row = self._row()
        self.view.describe = lambda item: describe(self.view.scenario, item)
        self.view.clicked.connect(self._pick)
        self.search.found.connect(self._take_node)
        self.search.not_found.connect(workspace.status_message)
        self.search.finished.connect(self._finish)
        self.carrier.activated.connect(self._show)
        self.draw_button.clicked.connect(lambda: self._begin(None))
        self.redraw_button.clicked.connect(lambda: self._begin(self._selected()[0].id))
        self.finish_button.clicked.connect(self._finish)
        self.cancel_button.clicked.connect(self._end)
        self._document.opened.connect(self._end)
        self._document.opened.connect(self.view.fit)

    def refresh(self) -> None:
        scenario, current = self._document.scenario, self.carrier.currentData()
        if not self._tool and len(owners := {line.carrier for line in self._selected()}) == 1:
            current = owners.pop()
        self.carrier.clear()
        for carrier in scenario.carriers:
            self.carrier.addItem(carrier.name or carrier.id, carrier.id)
        self.carrier.setCurrentIndex(max(self.carrier.findData(current), 0))
        if self._tool and not scenario.carriers:
            self._end()
        self._show()

    def show_selected(self) -> None:
        self.view.show_items(nodes_of(self._selected()), closer=False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._end()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._selected():
            lines = [("lines", (line.id,)) for line in self._selected()]
            confirm_and_delete(self, self._workspace, lines)
        else:
            super().keyPressEvent(event)

    def _row(self) -> QHBoxLayout:
        row, caption = QHBoxLayout(), QLabel(self.tr("C&arrier"))
        caption.setBuddy(self.carrier)
        row.addWidget(caption)
        row.addWidget(self.carrier)
        for button in (*self._idle_buttons(), self.finish_button, self.cancel_button):
            row.addWidget(button)
        row.addStretch()
        row.addWidget(self.search)
        return row

    def _idle_buttons(self) -> tuple[QPushButton, ...]:
        return self.draw_button, self.redraw_button

    def _selected(self) -> list[Line]:
        ids = sorted(ids_among(self._document.selection, "lines"))
        return lines_named(self._document.scenario, ids)

    def _show(self) -> None:
        scenario, selected = self._document.scenario, self._selected()
        for button in self._idle_buttons():
            button.setVisible(self._tool is None)
            button.setEnabled(bool(scenario.carriers and scenario.tracks))
        self.redraw_button.setEnabled(self.draw_button.isEnabled() and len(selected) == 1)
        self.finish_button.setVisible(self._tool is not None)
        self.cancel_button.setVisible(self._tool is not None)
        if self._tool:
            self.view.set_map(scenario, network_style(scenario, "gauges"))
            self._tool.start()
        else:
            style = lines_style(scenario, self.carrier.currentData() or "", selected)
            self.view.set_map(scenario, style)
            self.hint.setText(self._idle_hint())

    def _idle_hint(self) -> str:
        if not self._document.scenario.tracks:
            return self.tr("Lines run over tracks: draw some on the Network page first.")
        if not self._document.scenario.carriers:
            return self.tr("A line belongs to a carrier: add one on the Carriers tab first.")
        if not self._document.scenario.lines:
            return self.tr(
                "No line is listed. With automatic services you need draw only those that have "
                "slots of their own."
            )
        return self.tr("Click a track to select a line over it, and again for the next one.")

    def _show_progress(self) -> None:
        if not (tool := self._tool):
            return
        scenario = self._document.scenario
        if facts := line_facts(scenario, Line(id="", carrier="", nodes=tool.way)):
            progress = self.tr(
                "{}: {}, {}. Click further nodes to steer or extend it. "
                "Enter finishes, Backspace takes a click back."
            ).format(
                way_name(scenario, tool.way[0], tool.way[-1]),
                quantity(facts.km, "km"),
                quantity(facts.hours, "h", 1),
            )
        elif tool.stops:
            progress = self.tr("Click the yard where it ends, or first any node that it must pass.")
        else:
            progress = self.tr(
                "Click the terminal or yard where the line starts, or find it by name."
            )
        self.hint.setText(tool.refusal or progress)
        with_role(self.hint, "" if tool.refusal else "muted")

    def _begin(self, redrawn: str | None) -> None:
        self._tool, self._redrawn = LineTool(self.view, self._show_progress, self._finish), redrawn
        self.view.set_tool(self._tool)
        self.view.setFocus()
        self._show()

    def _end(self) -> None:
        if self._tool:
            self._tool = None
            self.view.set_tool(MapTool())
            with_role(self.hint, "muted")
            self._show()

    def _finish(self) -> None:
        if not self._tool or not (way := self._tool.finished_way()):
            return
        document, carrier = self._document, self.carrier.currentData()
        ids = [line.id for line in document.scenario.lines]
        self._end()
        if self._redrawn in ids:
            cells = [(ids.index(self._redrawn), "nodes", way)]
            commands.set_cells(document, "lines", cells, self.tr("Redraw line"))
            return
        corridors = {line.corridor for line in self._selected() if line.carrier == carrier}
        line = Line(
            id=commands.new_id(document, "lines"),
            carrier=carrier,
            corridor=corridors.pop() if len(corridors) == 1 else "",
            nodes=way,
        )
        label = self.tr("Add line {}").format(line.id)
        document.edit(label, add_rows(document.scenario, "lines", [line]))
        document.select([("lines", (line.id,))])

    def _take_node(self, node: str) -> None:
        self.view.show_items([("nodes", (node,))], closer=self._tool is None)
        if self._tool:
            self._tool.add_stop(node)

    def _pick(self, item: Item | None) -> None:
        """The lines over a track, or ending at a yard, in turn: the chosen carrier's first."""
        if self._tool:
            return
        scenario, carrier = self._document.scenario, self.carrier.currentData()
        here = [line for line in scenario.lines if item and _touches(scenario, line, item)]
        selected = self._selected()
        if len(selected) == 1 and selected[0] in here:
            chosen = [here[(here.index(selected[0]) + 1) % len(here)]]
        else:
            chosen = sorted(here, key=lambda line: line.carrier != carrier)[:1]
        self._document.select(("lines", (line.id,)) for line in chosen)


def _touches(scenario: Scenario, line: Line, item: Item) -> bool:
    table, (row_id,) = item
    if table == "nodes":
        return row_id in line.nodes[:1] + line.nodes[-1:]
    track = scenario.by_id("tracks")[row_id]
    return {track.start, track.end} in map(set, pairwise(line.nodes))
