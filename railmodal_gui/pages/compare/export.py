"""A comparison as an Excel workbook."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from railmodal._analysis.comparison import Run, comparison_tables
from railmodal._analysis.tables import write_workbook

from ...widgets import messages
from ...workspace import Workspace


def export_comparison(parent: QWidget, workspace: Workspace, runs: Sequence[Run]) -> None:
    title, kinds = parent.tr("Export the comparison"), parent.tr("Excel workbook (*.xlsx)")
    if path := messages.save_file(parent, title, kinds, parent.tr("Comparison")):
        try:
            write_workbook(comparison_tables(workspace.document.project, runs), path)
        except OSError as error:
            messages.show_error(parent, parent.tr("Not saved"), str(error))
        else:
            workspace.status_message.emit(parent.tr("Saved {0}").format(path))
