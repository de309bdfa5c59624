"""A comparison as an Excel workbook."""

from functools import partial

from PySide6.QtWidgets import QWidget

from railmodal._analysis.comparison import Comparison, comparison_tables
from railmodal._analysis.tables import write_workbook

from ...widgets import messages
from ...widgets.exporting import export_in_background
from ...workspace import Workspace


def export_comparison(parent: QWidget, workspace: Workspace, comparison: Comparison) -> None:
    title, kinds = parent.tr("Export the comparison"), parent.tr("Excel workbook (*.xlsx)")
    if path := messages.save_file(parent, title, kinds, parent.tr("Comparison")):
        make, write = partial(comparison_tables, comparison), partial(write_workbook, path=path)
        if export_in_background(parent, path, make, write):
            workspace.status_message.emit(parent.tr("Saved {0}").format(path))
