"""The chosen variant's changes in words, any of which can be removed."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from railmodal._scenario import Description, describe

from ...colours import WARNING
from ...formatting import number, plain_label, tooltip
from ...icons import icon
from ...theme import with_role
from ...workspace import Workspace
from .commands import remove_changes


class ChangeList(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._described: list[Description] = []
        title = self.tr("Changes from the base")
        self.lines = QListWidget()
        self.lines.setWordWrap(True)
        self.lines.setSpacing(2)
        self.lines.setAccessibleName(title)
        self.lines.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.remove_button = QPushButton(self.tr("Remove"))
        self.remove_button.setToolTip(self.tr("Take the selected changes out of this variant"))
        head = QHBoxLayout()
        head.addWidget(with_role(plain_label(title), "heading"), 1)
        head.addWidget(self.remove_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(head)
        layout.addWidget(self.lines)

        self.remove_button.clicked.connect(self._remove)
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.lines)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        delete.activated.connect(self._remove)
        self.lines.itemSelectionChanged.connect(self._enable)
        workspace.document.scenario_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document = self._workspace.document
        variant = document.variant
        self._described = describe(
            document.project.base, variant.changes if variant else (), number
        )
        self.lines.clear()
        for description in self._described:
            item = QListWidgetItem(str(description), self.lines)
            item.setToolTip(tooltip(str(description)))
            if description.has_lost_its_row:
                item.setIcon(icon("warning", WARNING))
        if not self._described:
            hint = self.tr("This is the base. What you edit in it flows into every variant.")
            if variant:
                hint = self.tr("None yet. What you now edit on any page changes only this variant.")
            item = QListWidgetItem(hint, self.lines)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        self._enable()

    def _enable(self) -> None:
        self.remove_button.setEnabled(bool(self.lines.selectedItems()))

    def _remove(self) -> None:
        chosen = [self._described[index.row()] for index in self.lines.selectedIndexes()]
        places = {place for description in chosen for place in description.places}
        remove_changes(self._workspace, self._workspace.document.current_id, places)
