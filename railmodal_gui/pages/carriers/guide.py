"""Says what the project still lacks before a run means anything, and offers the defaults."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from railmodal._scenario import still_missing

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.defaults import fill_in_defaults, lacking_text
from ...workspace import Workspace


class Guide(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        with_role(self, "banner")
        self._document = workspace.document
        self.label = plain_label(wrap=True)
        self.button = with_role(QPushButton(self.tr("Fill in the defaults")), "primary")
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 5, 6, 5)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        self.button.clicked.connect(lambda: fill_in_defaults(workspace))

    def refresh(self) -> None:
        needs = still_missing(self._document.project.base)
        self.label.setText(lacking_text(needs))
        self.setVisible(bool(needs))
