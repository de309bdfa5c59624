"""The way into the report from the window."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from ...workspace import Workspace


def open_report(
    parent: QWidget, workspace: Workspace, scenario_ids: Sequence[str] | None = None
) -> None:
    """Of the chosen scenario, unless others are given."""
    from .dialog import ReportDialog  # The maps load NumPy, which the start page does without.

    dialog = ReportDialog(parent, workspace, scenario_ids or [workspace.document.current_id])
    dialog.exec()
    dialog.deleteLater()
