"""The way into the report from the window."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from railmodal._project import BASE

from ...workspace import Workspace


def open_report(
    parent: QWidget, workspace: Workspace, scenario_ids: Sequence[str] | None = None
) -> None:
    """Of the chosen scenario against the base, unless others are given."""
    from .dialog import ReportDialog  # The maps load NumPy, which the start page does without.

    usual = list(dict.fromkeys([BASE, workspace.document.current_id]))
    dialog = ReportDialog(parent, workspace, scenario_ids or usual)
    dialog.exec()
    dialog.deleteLater()
