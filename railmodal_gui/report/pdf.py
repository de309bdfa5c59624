"""Writes a report as a PDF file."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPageSize, QPdfWriter

from railmodal import Project, __version__
from railmodal._files import WriteError, write_bytes

from .compose import compose
from .options import ReportOptions
from .pages import UNITS_PER_INCH, Report


def write_pdf(
    project: Project,
    scenario_ids: Sequence[str],
    path: Path,
    options: ReportOptions | None = None,
) -> None:
    """One scenario, or several compared with the first.

    Needs a QGuiApplication. Raises ``InputError`` if a scenario has no up-to-date result, and
    ``OSError`` if the file cannot be written; an older file then stays as it was.
    """
    save_report(compose(project, scenario_ids, options or ReportOptions()), Path(path))


def save_report(report: Report, path: Path) -> None:
    # In memory first: Qt does not report a full disk.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(report.sheet * 72 / UNITS_PER_INCH, QPageSize.Unit.Point))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(f"{report.title}: {report.subject}")
    writer.setCreator(f"RailModal {__version__}")
    if not report.print_on(writer):
        raise WriteError(f"'{path}' was not written: the pages could not be drawn. Try again.")
    write_bytes(path, bytes(buffer.data().data()))
