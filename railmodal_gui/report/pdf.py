"""A report as a PDF file."""

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPageSize, QPdfWriter

from railmodal import __version__
from railmodal._files import WriteError

from .pages import UNITS_PER_INCH, Report


def pdf_bytes(report: Report) -> bytes:
    # In memory first: Qt does not report a full disk.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(report.sheet * 72 / UNITS_PER_INCH, QPageSize.Unit.Point))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(f"{report.draft.title}: {report.draft.subject}")
    writer.setCreator(f"RailModal {__version__}")
    if not report.print_on(writer):
        raise WriteError("The report was not written: its pages could not be drawn. Try again.")
    return bytes(buffer.data().data())
