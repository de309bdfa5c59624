"""A comparison as an Excel workbook."""

from PySide6.QtWidgets import QWidget

from railmodal._analysis.comparison import Comparison, comparison_tables
from railmodal._analysis.tables import write_workbook

from ...widgets import messages
from ...widgets.progress import Cancelled, Job, in_background
from ...workspace import Workspace


def export_comparison(parent: QWidget, workspace: Workspace, comparison: Comparison) -> None:
    title, kinds = parent.tr("Export the comparison"), parent.tr("Excel workbook (*.xlsx)")
    if not (path := messages.save_file(parent, title, kinds, parent.tr("Comparison"))):
        return

    def write(job: Job) -> None:
        tables = comparison_tables(comparison)
        job.commit()
        write_workbook(tables, path)

    try:
        in_background(parent, parent.tr("Writing {0}").format(path.name), write)
    except Cancelled:
        return
    except OSError as error:
        messages.show_error(parent, parent.tr("Not saved"), str(error))
    else:
        workspace.status_message.emit(parent.tr("Saved {0}").format(path))
