"""Runs a calibration of the base scenario, and applies it."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from railmodal import Progress
from railmodal._analysis.calibration import MOST_RUNS, Calibration, calibrate
from railmodal._project import BASE

from ...formatting import percent, plain_label
from ...runner import Task
from ...theme import with_role
from ...workspace import Workspace
from .calibration_view import CalibrationView, overall_shares


class CalibrationDialog(QDialog):
    """It is modal and outlasts its task, so the scenario cannot change while it is calibrated."""

    _ran = Signal(object)

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Calibrate the constants"))
        self._workspace = workspace
        self._base = workspace.document.project.base
        self._running = self._closing = self._applied = False
        self.calibration: Calibration | None = None

        explanation = self.tr(
            "Shifts each product's constant until the base scenario, with its limits, sends the "
            "observed share by rail. Nothing else changes. It takes a few runs, at most {}."
        )
        self.view = CalibrationView(self._base)
        self.status = plain_label(wrap=True)
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedHeight(6)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.start_button = buttons.addButton(self.tr("Calibrate"), role)
        self.stop_button = buttons.addButton(self.tr("Stop"), role)
        self.keep_button = buttons.addButton(self.tr("Use these constants"), role)
        layout = QVBoxLayout(self)
        layout.addWidget(with_role(plain_label(explanation.format(MOST_RUNS), wrap=True), "muted"))
        layout.addWidget(self.view, 1)
        for widget in (self.status, self.progress, buttons):
            layout.addWidget(widget)
        self.resize(860, 520)
        self.start_button.setDefault(True)
        self.start_button.setFocus()

        buttons.rejected.connect(self.reject)
        self.start_button.clicked.connect(self._start)
        self.stop_button.clicked.connect(workspace.runner.stop)
        self.keep_button.clicked.connect(self._apply)
        self._ran.connect(self._show_run)
        workspace.runner.progressed.connect(self._show_progress)
        workspace.runner.busy_changed.connect(self._follow_runner)
        self._follow_runner(workspace.runner.busy)

    def reject(self) -> None:
        if self._running:
            self._closing = True
            self._workspace.runner.stop()
        else:
            super().reject()

    def _start(self) -> None:
        document, base, on_run = self._workspace.document, self._base, self._ran.emit
        options, known = document.options, document.project.result(BASE)

        def work(report: Callable[[Progress], object], should_stop: Callable[[], bool]) -> object:
            return calibrate(base, options, report, should_stop, known=known, on_run=on_run)

        self._running, self.calibration = True, None
        self.status.setText(self.tr("Working out the shifts…"))
        self._workspace.runner.submit(Task(self.tr("Calibration"), work, self._finish))

    def _show_run(self, outcome: Calibration) -> None:
        self.view.show_calibration(outcome, finished=False)
        self.status.setText(self.tr("Working out the shifts…"))

    def _show_progress(self, progress: Progress) -> None:
        if self._running:
            self.status.setText(progress.activity)

    def _finish(self, outcome: object) -> None:
        self._running = False
        self.status.setText(self.tr("Stopped. The scenario has not changed."))
        if not isinstance(outcome, Calibration):
            return
        self.calibration = outcome
        self.view.show_calibration(outcome, finished=True)
        if outcome.stopped or self._closing:
            return
        if outcome.matches:
            self._apply()
        else:
            self.status.setText(
                self.tr("Not every share could be matched, so the scenario has not changed.")
            )

    def _apply(self) -> None:
        if not (outcome := self.calibration):
            return
        document = self._workspace.document
        document.edit_project(self.tr("Calibrate the constants"), base=outcome.result.scenario)
        document.store_result(BASE, outcome.result)
        self._applied = True
        if document.project.base == self._base:
            text = self.tr("No constant needed a shift. The rail share is {2}; {0} is observed.")
        else:
            text = self.tr(
                "The base scenario now has the new constants, and their result. The rail share "
                "went from {1} to {2}; {0} is observed. Runs: {3}."
            )
        self.status.setText(text.format(*map(percent, overall_shares(outcome)), outcome.runs))
        self._show_buttons()

    def _follow_runner(self, busy: bool) -> None:
        if self._running and not busy:  # The window says why.
            self._running = False
            self.status.setText(self.tr("The calibration failed. The scenario has not changed."))
        waiting = self.tr("Another run must finish first.")
        if busy and not self._running:
            self.status.setText(waiting)
        elif self.status.text() == waiting:
            self.status.clear()
        self.start_button.setEnabled(not busy)
        self._show_buttons()
        if self._closing and not busy:
            self.reject()

    def _show_buttons(self) -> None:
        outcome, idle = self.calibration, not (self._running or self._applied)
        self.start_button.setVisible(idle and (outcome is None or outcome.stopped))
        self.keep_button.setVisible(
            idle and bool(outcome and any(p.shift for p in outcome.products))
        )
        self.stop_button.setVisible(self._running)
        self.progress.setVisible(self._running)
