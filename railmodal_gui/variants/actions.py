"""The Scenario menu."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from ..workspace import Workspace
from .commands import add_variant, duplicate_scenario

__all__ = ["add_variant", "scenario_actions"]


def scenario_actions(parent: QWidget, workspace: Workspace) -> list[QAction]:
    duplicate = QAction(parent.tr("&Duplicate scenario"), parent)
    duplicate.triggered.connect(
        lambda: duplicate_scenario(workspace, workspace.document.current_id)
    )
    return [duplicate]
