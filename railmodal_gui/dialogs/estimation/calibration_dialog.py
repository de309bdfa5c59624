"""Calibrates the base scenario by flow, shows what was matched, and applies it."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QVBoxLayout, QWidget

from railmodal import InputError, SolverError
from railmodal._analysis.calibration import Calibration, calibrate

from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets import messages
from ...widgets.progress import Cancelled, in_background
from ...widgets.results.locale import locale_numbers
from ...widgets.results.table_view import ResultTableView
from ...workspace import Workspace


def offer_calibration(parent: QWidget, workspace: Workspace) -> None:
    base = workspace.document.project.base
    title = QCoreApplication.translate("calibration", "Calibrate")
    label = QCoreApplication.translate("calibration", "Matching each flow's observed tonnes…")
    failed = QCoreApplication.translate("calibration", "The base scenario cannot be calibrated.")
    try:
        outcome = in_background(
            parent, label, lambda job: calibrate(base, job.should_stop, job.report)
        )
    except Cancelled:
        return
    except InputError as error:
        messages.show_findings(parent, title, failed, error.findings)
        return
    except SolverError as error:
        messages.show_error(parent, title, failed, str(error))
        return
    dialog = CalibrationDialog(parent, outcome)
    if dialog.exec():
        workspace.document.edit_project(title, base=outcome.scenario)
        workspace.status_message.emit(outcome.summary(locale_numbers()))
    dialog.deleteLater()


class CalibrationDialog(QDialog):
    def __init__(self, parent: QWidget, outcome: Calibration) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Calibration"))
        numbers, by_product = locale_numbers(), outcome.product_table()
        self.products, self.unmatched = ResultTableView(), ResultTableView()
        self.products.set_table(by_product)
        self.unmatched.set_table(outcome.flow_table(only_unmatched=True))
        self.tabs = QTabWidget()
        self.tabs.addTab(self.products, self.tr("By product"))
        count = len(outcome.unmatched)
        self.tabs.addTab(self.unmatched, self.tr("Flows not matched ({})").format(number(count)))
        self.tabs.setTabEnabled(1, count > 0)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        use = buttons.addButton(self.tr("Use in the base"), QDialogButtonBox.ButtonRole.AcceptRole)
        with_role(use, "primary").setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        layout = QVBoxLayout(self)
        layout.setSpacing(8)
        layout.addWidget(with_role(plain_label(outcome.summary(numbers), wrap=True), "heading"))
        for remark in outcome.remarks(numbers):
            layout.addWidget(plain_label(remark, wrap=True))
        layout.addWidget(self.tabs, 1)
        layout.addWidget(with_role(plain_label(by_product.note, wrap=True), "muted"))
        layout.addWidget(buttons)
        self.resize(940, 620)
