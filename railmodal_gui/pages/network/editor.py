"""The editable map of the network, with its tool bar, keys and context menu."""

from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from ...dialogs.towns.actions import add_towns
from ...dialogs.variants.new_dialog import new_variant
from ...document import Item
from ...widgets.map.colouring import kind_names, network_style
from ...widgets.map.descriptions import describe
from ...widgets.map.pane import MapPane
from ...widgets.map.search import NodeSearch
from ...widgets.map.tool import MapTool
from ...widgets.results.change_marks import with_changes_marked
from ...widgets.tables.deleting import confirm_and_delete
from ...workspace import Workspace
from .commands import NetworkCommands
from .tool_bar import NetworkToolBar
from .tools import LegTool, NodeTool, SelectTool, TrackTool, ZoneTool, item_at

NETWORK_TABLES = ("nodes", "tracks", "zones", "access")


class NetworkEditor(MapPane):
    name_typed = Signal(str)
    """The first letter of a name for the one selected node or zone."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.commands = commands = NetworkCommands(workspace, self.view)
        self._tools: dict[str, MapTool] = {
            "select": SelectTool(commands),
            **{kind: NodeTool(commands, kind) for kind in kind_names()},
            "track": TrackTool(commands),
            "zone": ZoneTool(commands),
            "leg": LegTool(commands),
        }
        self._tool_name = "select"
        self.search = NodeSearch(lambda: self._document.scenario)
        self.search.found.connect(self._go_to_node)
        self.search.not_found.connect(workspace.status_message)
        self.tool_bar = NetworkToolBar(self.search)
        self.tool_bar.towns.clicked.connect(lambda: add_towns(self, workspace))
        self.tool_bar.tool_chosen.connect(self._use_tool)
        self.tool_bar.colouring.currentIndexChanged.connect(self.refresh)
        self.view.picks_zones = True
        self.view.describe = lambda item: describe(self.view.scenario, item)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._show_menu)
        self._document.opened.connect(self._start_afresh)
        self._start_afresh()

    def refresh(self) -> None:
        scenario = self._document.scenario
        style = network_style(scenario, self.tool_bar.colouring.currentData())
        if self._document.variant:
            style = with_changes_marked(style, self._document.project.base, scenario)
        self.view.set_map(scenario, style)
        self._show_hint()

    def selected(self) -> list[Item]:
        return [item for item in self._document.selection if item[0] in NETWORK_TABLES]

    def go_to(self, item: Item) -> None:
        self._document.select([item])
        self.view.show_items([item])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._delete()
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self._select_all("nodes", "tracks", "zones")
        elif _is_letter(event) and [table for table, _ in self.selected()] in (
            ["nodes"],
            ["zones"],
        ):
            self.name_typed.emit(event.text())
        elif event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._tool_name == "select":
            self._document.select([])
        else:
            self.tool_bar.buttons["select"].setChecked(True)

    def _start_afresh(self) -> None:
        self.tool_bar.buttons["select"].setChecked(True)
        self.view.fit()

    def _use_tool(self, name: str) -> None:
        self._tool_name = name
        self.view.set_tool(self._tools[name])
        self._show_hint()
        if self.isVisible() and self.tool_bar.buttons[name].underMouse():
            self.view.setFocus()

    def _show_hint(self) -> None:
        remark = self._remark() if self._tool_name == "select" else ""
        self.hint.setText(remark or self.tool_bar.hints[self._tool_name])

    def _remark(self) -> str:
        geometry = self.view.scene.geometry
        if not geometry.nodes:
            return self.tr(
                "There is no network yet. Start from towns or import one with the buttons on the "
                "right, or choose Terminal above and click on the map."
            )
        if not geometry.on_earth:
            return self.tr(
                "No node has coordinates, so this is a sketch laid out from the track lengths. "
                "Drag nodes to tidy it, or enter longitudes and latitudes to get a map."
            )
        if unplaced := int((~geometry.located).sum()):
            return self.tr(
                "Nodes without coordinates ({}) are placed by the lengths of their tracks. "
                "Drag one to where it belongs to give it coordinates."
            ).format(unplaced)
        return ""

    def _go_to_node(self, node_id: str) -> None:
        is_node = node_id in self._document.scenario.by_id("nodes")
        self.go_to(("nodes" if is_node else "zones", (node_id,)))
        self.view.setFocus()

    def _select_all(self, *tables: str) -> None:
        scenario = self._document.scenario
        self._document.select((table, (key,)) for table in tables for key in scenario.by_id(table))

    def _delete(self) -> None:
        items = self.selected()
        if items and all(table == "access" for table, _ in items):
            self.commands.delete_legs([key for _, key in items])
        elif items:
            self.view.hold()
            confirm_and_delete(self, self._workspace, items)

    def _show_menu(self, position: QPoint) -> None:
        point, menu = QPointF(position), QMenu(self)
        item = item_at(self.view, point)
        if item is not None and item not in self._document.selection:
            self._document.select([item])
        if item and item[0] == "tracks":
            for key, text in (
                ("close", self.tr("Close it in a new variant…")),
                ("capacity", self.tr("Upgrade it in a new variant…")),
            ):
                menu.addAction(text, partial(new_variant, self, self._workspace, key))
            menu.addSeparator()
        if item is None or item[0] == "tracks":
            for kind, text in (
                ("terminal", self.tr("Add a terminal here")),
                ("yard", self.tr("Add a yard here")),
                ("junction", self.tr("Split here") if item else self.tr("Add a junction here")),
            ):
                menu.addAction(text, partial(self.commands.add_node, kind, point))
            menu.addAction(self.tr("Add a zone here"), partial(self.commands.add_zone, point))
            menu.addSeparator()
        if item is not None:
            menu.addAction(self.tr("Delete"), self._delete)
        menu.addAction(self.tr("Select all nodes"), lambda: self._select_all("nodes"))
        menu.addAction(self.tr("Select all tracks"), lambda: self._select_all("tracks"))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.view.mapToGlobal(position))


def _is_letter(event: QKeyEvent) -> bool:
    """Ctrl makes it a shortcut, except with Alt: that is how Windows reports AltGr."""
    held = event.modifiers()
    control, alt = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier
    return event.text().isalpha() and (control not in held or alt in held)
