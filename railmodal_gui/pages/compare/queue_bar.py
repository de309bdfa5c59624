"""Run all, and how far the queue has come."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QProgressBar, QPushButton, QSizePolicy, QWidget

from railmodal import Progress

from ...formatting import plain_label
from ...icons import icon
from ...theme import with_role
from ...widgets.results.locale import locale_numbers
from ...workspace import Workspace


class QueueBar(QWidget):
    def __init__(self, workspace: Workspace, run_all: QAction) -> None:
        super().__init__()
        self._runner = workspace.runner
        self._begun = int(self._runner.busy)
        self._name = self._runner.label
        self.run_button = QPushButton(icon("play"), self.tr("Run all"))
        self.run_button.setToolTip(run_all.statusTip())
        self.stop_button = QPushButton(icon("stop"), self.tr("Stop"))
        self.stop_button.setToolTip(self.tr("Keep the best plan so far and run no more"))
        self.label = with_role(plain_label(), "muted")
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedHeight(6)
        self.bar.setAccessibleName(self.tr("Runs finished"))
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(2)
        layout.addWidget(self.label, 0, 0)
        layout.addWidget(self.bar, 1, 0)
        layout.addWidget(self.stop_button, 0, 1, 2, 1)
        layout.addWidget(self.run_button, 2, 0, 1, 2)
        layout.setColumnStretch(0, 1)

        self.run_button.clicked.connect(run_all.trigger)
        self.run_button.setEnabled(run_all.isEnabled())
        run_all.enabledChanged.connect(self.run_button.setEnabled)
        self.stop_button.clicked.connect(self._runner.stop)
        self._runner.started.connect(self._next)
        self._runner.progressed.connect(self._show_progress)
        self._runner.busy_changed.connect(self._show_busy)
        self._show_busy(self._runner.busy)

    def _show_busy(self, busy: bool) -> None:
        if not busy:
            self._begun = 0
        self.run_button.setVisible(not busy)
        for widget in (self.label, self.bar, self.stop_button):
            widget.setVisible(busy)
        self._show_progress()

    def _next(self, name: str) -> None:
        self._begun, self._name = self._begun + 1, name
        self._show_progress()

    def _show_progress(self, progress: Progress | None = None) -> None:
        total = self._begun + self._runner.waiting
        self.bar.setRange(0, 2 * total)
        self.bar.setValue(2 * self._begun - 1)
        parts = [self.tr("Run {0} of {1}").format(self._begun, total)]
        if progress and 0 < progress.gap < 1:
            parts.append(self.tr("gap {0}").format(locale_numbers().gap(progress.gap)))
        self.label.setText(f"{', '.join(parts)}\n{self._name}")
