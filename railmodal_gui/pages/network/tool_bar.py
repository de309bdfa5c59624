"""The row above the network's map: tools, colouring and search."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QComboBox, QHBoxLayout, QLabel, QToolButton, QWidget

from railmodal._scenario import Track

from ...icons import icon
from ...widgets.map.colouring import COLOURED_COLUMNS, kind_names
from ...widgets.map.search import NodeSearch


class NetworkToolBar(QWidget):
    tool_chosen = Signal(str)

    def __init__(self, search: NodeSearch) -> None:
        super().__init__()
        on_a_track = self.tr("On a track or a junction, it becomes part of the network. Esc ends.")
        self.hints = {
            "select": self.tr(
                "Click to select, Shift+click to add, Shift+drag for a box. "
                "Drag a place to move it, or the map to pan; the wheel zooms."
            ),
            "terminal": self.tr("Click to add a terminal, where goods enter and leave. {}"),
            "yard": self.tr("Click to add a yard, where trains are formed and broken up. {}"),
            "junction": self.tr("Click to add a junction, where tracks merely meet. {}"),
            "track": self.tr(
                "Click a node or a track, then the next; a click on open ground adds a junction. "
                "Esc or a second click on the last node ends the chain."
            ),
            "zone": self.tr(
                "Click to add a zone: a region where goods start and end. "
                "Lorries take them to its nearest terminals. Esc ends."
            ),
            "leg": self.tr(
                "Click a zone, then each further terminal that its lorries reach. Esc ends."
            ),
        }
        self.hints = {name: hint.format(on_a_track) for name, hint in self.hints.items()}
        labels = {
            "select": self.tr("Select"),
            **kind_names(),
            "track": self.tr("Track"),
            "zone": self.tr("Zone"),
            "leg": self.tr("Lorry leg"),
        }
        row, group = QHBoxLayout(self), QButtonGroup(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        self.buttons = {name: self._button(name, label) for name, label in labels.items()}
        for button in self.buttons.values():
            group.addButton(button)
            row.addWidget(button)
        self.towns = QToolButton()
        self.towns.setText(self.tr("Towns…"))
        self.towns.setToolTip(
            self.tr("Add terminals or zones by name, with tracks between (Ctrl+T)")
        )
        self.towns.setShortcut(self.tr("Ctrl+T"))
        row.addWidget(self.towns)
        self.colouring = QComboBox()
        for column in filter(None, map(Track.column, COLOURED_COLUMNS)):
            self.colouring.addItem(column.label, column.name)
        caption = QLabel(self.tr("Colour &by"))
        caption.setBuddy(self.colouring)
        row.addStretch()
        for widget in (caption, self.colouring, search):
            row.addSpacing(6)
            row.addWidget(widget)

    def _button(self, name: str, label: str) -> QToolButton:
        button = QToolButton()
        button.setCheckable(True)
        button.setText(label)
        button.setIcon(icon(name))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setToolTip(self.hints[name])
        button.toggled.connect(lambda on: self.tool_chosen.emit(name) if on else None)
        return button
