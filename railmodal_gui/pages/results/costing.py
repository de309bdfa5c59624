"""The way from a limit on the Results page to a costed measure on the Invest page."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QPushButton

from railmodal._result import Limit

from ...dialogs.measures.actions import measure_for_limits
from ...workspace import Workspace


def costing_button(workspace: Workspace, limits: Callable[[], Sequence[Limit]]) -> QPushButton:
    def ask() -> None:
        if measure := measure_for_limits(button.window(), workspace, limits()):
            workspace.appraisal_requested.emit(measure)

    button = QPushButton(QCoreApplication.translate("Costing", "Cost it…"))
    button.setToolTip(
        QCoreApplication.translate("Costing", "Make it a measure of the base, and appraise it")
    )
    button.clicked.connect(ask)
    return button
