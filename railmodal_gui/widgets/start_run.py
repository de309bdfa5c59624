"""What Run does."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._scenario import errors_among

from ..focus import finish_typing
from ..workspace import Workspace
from . import messages


def start_run(parent: QWidget, workspace: Workspace) -> None:
    """Solve the chosen scenario in view, or say what stands in the way."""
    finish_typing()
    document = workspace.document
    if workspace.runner.busy:
        return
    if errors_among(document.findings):
        workspace.problems_requested.emit()
        workspace.status_message.emit(
            QCoreApplication.translate("run", "Not run: mend the errors in the list first.")
        )
    elif not document.scenario.demand:
        text = QCoreApplication.translate(
            "run",
            "There is nothing to run yet. Draw a network, give it carriers and add demand, "
            "or open an example from the start page.",
        )
        messages.show_message(parent, QCoreApplication.translate("run", "Run"), text)
    else:
        workspace.page_requested.emit("run")
        workspace.runner.solve([document.current_id])
