"""The left of the Compare page: the scenarios, what can be done to them, and their changes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from railmodal._project import BASE

from ...dialogs.variants.actions import ScenarioActions
from ...dialogs.variants.change_list import ChangeList
from ...dialogs.variants.commands import delete_variants
from ...formatting import plain_label
from ...theme import with_role
from ...workspace import Workspace
from .queue_bar import QueueBar
from .scenario_list import ScenarioList


class ScenarioPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.commands = commands = ScenarioActions(self, workspace)
        self.scenarios = ScenarioList(workspace)
        self.queue = QueueBar(workspace, commands.run_all)
        self.changes = ChangeList(workspace)

        delete = QAction(commands.delete.text(), self, enabled=commands.delete.isEnabled())
        for signal in (commands.delete.enabledChanged, self.scenarios.itemSelectionChanged):
            signal.connect(self._enable_delete)
        self._delete = delete
        delete.triggered.connect(lambda: delete_variants(workspace, self.scenarios.selected))
        for action, keys in ((delete, QKeySequence.StandardKey.Delete), (commands.rename, "F2")):
            action.setShortcut(QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        edits = [commands.duplicate, commands.rename, delete]
        self.scenarios.addActions(edits)
        menu = QMenu(self)
        menu.addActions([*edits, commands.separator(), commands.sweep, commands.paper_grid])
        self.new_button, more = QPushButton(self.tr("New…")), QPushButton(self.tr("More"))
        self.new_button.clicked.connect(commands.new.trigger)
        more.setMenu(menu)

        head = QHBoxLayout()
        head.addWidget(with_role(plain_label(self.tr("Scenarios")), "heading"), 1)
        head.addWidget(self.new_button)
        head.addWidget(more)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(head)
        layout.addWidget(self.scenarios, 4)
        layout.addWidget(self.queue)
        layout.addSpacing(6)
        layout.addWidget(self.changes, 1)

    def _enable_delete(self) -> None:
        """A sweep can go as a whole while the base is the chosen scenario."""
        self._delete.setEnabled(
            self.commands.delete.isEnabled() or bool(self.scenarios.selected - {BASE})
        )
