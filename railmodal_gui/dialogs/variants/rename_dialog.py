"""The dialog that renames a variant."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from railmodal._project import scenario_names, unique_name

from ...formatting import plain_label
from ...theme import with_role
from ...workspace import Workspace
from .commands import rename_variant


class RenameDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, variant_id: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Rename variant"))
        self._others = scenario_names(workspace.document.project)
        self.name = QLineEdit(self._others.pop(variant_id))
        self.name.selectAll()
        self.fault = with_role(plain_label(), "muted")
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.ok = buttons.button(standard.Ok)
        form = QFormLayout(self)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(self.tr("&Name"), self.name)
        form.addRow("", self.fault)
        form.addRow(buttons)
        self.setMinimumWidth(440)
        self.name.textChanged.connect(self._check)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: rename_variant(workspace, variant_id, self.name.text()))

    def _check(self, text: str) -> None:
        name = " ".join(text.split())
        fault = ""
        if not name:
            fault = self.tr("Enter a name.")
        elif unique_name(name, self._others.values()) != name:
            fault = self.tr("Another scenario has this name.")
        self.fault.setText(fault)
        self.ok.setEnabled(not fault)
