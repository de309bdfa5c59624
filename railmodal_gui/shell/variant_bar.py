"""The strip above every page while a variant is chosen."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy

from railmodal._project import BASE

from ..dialogs.variants.commands import run_and_compare
from ..formatting import plain_label, tooltip
from ..widgets.automatic_services import switch_to_automatic, trains_cannot_follow
from ..workspace import Workspace

_LONGEST_NAME = 44


class VariantBar(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setObjectName("variant_bar")
        self._workspace, self._document = workspace, workspace.document
        self.title, self.remark = plain_label(), plain_label()
        self.title.setObjectName("variant_name")
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.title.setMinimumWidth(120)
        self.switch_button = QPushButton(self.tr("Switch to automatic"))
        self.switch_button.setToolTip(
            self.tr("Let trains follow the network, in the base and in every variant")
        )
        self.compare_button = QPushButton(self.tr("Run and compare"))
        self.base_button = QPushButton(self.tr("Back to the base"))
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 3, 8, 3)
        row.addWidget(self.title)
        row.addWidget(self.remark, 1)
        for button in (self.switch_button, self.compare_button, self.base_button):
            row.addWidget(button)
        self.switch_button.clicked.connect(lambda: switch_to_automatic(self._document))
        self.compare_button.clicked.connect(lambda: run_and_compare(self, workspace))
        self.base_button.clicked.connect(lambda: self._document.choose_scenario(BASE))
        self._document.scenario_changed.connect(self._refresh)
        workspace.runner.busy_changed.connect(self.compare_button.setDisabled)
        self.hide()

    def _refresh(self) -> None:
        variant = self._document.variant
        self.setVisible(variant is not None)
        if variant is None:
            return
        name = variant.name
        if len(name) > _LONGEST_NAME:
            name = f"{name[:_LONGEST_NAME]}…"
        self.title.setText(self.tr("Editing the variant “{}”").format(name))
        stuck = trains_cannot_follow(self._document.project, variant.id)
        self.switch_button.setVisible(stuck)
        if stuck:
            remark = self.tr("Services are listed, so no train can follow this change.")
        else:
            remark = self.tr("What you edit changes only this variant, not the base.")
        self.remark.setText(remark)
        self.remark.setToolTip(tooltip(self.remark.text()))
