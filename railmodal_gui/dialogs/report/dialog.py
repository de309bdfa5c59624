"""The report's preview, from which it is printed or saved."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QMarginsF, Qt, QTimer
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QTabWidget,
    QWidget,
)

from railmodal._files import write_bytes
from railmodal._project import scenario_names
from railmodal._wording import listed

from ...formatting import plain_label
from ...report.pages import Report, lay_out, paper_size, sheet_of
from ...report.study import PlansMissing
from ...report.writing import file_bytes
from ...theme import with_role
from ...widgets import messages
from ...widgets.exporting import export_in_background
from ...workspace import Workspace
from ..variants.commands import run_unsolved
from .choices import ReportChoices
from .details import DetailsForm
from .making import Making
from .preview import Preview

_PAUSE_MS = 200


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, scenario_ids: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Report"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._workspace = workspace
        self._unsolved: Sequence[str] = ()
        document = workspace.document
        self.choices = ReportChoices(document.project, scenario_ids, document.current_id)
        self.form, side = DetailsForm(document.project), QTabWidget()
        side.addTab(self.choices, self.tr("Contents"))
        side.addTab(self.form, self.tr("Your text"))
        side.setFixedWidth(19 * self.fontMetrics().height())
        self.preview = Preview()
        self.preview.set_report(None, self.tr("Making the report…"))
        self.status = with_role(plain_label(), "muted")
        self.run_button = with_role(QPushButton(self.tr("&Run now")), "primary")
        self.stop_button = QPushButton(self.tr("St&op"))
        self.print_button = QPushButton(self.tr("&Print…"))
        self.word_button = QPushButton(self.tr("Save for Wor&d…"))
        self.pdf_button = with_role(QPushButton(self.tr("&Save as PDF…")), "primary")
        close, whole = QPushButton(self.tr("Close")), QCheckBox(self.tr("&Whole page"))
        foot = QHBoxLayout()
        foot.addWidget(whole)
        foot.addWidget(self.status, 1)
        for button in (
            self.run_button,
            self.stop_button,
            self.print_button,
            self.word_button,
            self.pdf_button,
            close,
        ):
            button.setAutoDefault(False)
            foot.addWidget(button)
        layout = QGridLayout(self)
        layout.setSpacing(12)
        layout.addWidget(side, 0, 0, 2, 1)
        layout.addWidget(self.preview, 0, 1)
        layout.addLayout(foot, 1, 1)
        room = self.screen().availableSize()
        self.resize(min(1140, room.width() - 60), min(900, room.height() - 80))

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._make)
        self._making = Making(self, workspace)
        self._making.made.connect(self._show)
        self.choices.changed.connect(self._outdate)
        self.form.changed.connect(self._outdate)
        document.project_changed.connect(self._outdate)
        workspace.runner.busy_changed.connect(self._outdate)
        whole.toggled.connect(self.preview.show_whole_page)
        self.run_button.clicked.connect(lambda: run_unsolved(workspace, self._unsolved))
        self.stop_button.clicked.connect(workspace.runner.stop)
        self.print_button.clicked.connect(self._print)
        self.word_button.clicked.connect(self._save_word)
        self.pdf_button.clicked.connect(self._save_pdf)
        close.clicked.connect(self.reject)
        self.run_button.hide()
        self.stop_button.hide()
        self._set_ready(False)
        self._make()

    def print_on(self, printer: QPrinter) -> None:
        """Laid out anew for the paper that the printer has been given."""
        if self.preview.report is None:
            return
        printer.setFullPage(True)
        printer.setPageOrientation(QPageLayout.Orientation.Portrait)
        printer.setPageMargins(QMarginsF())
        report, paper = self.preview.report, printer.pageLayout().pageSize()
        if sheet_of(paper) != report.sheet:
            report = lay_out(report.draft, paper)
        ranges = printer.pageRanges()
        pages = [n for n in range(len(report.pages)) if ranges.isEmpty() or ranges.contains(n + 1)]
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        if not pages:
            text = self.tr("The report ends on page {0}.").format(len(report.pages))
            messages.show_error(self, self.tr("Not printed"), text)
        elif not report.print_on(printer, pages * copies):
            text = self.tr("The printer did not take the report. Check it, or save a PDF instead.")
            messages.show_error(self, self.tr("Not printed"), text)

    def done(self, result: int) -> None:
        self._keep_details()
        self._workspace.document.project_changed.disconnect(self._outdate)
        self._workspace.runner.busy_changed.disconnect(self._outdate)
        self._pause.stop()
        self._making.shut_down()
        super().done(result)

    def _keep_details(self) -> None:
        label = self.tr("Edit the report's text")
        self._workspace.document.edit_project(label, report=self.form.details)

    def _outdate(self) -> None:
        """The pages stay in sight meanwhile, but cannot be printed or saved."""
        self._set_ready(False)
        self._pause.start()

    def _set_ready(self, ready: bool) -> None:
        for button in (self.print_button, self.pdf_button, self.word_button):
            button.setEnabled(ready)

    def _make(self) -> None:
        self.status.setText(self.tr("Working…"))
        self._making.make(self.choices.scenario_ids, self.choices.options, self.form.details)

    def _show(self, outcome: Report | Exception, complete: bool) -> None:
        report = outcome if isinstance(outcome, Report) else None
        project, busy = self._workspace.document.project, self._workspace.runner.busy
        self._unsolved = outcome.scenario_ids if isinstance(outcome, PlansMissing) else ()
        message = "" if report else str(outcome).replace("error: ", "")
        if self._unsolved:
            known = scenario_names(project)
            names = listed(f"“{known[key]}”" for key in self._unsolved if key in known)
            message = self.tr("There is no up-to-date result for {0}.").format(names) + "\n\n"
            message += self.tr("Running…") if busy else self.tr("Run now to see the report.")
        elif not self.choices.scenario_ids:
            message = self.tr("Tick a scenario.")
        self.preview.set_report(report, message)
        self.status.setText(self.tr("Pages: {0}").format(len(report.pages)) if report else "")
        if not complete:
            self.status.setText(self.tr("Working out the likely range…"))
        self.run_button.setVisible(bool(self._unsolved) and not busy)
        self.stop_button.setVisible(bool(self._unsolved) and busy)
        self._set_ready(report is not None and complete and not self._pause.isActive())

    def _save_pdf(self) -> None:
        self._save(self.tr("PDF document (*.pdf)"))

    def _save_word(self) -> None:
        self._save(self.tr("Word document (*.docx)"))

    def _save(self, kinds: str) -> None:
        if (report := self.preview.report) is None:
            return
        title, name = self.tr("Save the report"), report.draft.title[:80]
        if not (path := messages.save_file(self, title, kinds, name)):
            return
        make, write = partial(file_bytes, report, path), partial(write_bytes, path)
        if export_in_background(self, path, make, write):
            self.status.setText(self.tr("Saved as {0}").format(path.name))

    def _print(self) -> None:
        if (report := self.preview.report) is None:
            return
        if not QPrinterInfo.availablePrinterNames():
            text = self.tr("No printer is installed. Save a PDF, and print it from elsewhere?")
            if messages.confirm(self, self.tr("No printer"), text, self.tr("Save as PDF…")):
                self._save_pdf()
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(paper_size(self.choices.options.paper))
        printer.setDocName(report.draft.title)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(report.pages))
        if dialog.exec():
            self.print_on(printer)
        dialog.deleteLater()
