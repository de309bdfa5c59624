"""What Run does."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._project import BASE
from railmodal._scenario import errors_among, validate_as_listed

from ..focus import finish_typing
from ..workspace import Workspace
from . import messages
from .automatic_services import offer_automatic_services
from .defaults import offer_defaults
from .progress import Cancelled, in_background


def start_run(parent: QWidget, workspace: Workspace) -> None:
    """Solve the chosen scenario in view, or say what stands in the way."""
    document = workspace.document
    had_base_result = document.project.result(BASE) is not None
    if not workspace.runner.busy and made_ready(parent, workspace):
        # What made it ready may have outdated the base, with which a variant is compared.
        base = [BASE] if had_base_result and document.project.result(BASE) is None else []
        workspace.page_requested.emit("run")
        workspace.runner.solve(dict.fromkeys([*base, document.current_id]))


def made_ready(parent: QWidget, workspace: Workspace) -> bool:
    """Whether the chosen scenario may be run, once the planner has answered what is open."""
    finish_typing()
    document = workspace.document
    if not offer_defaults(parent, workspace):
        return False
    scenario, label = document.scenario, QCoreApplication.translate("run", "Checking the input…")
    try:
        findings = in_background(parent, label, lambda _: validate_as_listed(scenario))
    except Cancelled:
        return False
    if errors_among(findings):
        document.take_findings(scenario, findings)
        workspace.problems_requested.emit()
        workspace.status_message.emit(
            QCoreApplication.translate("run", "Not run: mend the errors in the list first.")
        )
        return False
    if not document.scenario.demand:
        text = QCoreApplication.translate(
            "run",
            "There is nothing to run yet. Draw a network and add demand, "
            "or open an example from the start page.",
        )
        messages.show_message(parent, QCoreApplication.translate("run", "Run"), text)
        return False
    return offer_automatic_services(parent, workspace, [document.current_id])
