"""The report's preview, from which it is printed or saved."""

from collections.abc import Sequence

from PySide6.QtCore import QMarginsF, Qt, QTimer
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QHBoxLayout, QPushButton, QWidget

from railmodal._project import scenario_names
from railmodal._wording import listed

from ...formatting import plain_label
from ...report.compose import compose
from ...report.pages import Report, paper_size
from ...report.pdf import save_report
from ...theme import with_role
from ...widgets import messages
from ...workspace import Workspace
from ..variants.commands import run_unsolved
from .choices import ReportChoices
from .preview import Preview

_PAUSE_MS = 120


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, scenario_ids: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Report"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._workspace = workspace
        self.choices = ReportChoices(workspace.document.project, scenario_ids)
        self.choices.setFixedWidth(19 * self.fontMetrics().height())
        self.preview = Preview()
        self.status = with_role(plain_label(), "muted")
        self.run_button = with_role(QPushButton(self.tr("&Run now")), "primary")
        self.stop_button = QPushButton(self.tr("St&op"))
        self.print_button = QPushButton(self.tr("&Print…"))
        self.save_button = with_role(QPushButton(self.tr("&Save as PDF…")), "primary")
        close, whole = QPushButton(self.tr("Close")), QCheckBox(self.tr("&Whole page"))
        foot = QHBoxLayout()
        foot.addWidget(whole)
        foot.addWidget(self.status, 1)
        for button in (
            self.run_button,
            self.stop_button,
            self.print_button,
            self.save_button,
            close,
        ):
            button.setAutoDefault(False)
            foot.addWidget(button)
        layout = QGridLayout(self)
        layout.setSpacing(12)
        layout.addWidget(self.choices, 0, 0, 2, 1)
        layout.addWidget(self.preview, 0, 1)
        layout.addLayout(foot, 1, 1)
        room = self.screen().availableSize()
        self.resize(min(1140, room.width() - 60), min(900, room.height() - 80))

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._refresh)
        self.choices.changed.connect(self._pause.start)
        workspace.document.project_changed.connect(self._pause.start)
        workspace.runner.busy_changed.connect(self._refresh)
        whole.toggled.connect(self.preview.show_whole_page)
        self.run_button.clicked.connect(lambda: run_unsolved(workspace, self._unsolved()))
        self.stop_button.clicked.connect(workspace.runner.stop)
        self.print_button.clicked.connect(self._print)
        self.save_button.clicked.connect(self._save)
        close.clicked.connect(self.reject)
        self._refresh()

    def print_on(self, printer: QPrinter) -> None:
        """Laid out anew for the paper that the printer has been given."""
        printer.setFullPage(True)
        printer.setPageOrientation(QPageLayout.Orientation.Portrait)
        printer.setPageMargins(QMarginsF())
        project, choices = self._workspace.document.project, self.choices
        size = printer.pageLayout().pageSize()
        report = compose(project, choices.scenario_ids, choices.options, size)
        ranges = printer.pageRanges()
        pages = [n for n in range(len(report.pages)) if ranges.isEmpty() or ranges.contains(n + 1)]
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        if not pages:
            text = self.tr("The report ends on page {0}.").format(len(report.pages))
            messages.show_error(self, self.tr("Not printed"), text)
        elif not report.print_on(printer, pages * copies):
            text = self.tr("The printer did not take the report. Check it, or save a PDF instead.")
            messages.show_error(self, self.tr("Not printed"), text)

    def _unsolved(self) -> list[str]:
        project = self._workspace.document.project
        return [key for key in self.choices.scenario_ids if project.result(key) is None]

    def _refresh(self) -> None:
        self._pause.stop()
        project, chosen = self._workspace.document.project, self.choices.scenario_ids
        unsolved, busy = self._unsolved(), self._workspace.runner.busy
        report, message = None, self.tr("Tick a scenario.")
        if unsolved:
            names = listed(f"“{scenario_names(project)[key]}”" for key in unsolved)
            message = self.tr("There is no up-to-date result for {0}.").format(names) + "\n\n"
            message += self.tr("Running…") if busy else self.tr("Run now to see the report.")
        elif chosen:
            report = compose(project, chosen, self.choices.options)
        self.preview.set_report(report, message)
        self.status.setText(self.tr("Pages: {0}").format(len(report.pages)) if report else "")
        self.run_button.setVisible(bool(unsolved) and not busy)
        self.stop_button.setVisible(bool(unsolved) and busy)
        self.print_button.setEnabled(report is not None)
        self.save_button.setEnabled(report is not None)

    def _current_report(self) -> Report | None:
        if self._pause.isActive():
            self._refresh()
        return self.preview.report

    def _save(self) -> None:
        if (report := self._current_report()) is None:
            return
        kinds, name = self.tr("PDF document (*.pdf)"), report.title[:80]
        if path := messages.save_file(self, self.tr("Save the report"), kinds, name):
            try:
                save_report(report, path)
            except OSError as error:
                messages.show_error(self, self.tr("Not saved"), str(error))
            else:
                self.status.setText(self.tr("Saved as {0}").format(path.name))

    def _print(self) -> None:
        if (report := self._current_report()) is None:
            return
        if not QPrinterInfo.availablePrinterNames():
            text = self.tr("No printer is installed. Save a PDF, and print it from elsewhere?")
            if messages.confirm(self, self.tr("No printer"), text, self.tr("Save as PDF…")):
                self._save()
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(paper_size(self.choices.options.paper))
        printer.setDocName(report.title)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(report.pages))
        if dialog.exec():
            self.print_on(printer)
        dialog.deleteLater()
